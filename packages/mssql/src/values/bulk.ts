import { type Digits, digitsOf, ZonedDate } from '@natty/core';
import { NattyError } from 'natty-sql';
import { isScalar, type Kind, type Scalar, TAG, type Value } from 'natty-sql/driver';
import { TYPES } from 'tedious';
import { decimal, isOffset, type Wire } from '../wire/types.ts';
import { isFromDatetime } from './dates.ts';
import { encode } from './parameters.ts';
import { isAscii, MAX } from './strings.ts';

/** A column as the catalog has it. `bytes` is -1 for `max`. */
interface Declared {
  readonly type: string;
  readonly bytes: number;
  readonly precision: number;
  readonly scale: number;
}

/** Gives a value in its column's own type, or nothing if the server would have had to convert it. */
type Encoder = (value: Scalar) => Wire | undefined;

const ENCODING = { varchar: false, collation: undefined };
const INTEGER_BITS: Record<string, number> = { tinyint: 9, smallint: 16, int: 32, bigint: 64 };
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const isText = (value: Scalar, pattern: RegExp): boolean => typeof value === 'string' && pattern.test(value);

/** A bulk load takes each value in its column's type. It gives nothing for a type that is left to INSERT. */
export function bulkEncoder(column: Declared, babelfish: boolean): Encoder | undefined {
  const { type: name, bytes, precision, scale } = column;
  const typed = (
    kind: Kind,
    size: number | 'max' | undefined,
    accepts: (value: Scalar) => boolean,
  ): Encoder => {
    const type = { name, kind, size, scale: undefined, array: false } as const;
    return (value) =>
      value === null || accepts(value) ? encode({ [TAG]: 'typed', type, value }, ENCODING) : undefined;
  };
  const bits = INTEGER_BITS[name];
  if (bits) {
    const limit = 2 ** (bits - 1);
    return typed(
      'integer',
      undefined,
      (value) =>
        (Number.isSafeInteger(value) || (typeof value === 'bigint' && bits === 64)) &&
        (value as number) >= -limit &&
        (value as number) < limit,
    );
  }
  switch (name) {
    case 'bit':
      return typed('boolean', undefined, (value) => typeof value === 'boolean');
    case 'float':
    case 'real':
      return typed('float', undefined, (value) => typeof value === 'number' && !Object.is(value, -0));
    case 'decimal':
    case 'numeric':
      return (value) => {
        if (value === null) return decimal(null, babelfish ? 38 : precision, scale);
        // INSERT sends a fraction as a float, of which only 15 digits are sure.
        const isExact =
          typeof value === 'number'
            ? precision <= 15 || Number.isSafeInteger(value)
            : typeof value === 'bigint';
        const digits: Digits | undefined =
          isExact || isText(value, /^-?\d+(\.\d+)?$/) ? digitsOf(value as string) : undefined;
        // Babelfish misreads any other precision.
        return digits && digits.whole.length <= precision - scale
          ? decimal(digits, babelfish ? 38 : precision, scale)
          : undefined;
      };
    case 'nvarchar':
      return typed('text', bytes < 0 ? 'max' : bytes / 2, (value) => typeof value === 'string');
    case 'varchar': {
      // Only ASCII is the same in every column's code page.
      const length = bytes < 0 ? MAX : bytes;
      return (value) =>
        value === null || (typeof value === 'string' && value.length <= length && isAscii(value))
          ? { type: TYPES.VarChar, value, length }
          : undefined;
    }
    case 'varbinary':
      return typed('binary', bytes < 0 ? 'max' : bytes, (value) => value instanceof Uint8Array);
    case 'uniqueidentifier':
      return typed('uuid', undefined, (value) => isText(value, UUID));
    case 'date':
      return typed('date', undefined, (value) => isText(value, /^\d{4}-\d\d-\d\d$/));
    case 'datetime2':
    case 'datetimeoffset':
      return typed(
        'timestamp',
        scale,
        (value) =>
          value instanceof Date &&
          !isFromDatetime(value) &&
          (!(value instanceof ZonedDate) || isOffset(value.offset)),
      );
    default:
      return undefined;
  }
}

/** The rows of these cells, or nothing if any of them is left to INSERT, which then gives its own result or error. */
export function bulkRows(
  cells: readonly (Value | undefined)[],
  columns: readonly { encode: Encoder; takesNull: boolean }[],
): unknown[][] | undefined {
  const rows: unknown[][] = [];
  try {
    for (let at = 0; at < cells.length; ) {
      const row: unknown[] = [];
      for (const { encode, takesNull } of columns) {
        const cell = cells[at++];
        if (cell === undefined || (cell === null && !takesNull)) return undefined;
        const wire = isScalar(cell) ? encode(cell) : cell[TAG] === 'json' ? encode(cell.text) : undefined;
        if (!wire) return undefined;
        row.push(wire.value);
      }
      rows.push(row);
    }
  } catch (error) {
    if (error instanceof NattyError) return undefined;
    throw error;
  }
  return rows;
}
