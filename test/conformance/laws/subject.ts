import type { Fragment, Options } from 'natty-sql';

/** Gives a whole number from 0 up to but not including `limit`. The same ones on every run. */
export type Random = (limit: number) => number;

/** One column type, and values written by the server's own literals. */
export interface ColumnCase {
  type: string;
  /** Tells apart several cases of one type. */
  label?: string;
  literals: readonly string[];
  random?(random: Random): string;
  /** What the type lacks on the server, even between two columns. Both are taken to be there if left out. */
  equality?: false;
  order?: false;
  /** The helper that the manual gives for writing such a value, such as `sql.json` or `sql.array`. */
  send?(value: never): unknown;
  /** The options that the manual gives for such a column. */
  options?: Options;
  /** An expression that is equal only for two identical values, if the subject's `exactly` is not. */
  exactly?(column: string): string;
}

export type Sample = null | boolean | number | bigint | string | Date | Buffer;

/** The kinds of column that a value can stand beside. */
export type Neighbour = 'integer' | 'decimal' | 'float' | 'text' | 'timestamp' | 'boolean' | 'binary';

/** A place in a statement. `t` has one row, a column `id`, a column `c` with a value, and `n`, NULL, of the same type. */
export interface Position {
  /** It depends on the column beside the value, so it is tried with each `Neighbour`. */
  beside?: boolean;
  /** The statement writes, and its answer is what `t` then holds, unless it returns rows. */
  writes?: boolean;
  /** The values that make sense there. All, if left out. */
  takes?(value: Sample): boolean;
  statement(value: Fragment, t: Fragment): Fragment;
}

/** What the two laws need to know about one server. */
export interface Subject {
  /** The name that exceptions go by. */
  server: string;
  columns: readonly ColumnCase[];
  /** An expression that is equal only for two identical values: a column's text or bytes. */
  exactly(column: string): string;
  /** A value as the server's own literal. */
  literal(value: Sample): string;
  /** Each one's type, and the literal that `c` holds. */
  neighbours: Record<Neighbour, readonly [type: string, literal: string]>;
  /** The positions that this server words in its own way, or lacks. */
  positions: Record<string, Position | undefined>;
  /** Runs a statement through the driver alone, as its own manual would bind the values. */
  bare(text: string, values: unknown[]): Promise<unknown>;
  end(): Promise<void>;
}

/** A case where a law does not hold. */
export interface Exception {
  law: 1 | 2;
  servers: readonly string[];
  /** Matches the names of the cases: `type: check` for the first law, `value in position beside kind` for the second. */
  cases: RegExp;
  /** Why, and what to do, word for word as the manual has it. */
  reason: string;
  /** For the first law: what makes it hold after all. The suite proves that it does. */
  remedy?: Pick<ColumnCase, 'options' | 'send'>;
}

export function seeded(seed: number): Random {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export const digits = (random: Random, count: number) =>
  Array.from({ length: count }, () => random(10)).join('');

/** `2024-03-10 13:14:15.123456`, with that many digits of a fraction, in the years 1971 to 2037. */
export function randomTimestamp(random: Random, fraction: number): string {
  const text = new Date((366 + random(24_000)) * 86_400_000 + random(86_400) * 1000).toISOString();
  return `${text.slice(0, 10)} ${text.slice(11, 19)}${fraction > 0 ? `.${digits(random, fraction)}` : ''}`;
}
