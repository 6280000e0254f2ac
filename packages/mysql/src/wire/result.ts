import type { Field, Outcome } from './protocol.ts';

/** Takes what one request gives. This one keeps the rows as they come, for Natty's own statements. */
export class RawResult {
  rows: unknown[][] = [];
  last: Outcome | undefined;
  /** The flags at the end of a reply that is no error. */
  status = 0;

  /** Starts a result set. `isText` says that its rows come by the text protocol. */
  fields(_fields: readonly Field[], _isText: boolean): void {
    this.rows = [];
  }

  row(row: unknown[]): void {
    this.rows.push(row);
  }
}
