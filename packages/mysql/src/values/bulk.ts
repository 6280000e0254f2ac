import type { Value } from 'natty-sql/driver';
import { type Bound, Type } from '../wire/protocol.ts';
import { castOf, encode, inPlace, isFraction } from './parameters.ts';

/**
 * Cells as INSERT would send them, for MariaDB's bulk execution, which takes one type for each column. It gives
 * nothing if a column has no such type, or a cell needs a default or a cast.
 */
export function bulkValues(cells: readonly (Value | undefined)[], width: number): Bound[] | undefined {
  const values: Bound[] = new Array(cells.length);
  for (let column = 0; column < width; column++) {
    let type: number | undefined;
    let isMixed = false;
    for (let at = column; at < cells.length; at += width) {
      const cell = cells[at];
      if (cell === undefined || castOf(cell)) return undefined;
      const bound = encode(cell);
      const value = isFraction(bound) ? inPlace(cell, bound, 'stored') : bound;
      values[at] = value;
      if (value === null) continue;
      const own = typeOf(value);
      type ??= own;
      if (own === type) continue;
      if (!isExactNumber(own) || !isExactNumber(type)) return undefined;
      isMixed = true;
    }
    // Whole numbers among fractions are stored the same as decimals.
    for (let at = column; isMixed && at < cells.length; at += width) {
      const value = values[at];
      if (typeof value !== 'object') values[at] = { type: Type.NEWDECIMAL, value: String(value) };
    }
  }
  return values;
}

const UNSIGNED = -1;

function isExactNumber(type: number): boolean {
  return type === Type.LONGLONG || type === Type.NEWDECIMAL || type === UNSIGNED;
}

function typeOf(value: NonNullable<Bound>): number {
  if (typeof value === 'string') return Type.VAR_STRING;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? Type.LONGLONG : Type.DOUBLE;
  if (typeof value === 'bigint') return value < 2n ** 63n ? Type.LONGLONG : UNSIGNED;
  if (value instanceof Date) return Type.DATETIME;
  return value instanceof Uint8Array ? Type.BLOB : value.type;
}
