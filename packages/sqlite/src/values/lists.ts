import type { Digits } from '@natty/core';
import { digitsOf, formatDigits, isTyped } from '@natty/core';
import { sql } from 'natty-sql';
import { type List, TAG, type TypedValue, type Value } from 'natty-sql/driver';
import { type DateForm, dateIn } from './dates.ts';
import { encode } from './parameters.ts';

const TEXT = { name: 'text', kind: 'text', size: undefined, scale: undefined, array: false } as const;

/** A long list as one text. It keeps its Dates, since only the session knows in which form to send them. */
interface DatedList extends TypedValue {
  readonly list: List;
}

/** The list that a parameter stands for, if it is a long one with Dates. */
export function listIn(value: Value): List | undefined {
  return typeof value === 'object' ? (value as DatedList | null)?.list : undefined;
}

/** A CASE has no affinity or collation of its own, so the column's apply, as they do to a parameter. */
export function packed(list: List): ReturnType<typeof sql> {
  const { values, width, negated } = list;
  const cell = (at: number): string =>
    `case json_type(value, '$[${at}]') when 'array' then unhex(value ->> '$[${at}][0]') else value ->> ${at} end`;
  const cells =
    width === 1
      ? sql`case type when 'array' then unhex(value ->> 0) else value end`
      : sql.unsafe(Array.from({ length: width }, (_, at) => cell(at)).join(', '));
  const value = toJsonList(values, width, 'text');
  const dated: DatedList = { [TAG]: 'typed', type: TEXT, value, list };
  const rows = sql`(select ${cells} from json_each(${values.some(dateIn) ? dated : value}))`;
  return negated ? sql`not in ${rows}` : sql`in ${rows}`;
}

/** A list as one JSON text, for `json_each`. Bytes are hex digits, in an array of their own. */
export function toJsonList(values: readonly Value[], width: number, dates: DateForm): string {
  const cells = values.map((value) => {
    const bound = encode(value, dates);
    if (bound instanceof Uint8Array) return `["${Buffer.from(bound).toString('hex')}"]`;
    const isDecimal = isTyped(value) && value.type.kind === 'decimal';
    if (typeof bound === 'string')
      return isDecimal ? formatDigits(digitsOf(bound) as Digits) : JSON.stringify(bound);
    return typeof bound === 'number' ? bound.toExponential().replace('Infinity', '9e999') : String(bound);
  });
  const rows =
    width === 1
      ? cells
      : Array.from(
          { length: cells.length / width },
          (_, row) => `[${cells.slice(row * width, (row + 1) * width)}]`,
        );
  return `[${rows}]`;
}
