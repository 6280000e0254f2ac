import { DatabaseError } from 'natty-sql';
import type { TransactionMode, TransactionState } from 'natty-sql/driver';
import { translateError } from '../errors.ts';
import type { TransactionChange } from '../wire/internals.ts';
import type { Link, Watcher } from '../wire/link.ts';
import { Owner } from './owner.ts';
import type { Outline } from './words.ts';

/** In the order of the protocol's numbers for them. The first leaves the session's level as it is. */
const LEVELS = [
  undefined,
  'read uncommitted',
  'read committed',
  'repeatable read',
  'serializable',
  'snapshot',
];
/** Under IMPLICIT_TRANSACTIONS, a query outside a transaction begins one. */
const END_IMPLICIT = '; if @@trancount > 0 commit transaction';

/**
 * Follows the server's transaction, and begins and ends Natty's own. The server announces when one starts
 * and ends, but not how deep BEGIN TRAN is nested, so it is asked after any SQL that may have changed that.
 */
export class Transactions implements Watcher {
  readonly #link: Link;
  /** `@@TRANCOUNT`. */
  #depth: number;
  #doomed = false;
  /** How the transaction ended. For one from `begin` this lasts, even if the user's SQL has opened another. */
  #ended: 'commit' | 'rollback' | undefined;
  #own = false;
  readonly #borrowed: boolean;
  #mayBeImplicit: boolean;
  /** The session's isolation level, while a transaction has another. */
  #level: string | undefined;
  /** The level that the session was last found to have, until a statement may have changed it. */
  #usualLevel: string | undefined;
  /** While the session is tied to one transaction on a borrowed connection. */
  #owner: Owner | undefined;
  /** The statement under way began outside any transaction. */
  #wasOutside = false;

  constructor(link: Link, borrowed: boolean) {
    this.#link = link;
    this.#depth = link.connection.inTransaction ? 1 : 0;
    this.#borrowed = borrowed;
    this.#mayBeImplicit = borrowed;
  }

  get state(): TransactionState {
    const lost = this.#owner?.outcome;
    if (lost) return lost === 'rolledBack' ? lost : 'ended';
    if (this.#depth > 0 && !(this.#isTied && this.#ended)) return this.#doomed ? 'doomed' : 'open';
    return this.#ended === 'rollback' ? 'rolledBack' : 'none';
  }

  get #isTied(): boolean {
    return this.#own || this.#owner !== undefined;
  }

  guard(on: boolean): void {
    this.#owner = on ? new Owner() : undefined;
    this.#ended = undefined;
  }

