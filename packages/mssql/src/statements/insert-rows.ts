import { digitsOf, formatDigits, ZonedDate } from '@natty/core';
import { isScalar, type Scalar, TAG, type Value } from 'natty-sql/driver';
import { unify } from '../values/common-type.ts';
import { clockText, zonedText } from '../values/dates.ts';
import { bind, type Encoding } from '../values/parameters.ts';
import type { Parameter } from '../wire/types.ts';

const EDGES = new Set<string | undefined>(['(', ',', ')']);

/**
 * In an INSERT of several rows, the server first converts each column's values to one type, as UNION does:
 * beside a number, '007' becomes 7 and a long decimal is rounded. Such a column is sent as text, which is then
 * converted only once. A NULL takes the type of its neighbours, so that one among binary values is accepted
 * and the server needs no plan for each pattern of NULLs.
 */
export function alignColumns(
  words: readonly string[],
  values: readonly Value[],
  parameters: Parameter[],
  encoding: Encoding,
): void {
  const parameter = (at: number): Parameter => parameters[at] as Parameter;
  for (const column of columnsOf(words)) {
    const typed = column.filter((at) => values[at] !== null);
    const [first] = typed;
    if (first === undefined) continue;
    if (typed.some((at) => parameter(at).type !== parameter(first).type)) {
      const kind = unify(typed.map((at) => values[at] as Value))?.kind;
      if (kind === undefined || kind === 'decimal')
        for (const at of typed)
          parameters[at] = bind(parameter(at).name, asText(values[at] as Value), encoding);
    }
    for (const at of column)
      if (values[at] === null)
        parameters[at] = { ...parameter(first), name: parameter(at).name, value: null };
  }
}

/** For each column of VALUES, the indexes of the parameters that are a whole cell of it. None for a single row. */
function columnsOf(words: readonly string[]): number[][] {
  const columns: number[][] = [];
  const start = words.indexOf('values') + 1;
  let index = words.slice(0, start).filter((word) => word === '?').length;
  let [depth, rows, column] = [0, 0, 0];
  for (let at = start; depth > 0 || words[at] === '(' || words[at] === ','; at++) {
    const word = words[at];
    if (word === undefined) break;
    if (word === '(' && ++depth === 1) [rows, column] = [rows + 1, 0];
    else if (word === ')') depth--;
    else if (word === ',' && depth === 1) column++;
    else if (word === '?') {
      if (depth === 1 && EDGES.has(words[at - 1]) && EDGES.has(words[at + 1])) {
        while (columns.length <= column) columns.push([]);
        columns[column]?.push(index);
      }
      index++;
    }
  }
  return rows > 1 ? columns : [];
}

function asText(value: Value): Value {
  if (!isScalar(value) && (value[TAG] !== 'typed' || value.type.kind === 'text')) return value;
  const plain = (isScalar(value) ? value : value.value) as Scalar;
  if (typeof plain === 'boolean') return plain ? '1' : '0';
  if (plain instanceof ZonedDate) return zonedText(plain);
  if (plain instanceof Date) return `${clockText(plain)}Z`;
  // A decimal cannot be read from text with an exponent.
  const digits = typeof plain === 'number' || typeof plain === 'bigint' ? digitsOf(plain) : undefined;
  return digits ? formatDigits(digits) : plain;
}
