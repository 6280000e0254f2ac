import { isTyped } from '@natty/core';
import { sql } from 'natty-sql';
import type { List, TypedValue, Value } from 'natty-sql/driver';
import type { Bound } from '../wire/protocol.ts';
import { Type } from '../wire/protocol.ts';
import { timestampText } from '../wire/requests.ts';
import { packedType } from './instants.ts';
import { asTested, castOf, DECIMAL_DIGITS, encode } from './parameters.ts';

/**
 * A list with more values than a statement has parameters takes one of two forms.
 *
 * JSON_TABLE is quick, but the server can index it only if its type and collation are those of the column.
 * Else it compares every row with every element, which is what happens to strings after `not in`.
 *
 * A staged list is bound to user variables first, and each element is an expression that reads its value
 * from them. These are constants to the server, so they behave just as parameters do.
 */

type Text = ReturnType<typeof sql>;

/** With more values than this, a statement runs with the optimizer's limits on ranges raised. */
export const LONG_LIST = 8192;
/** The text of a longer staged list would not fit in MariaDB's default packet. */
const LONGEST_STAGED = 200_000;
/** The server parses a variable's JSON once for each element in it. */
const CHUNK = 32;
const BATCH_LENGTH = 300_000;
const STAGED = 'natty.staged';

/** Each sort of cell has a letter: its type in JSON_TABLE, and how to read it from its text. */
const SORTS = {
  s: ['json', (cell: string): string => cell],
  i: ['bigint', (cell: string): string => `cast(${cell} as signed)`],
  f: ['double', (cell: string): string => `${cell}+0e0`],
  n: [
    'decimal',
    (cell: string, scale: number): string => `cast(${cell} as decimal(${DECIMAL_DIGITS},${scale}))`,
  ],
  b: ['longtext', (cell: string): string => `unhex(${cell})`],
  m: ['datetime(6)', (cell: string): string => `cast(${cell} as datetime(6))`],
  d: ['date', (cell: string): string => `cast(${cell} as date)`],
  t: ['time(6)', (cell: string): string => `cast(${cell} as time(6))`],
} as const;

type Sort = keyof typeof SORTS;
type Cell = readonly [Sort, string] | null;

export function empty({ width, negated }: List): Text {
  // With a table to read from, the server sees that the outer WHERE is impossible, and not only the inner one.
  const none = `(select ${Array(width).fill('null').join(', ')} from (select 1) natty_none where false)`;
  return sql.unsafe(`${negated ? 'not in' : 'in'} ${none}`);
}

export function packed({ values, width, negated }: List): Text {
  const cells = values.map(toCell);
  const wantsTable =
    cells.length > LONGEST_STAGED || (!negated && cells.every((cell) => !cell || cell[0] === 'i'));
  const list =
    (wantsTable && jsonTable(cells, width, packedType('natty.table', values))) ||
    sql`(${sql.typed(JSON.stringify({ width, cells }), packedType(STAGED, values))})`;
  return negated ? sql`not in ${list}` : sql`in ${list}`;
}

function toCell(value: Value): Cell {
  const bound: Bound = asTested(value, encode(value));
  if (bound === null) return null;
  if (typeof bound === 'string') {
    const cast = castOf(value);
    return [cast === undefined ? 's' : cast === 'date' ? 'd' : cast === 'time(6)' ? 't' : 'm', bound];
  }
  if (typeof bound === 'number') return [Number.isSafeInteger(bound) ? 'i' : 'f', String(bound)];
  if (typeof bound === 'bigint') return [bound < 2n ** 63n ? 'i' : 'n', String(bound)];
  if (bound instanceof Date) return ['m', timestampText(bound)];
  if (bound instanceof Uint8Array) return ['b', Buffer.from(bound).toString('hex')];
  return [bound.type === Type.DOUBLE ? 'f' : 'n', String(bound.value)];
}

function scaleOf(digits: string): number {
  return /\.(\d*[1-9])/.exec(digits)?.[1]?.length ?? 0;
}

