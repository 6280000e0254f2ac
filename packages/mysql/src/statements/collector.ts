import { ResultError } from 'natty-sql';
import type { Column, Command, Reply } from 'natty-sql/driver';
import { toColumns } from '../values/columns.ts';
import type { Field, Outcome } from '../wire/protocol.ts';
import { RawResult } from '../wire/result.ts';
import { isOpaque, WRITES } from './words.ts';

/** Gathers what one statement gives. */
export class Collector extends RawResult {
  readonly sets: { columns: readonly Column[]; rows: unknown[][] }[] = [];
  /** The statement runs in a time zone other than UTC. */
  isLocalTime = false;

  override fields(fields: readonly Field[], isText: boolean): void {
    const columns = toColumns(fields, isText);
    this.rows = [];
    this.sets.push({ columns: this.isLocalTime ? columns.map(refuseInstants) : columns, rows: this.rows });
  }

  /** `countsMatches` says that the server counts the rows that an update matched, not those that it changed. */
  toReply(command: Command, countsMatches: boolean): Reply {
    const { sets, last } = this;
    if (!WRITES.has(command.verb))
      return { sets, rowsAffected: isOpaque(command) ? (last?.affectedRows ?? 0) : 0 };
    if (!last) return { sets, rowsAffected: this.rows.length };
    const inserts = command.verb === 'insert' || command.verb === 'replace';
    const lastInsertId = inserts && last.insertId !== 0 ? last.insertId : undefined;
    return { sets, rowsAffected: countRows(command, last, countsMatches), lastInsertId };
  }
}

function countRows(
  { verb, words }: Command,
  { affectedRows, info }: Outcome,
  countsMatches: boolean,
): number {
  if (verb === 'update') return countsMatches ? affectedRows : (firstNumber(info) ?? affectedRows);
  // The server counts a row twice if it was replaced, or updated in place of being inserted.
  const mayCountTwice = verb === 'replace' || (verb === 'insert' && words.includes('duplicate'));
  if (!mayCountTwice) return affectedRows;
  const records = firstNumber(info) ?? 1;
  return words.includes('ignore') ? Math.min(records, affectedRows) : records;
}

/** The words around it depend on the server's language. */
function firstNumber(info: string): number | undefined {
  const digits = /\d+/.exec(info)?.[0];
  return digits === undefined ? undefined : Number(digits);
}

function refuseInstants(column: Column): Column {
  return column.types[0] === 'timestamp' ? { ...column, read: unknownInstant } : column;
}

function unknownInstant(): never {
  throw new ResultError(
    'INVALID_ROW',
    "an unexpected TIMESTAMP came in the session's time zone, which is not UTC. If its table has just changed, run the statement again.",
  );
}
