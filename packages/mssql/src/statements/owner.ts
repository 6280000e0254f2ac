import { DatabaseError } from 'natty-sql';
import { STARTS } from './words.ts';

const SAVEPOINT = /\b(save|rollback)\s+tran(?:saction)?\s+([^\s;]+)/gi;

/** What the owner of a borrowed connection has done to the transaction that Natty is in. */
export class Owner {
  /** `partly` is a rollback to a savepoint that lies before some of Natty's work. */
  outcome: 'rolledBack' | 'ended' | 'partly' | undefined;
  /** How many requests it has sent, and how many of them came before the server was last asked. */
  requests = 0;
  checked = 0;
  /** Its savepoints since Natty's last statement, to which it can go back without harm. */
  readonly #savepoints = new Set<string>();

  get hasEndedIt(): boolean {
    return this.outcome !== undefined && this.outcome !== 'partly';
  }

  end(rolledBack: boolean): void {
    if (!this.hasEndedIt) this.outcome = rolledBack ? 'rolledBack' : 'ended';
  }

  /** The server neither announces a rollback to a savepoint nor can be asked about one, so this goes by the SQL. */
  sends(text: string): void {
    this.requests++;
    for (const [, verb = '', name = ''] of text.matchAll(SAVEPOINT)) {
      const isKeyword = STARTS.has(name.toLowerCase()) || /^(end|else)$|^--|^\/\*/i.test(name);
      if (verb.toLowerCase() === 'save') this.#savepoints.add(name);
      else if (!isKeyword && !this.#savepoints.has(name)) this.outcome ??= 'partly';
    }
  }

  beforeStatement(): void {
    this.#savepoints.clear();
    if (this.outcome === undefined) return;
    throw new DatabaseError(
      'TRANSACTION_ABORTED',
      this.outcome === 'rolledBack'
        ? 'other code on the same driver connection rolled the transaction back, and nothing in it is stored.'
        : 'other code on the same driver connection ended the transaction, so its writes may or may not be stored.',
    );
  }
}