  note(change: TransactionChange, isOwn: boolean): void {
    if (!isOwn && change !== 'begin' && !this.#ended) this.#owner?.end(change === 'rollback');
    this.#depth = change === 'begin' ? 1 : 0;
    this.#doomed = false;
    if (change !== 'begin') this.#ended ??= change;
  }

  foreign(text: string): void {
    this.#owner?.sends(text);
  }

  /** Whether `refresh` must come before a statement. Babelfish does not announce what SQL does to a transaction. */
  isStale({ transacts }: Outline): boolean {
    return this.#owner ? this.#owner.requests > this.#owner.checked : this.#borrowed && transacts;
  }

  /** Called before a statement that sets the isolation level. In Natty's transaction, that ends with it. */
  async keepLevel(): Promise<void> {
    if (this.#own) this.#level ??= await this.#askLevel('');
  }

  /** Called before each of the user's statements, in the same turn as it is sent. */
  starting({ setsImplicit, setsIsolation, calls }: Outline): void {
    // On Babelfish, what a procedure sets can outlast it.
    if (setsIsolation || calls) this.#usualLevel = undefined;
    this.#owner?.beforeStatement();
    if (!this.#isTied) this.#ended = undefined;
    this.#mayBeImplicit ||= setsImplicit;
    this.#wasOutside = this.#depth === 0;
  }

  async refresh(): Promise<void> {
    const owner = this.#owner;
    if (owner) await this.#link.idle();
    const [wasOpen, requests = 0] = [this.#depth > 0, owner?.requests];
    await this.#ask(undefined);
    if (owner) owner.checked = requests;
    if (wasOpen && this.#depth === 0) owner?.end(false);
  }

  /** The statement has succeeded, so a connection that is lost now is for the next call to find. */
  async afterControl({ commits }: Outline): Promise<void> {
    await this.#ask(commits ? 'commit' : 'rollback').catch(() => {});
  }

  async afterFailure({ transacts, calls }: Outline): Promise<void> {
    if (this.#depth > 0 || transacts || calls) await this.#ask('rollback').catch(() => {});
    // No CATCH in the same scope sees an error such as a missing table, which skips the text's own COMMIT.
    const began = this.#wasOutside && this.#depth > 0 && (transacts || (calls && !this.#borrowed));
    if (began) await this.#undo().catch(() => {});
  }

  /** SQL Server has no read-only transactions, so `readOnly` only chooses a replica. */
  async begin({ isolation }: TransactionMode): Promise<void> {
    const { connection } = this.#link;
    try {
      if (isolation) await this.#rememberLevel(isolation);
      this.#ended = undefined;
      this.#own = true;
      await this.#step((finish) => connection.beginTransaction(finish, '', LEVELS.indexOf(isolation)));
      // Under IMPLICIT_TRANSACTIONS, beginning one transaction can begin two.
      if (this.#mayBeImplicit) await this.#query('if @@trancount > 1 commit transaction');
    } catch (error) {
      await this.rollback().catch(() => {});
      throw error;
    }
  }

  async commit(): Promise<void> {
    this.#owner?.beforeStatement();
    if (this.#depth > 1) {
      throw new DatabaseError(
        'TRANSACTION_ABORTED',
        'the SQL in the transaction has a BEGIN TRAN without its COMMIT, so the transaction was rolled back. ' +
          'To nest one, call transaction() or begin().',
      );
    }
    try {
      await this.#step((finish) => this.#link.connection.commitTransaction(finish));
    } catch (error) {
      await this.#ask('rollback').catch(() => {});
      throw error;
    }
    // A COMMIT that only lowers @@TRANCOUNT is no error.
    if (this.#ended !== 'commit')
      throw new DatabaseError(
        'TRANSACTION_ABORTED',
        'the server did not commit, so the transaction was rolled back.',
      );
    // The work is committed whatever happens now, but the next user must not inherit the level.
    await this.#finish().catch(() => this.#borrowed || this.#link.connection.close());
  }

  async rollback(): Promise<void> {
    if (this.#owner) await this.#link.idle();
    // Once the owner has ended it, any that is open is the owner's.
    if (this.#depth > 0 && !this.#owner?.hasEndedIt) await this.#undo();
    await this.#finish();
  }

  #undo(): Promise<void> {
    return this.#step((finish) => this.#link.connection.rollbackTransaction(finish));
  }

  /** An isolation level outlives the transaction that it was set for. */
  async #finish(): Promise<void> {
    const level = this.#level;
    this.#own = false;
    this.#level = this.#ended = undefined;
    if (level) await this.#query(`set transaction isolation level ${level}`);
  }

  async #rememberLevel(wanted: string): Promise<void> {
    if (this.#borrowed || !this.#usualLevel) this.#usualLevel = await this.#askLevel(END_IMPLICIT);
    this.#level = this.#usualLevel === wanted ? undefined : this.#usualLevel;
  }

  async #askLevel(then: string): Promise<string> {
    const [number] = await this.#query(
      `select transaction_isolation_level from sys.dm_exec_sessions where session_id = @@spid${then}`,
    );
    return LEVELS[number ?? 0] ?? 'read committed';
  }

  /** `end` is how the transaction ended, if it turns out to have done so unannounced. */
  async #ask(end: 'commit' | 'rollback' | undefined): Promise<void> {
    const [depth = 0, state] = await this.#query('select @@trancount, xact_state()');
    if (this.#depth > 0 && depth === 0) this.#ended ??= end;
    this.#depth = depth;
    this.#doomed = state === -1;
  }

  async #query(text: string): Promise<number[]> {
    let row: number[] = [];
    const onRow = (cells: { value: number }[]): void => {
      row = cells.map(({ value }) => value);
    };
    await this.#link
      .send({ text, parameters: [] }, { attach: (request) => request.on('row', onRow) }, false)
      .catch(rethrow);
    return row;
  }

  #step(start: Parameters<Link['exchange']>[0]): Promise<void> {
    return this.#link.exchange(start).catch(rethrow);
  }
}

function rethrow(error: unknown): never {
  throw translateError(error);
}
