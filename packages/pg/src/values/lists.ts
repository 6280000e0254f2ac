import { formatType, isTyped } from '@natty/core';
import { type Dialect, type Statement, sql } from 'natty-sql';
import { type ArrayValue, type List, TAG, type TypedValue, type Value } from 'natty-sql/driver';
import { isArray } from './parameters.ts';

/** The server turns inline row values into nested ORs, and runs out of stack after a few thousand. */
const INLINE_ROWS = 1024;

/** A comparison with NULL is NULL whatever the row, so the planner folds this to a constant. */
function empty({ width, negated }: List): Statement {
  const nulls = width === 1 ? 'null' : `(${Array(width).fill('null').join(', ')})`;
  return sql.unsafe(`in (${nulls}) is ${negated ? 'null' : 'not null'}`);
}

function packed({ values, width, negated }: List): Statement | undefined {
  // An array of arrays is one array with more dimensions, whose elements would be compared instead.
  if (values.some(isArray)) return undefined;
  if (width === 1) return negated ? sql`<> all(${arrayOf(values)})` : sql`= any(${arrayOf(values)})`;
  if (values.length <= INLINE_ROWS * width) return undefined;
  // `unnest` hides the columns' types, and a Date must know whether its column has a zone.
  if (values.some((value) => value instanceof Date)) return undefined;
  const columns = Array.from({ length: width }, (_, column) =>
    arrayOf(values.filter((_value, at) => at % width === column)),
  );
  const rows = sql`(select * from unnest(${sql.join(columns)}))`;
  return negated ? sql`not in ${rows}` : sql`in ${rows}`;
}

/** One array parameter. It has a type if its elements agree on one. */
function arrayOf(items: readonly Value[]): ArrayValue | TypedValue {
  const array: ArrayValue = { [TAG]: 'array', items };
  const type = items.find(isTyped)?.type;
  const agrees = (item: Value): boolean =>
    item === null ||
    (isTyped(item) && (item.type === type || formatType(item.type) === (type && formatType(type))));
  if (!type || !items.every(agrees)) return array;
  const plain = items.map((item) => (isTyped(item) ? item.value : item));
  return {
    [TAG]: 'typed',
    type: { ...type, array: true },
    value: { ...array, items: plain },
    instant: items.every((item) => !isTyped(item) || item.instant),
  };
}

export const lists: Dialect['lists'] = { empty, inline: 0, pad: true, packed, array: arrayOf, rows: 'plain' };
