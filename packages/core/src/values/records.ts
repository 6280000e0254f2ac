import { invalidArgument } from '../contract/driver-errors.ts';
import type { UsageError } from '../contract/errors.ts';

type Fields = Record<string, unknown>;

function checkRecord(record: unknown, helper: string): Fields {
  if (typeof record === 'object' && record !== null && !Array.isArray(record)) return record as Fields;
  throw invalidArgument(`${helper} takes an object, with one property for each column, for each row.`);
}

/** An object's property, own or from its class, but never one that every object inherits. */
export function propertyOf(record: object, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(record, key) ? undefined : (record as Fields)[key];
}

/** The keys that hold a value: all of the object's own, or those of them that `allowed` lists. */
function definedKeys(record: Fields, allowed: readonly string[] | undefined): string[] {
  if (allowed !== undefined && !Array.isArray(allowed))
    throw invalidArgument('`columns` must be an array of names.');
  return (allowed ? [...new Set(allowed)] : Object.keys(record)).filter(
    (key) => propertyOf(record, key) !== undefined,
  );
}

/** Reads objects as rows of cells. The first one decides the columns, and the others must match it. */
export class RecordReader {
  readonly columns: readonly string[];
  readonly #allowed: readonly string[] | undefined;
  readonly #helper: string;

  constructor(first: unknown, allowed: readonly string[] | undefined, helper: string) {
    this.columns = definedKeys(checkRecord(first, helper), allowed);
    this.#allowed = allowed;
    this.#helper = helper;
    if (this.columns.length === 0) {
      throw invalidArgument(
        `${helper} has nothing to write: no ${allowed ? 'allowed ' : ''}property has a value. ` +
          'Skip the statement when there is none.',
      );
    }
  }

  /** Appends the row's cells to `cells`. */
  read(row: unknown, index: number, cells: unknown[]): unknown[] {
    const record = checkRecord(row, this.#helper);
    const { columns } = this;
    const keys = this.#allowed ?? Object.keys(record);
    const start = cells.length;
    // Rows of one shape are the rule, and need no second look at their keys.
    let alike = keys.length === columns.length;
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at] as string;
      alike &&= keys[at] === column;
      const cell = alike && !this.#allowed ? record[column] : propertyOf(record, column);
      if (cell === undefined) throw this.#differs(index, `has no value for "${column}", which row 0 has`);
      cells[start + at] = cell;
    }
    const extra = alike
      ? undefined
      : definedKeys(record, this.#allowed).find((key) => !columns.includes(key));
    if (extra !== undefined) throw this.#differs(index, `has "${extra}", which row 0 lacks`);
    return cells;
  }

  #differs(index: number, difference: string): UsageError {
    return invalidArgument(
      `row ${index} of ${this.#helper} ${difference}. Give every row the same keys, with null for NULL.`,
    );
  }
}

/** The columns of these objects, and each one's cells after those of the one before. */
export function readRecords(
  records: readonly unknown[],
  allowed: readonly string[] | undefined,
  helper: string,
): { columns: readonly string[]; cells: unknown[] } {
  if (records.length === 0)
    throw invalidArgument(`${helper} was given no rows. Skip the statement when there are none.`);
  const reader = new RecordReader(records[0], allowed, helper);
  const cells: unknown[] = [];
  for (let index = 0; index < records.length; index++) reader.read(records[index], index, cells);
  return { columns: reader.columns, cells };
}
