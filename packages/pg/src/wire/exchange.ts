import type { DatabaseError } from 'pg';
import type { Field, Request, Row, Status } from './protocol.ts';

/** What the server's answers tell about a statement. */
interface Described {
  parsedBy: unknown;
  fields: readonly Field[] | undefined;
}

/** What one Execute gave. */
export interface Outcome<S> {
  readonly statement: S;
  readonly rows: Row[];
  readonly tag: string;
}

/** Collects the answers to statements that share one Sync. */
export class Exchange<S extends Described> implements Request {
  bytes: Buffer | undefined;
  bound = 0;
  rows: Row[] = [];
  readonly statements: S[] = [];
  /** One for each statement that has completed, so the next is the one that failed. */
  readonly outcomes: Outcome<S>[] = [];
  error: DatabaseError | undefined;
  sent = false;
  /** The transaction status at its end. It has none if the connection was lost. */
  status: Status | undefined;
  lostBy: unknown;
  readonly #onEnd: (exchange: Exchange<S>) => void;

  constructor(onEnd: (exchange: Exchange<S>) => void) {
    this.#onEnd = onEnd;
  }

  onFields(fields: readonly Field[]): void {
    (this.statements[this.outcomes.length] as S).fields = fields;
  }

  onComplete(tag = ''): void {
    const statement = this.statements[this.outcomes.length] as S;
    statement.parsedBy = undefined;
    this.outcomes.push({ statement, rows: this.rows, tag });
    this.rows = [];
  }

  onError(error: DatabaseError): void {
    this.error = error;
  }

  onReady(status: Status): void {
    this.status = status;
    this.#onEnd(this);
  }

  onLost(cause: unknown): void {
    this.lostBy = this.error ?? cause;
    this.#onEnd(this);
  }
}
