import type { Digits } from '@natty/core';
import { digitsOf, formatDigits, isTyped } from '@natty/core';
import { sql } from 'natty-sql';
import type { List, Value } from 'natty-sql/driver';
import { encode } from './parameters.ts';
/** A CASE has no affinity or collation of its own, so the column's apply, as they do to a parameter. */
export function packed({ values, width, negated }: List): ReturnType<typeof sql> {
  const cell = (at: number): string =>
    `case json_type(value, '$[${at}]') when 'array' then unhex(value ->> '$[${at}][0]') else value ->> ${at} end`;
  const cells =
    width === 1
      ? sql`case type when 'array' then unhex(value ->> 0) else value end`
      : sql.unsafe(Array.from({ length: width }, (_, at) => cell(at)).join(', '));
  const list = sql`(select ${cells} from json_each(${toJsonList(values, width)}))`;
  return negated ? sql`not in ${list}` : sql`in ${list}`;
}

/** A list as one JSON text, for `json_each`. Bytes are hex digits, in an array of their own. */
function toJsonList(values: readonly Value[], width: number): string {
  const cells = values.map((value) => {
    const bound = encode(value);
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