/** Gives `undefined` if a column mixes types, or its decimals have no type in common. */
function jsonTable(cells: readonly Cell[], width: number, typeName: string): Text | undefined {
  const [columns, selected]: [string[], string[]] = [[], []];
  for (let at = 0; at < width; at++) {
    const own = cells.filter(
      (cell, index): cell is NonNullable<Cell> => cell !== null && index % width === at,
    );
    const type = commonType(own);
    // A JSON null would be read as the string 'null'.
    if (type === undefined || (type === 'json' && own.length < cells.length / width)) return undefined;
    columns.push(`c${at} ${type} path '$${width > 1 ? `[${at}]` : ''}'`);
    // JSON_UNQUOTE yields to the column's collation, as a parameter does.
    selected.push(
      type === 'json' ? `json_unquote(c${at})` : type === 'longtext' ? `unhex(c${at})` : `c${at}`,
    );
  }
  const texts = cells.map((cell) => cell?.[1] ?? null);
  const json = JSON.stringify(width === 1 ? texts : chunks(texts, width));
  const rows = sql`json_table(${sql.typed(json, typeName)}, '$[*]' columns (${sql.unsafe(columns.join(', '))})) natty_list`;
  const names = sql.unsafe(selected.join(', '));
  if (selected.some((name) => name.endsWith(')'))) return sql`(select ${names} from ${rows})`;
  // DISTINCT makes a table with a key, without which an UPDATE or DELETE reads the list once for each row.
  return sql`(select ${names} from (select distinct ${names} from ${rows}) natty_keys)`;
}

function commonType(cells: readonly NonNullable<Cell>[]): string | undefined {
  const sorts = new Set(cells.map(([sort]) => sort));
  if (sorts.has('n') || sorts.has('f')) sorts.delete('i');
  const [sort = 'i', other] = sorts;
  if (
    other ||
    (sort === 'f' && cells.some(([own, text]) => own === 'i' && !Number.isSafeInteger(Number(text))))
  )
    return undefined;
  if (sort !== 'n') return SORTS[sort][0];
  const scale = cells.reduce((most, [, text]) => Math.max(most, scaleOf(text)), 0);
  const fits = cells.every(([, text]) => text.replace(/^-|\..*/g, '').length + scale <= DECIMAL_DIGITS);
  return fits ? `decimal(${DECIMAL_DIGITS},${scale})` : undefined;
}

export function isStaged(value: Value): value is TypedValue {
  return isTyped(value) && value.type.name.startsWith(STAGED);
}

function readStaged({ value }: TypedValue): { width: number; cells: Cell[] } {
  return JSON.parse(value as string);
}

function variable(parameter: number, chunk: number): string {
  return `@natty${parameter}_${chunk}`;
}

/** The elements of the staged list that is a statement's parameter number `index`. */
export function stagedElements(index: number, list: TypedValue): string {
  const { width, cells } = readStaged(list);
  const elements = cells.map((cell, at) => {
    if (cell === null) return 'null';
    const text = `json_unquote(json_extract(${variable(index, Math.floor(at / CHUNK))},'$[${at % CHUNK}]'))`;
    return SORTS[cell[0]][1](text, cell[0] === 'n' ? scaleOf(cell[1]) : 0);
  });
  return (width === 1 ? elements : chunks(elements, width).map((row) => `(${row})`)).join();
}

/** The statements that bind a command's staged lists, and the one that frees them. */
export function stage(values: readonly Value[]): {
  batches: { text: string; values: string[] }[];
  clear: string;
} {
  const batches: { names: string[]; values: string[]; length: number }[] = [];
  for (const [index, list] of values.entries()) {
    if (!isStaged(list)) continue;
    for (const [at, cells] of chunks(readStaged(list).cells, CHUNK).entries()) {
      const json = JSON.stringify(cells.map((cell) => cell?.[1] ?? null));
      if ((batches.at(-1)?.length ?? BATCH_LENGTH) >= BATCH_LENGTH)
        batches.push({ names: [], values: [], length: 0 });
      const batch = batches.at(-1) as (typeof batches)[number];
      batch.names.push(variable(index, at));
      batch.values.push(json);
      batch.length += json.length;
    }
  }
  const assign = (names: readonly string[], to: string): string =>
    `set ${names.map((name) => `${name}=${to}`)}`;
  return {
    batches: batches.map(({ names, values }) => ({ text: assign(names, '?'), values })),
    clear: assign(
      batches.flatMap(({ names }) => names),
      'null',
    ),
  };
}

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}
