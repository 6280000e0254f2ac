import type { Reply, ResultSet } from './driver.ts';
import type { SqlText } from './sql-text.ts';

/** Rows for one table. A cell can be interpolated as it is, and is `DEFAULT` where its row has no value. */
export interface Rows {
  readonly columns: readonly string[];
  readonly cells: readonly (readonly unknown[])[];
}

/** One table, and the transaction that writes to it. */
export interface Target {
  /** Its name, unquoted, and as SQL. */
  readonly parts: readonly string[];
  readonly table: SqlText;
  run(statement: SqlText): Promise<Reply>;
  /** Runs statements in order, in one round trip where the driver can. */
  runEach(statements: readonly SqlText[]): Promise<Reply[]>;
}

/** What differs between databases in `upsertMany` and `returning`. One serves all the chunks of a call. */
export interface TableWriter {
  /** Inserts rows. Gives their `returning` columns in order, or else a key by which to read each one back. */
  insert(rows: Rows, returning: readonly string[]): Promise<{ sets: readonly ResultSet[] } | { keys: Rows }>;
  /** Acts as if each row in turn updated the one with its `key`, or else were inserted. Gives how many did either. */
  upsert(rows: Rows, key: readonly string[], update: readonly string[]): Promise<number>;
  /** The clause after which a query sees the latest rows, and not those of its transaction's snapshot. */
  readonly latest?: SqlText;
}
