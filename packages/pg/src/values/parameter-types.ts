import { isTyped, shortestReal, ZonedDate } from '@natty/core';
import { isScalar, type Scalar, TAG, type Value } from 'natty-sql/driver';
import { ARRAY_OF, ELEMENT_OF, OID } from '../wire/built-in-types.ts';

/** Leaves the type to the server, which takes it from the column, operator or function. */
export const INFERRED = 0;

/** The types of numbers, each of which holds those before it. */
export const WIDENING: readonly number[] = [OID.int2, OID.int4, OID.int8, OID.numeric, OID.float8];

const INTEGER = /^(0|-?[1-9]\d*)$/;

/**
 * The type that a value has by itself, which for a number is that of its literal. One that is `returned`
 * gets the type that reads as the same JavaScript value.
 */
export function ownType(value: Value, returned: boolean): number {
  switch (typeof value) {
    case 'number':
      return numberType(value, returned);
    case 'bigint':
      if (!returned && BigInt.asIntN(32, value) === value) return OID.int4;
      return BigInt.asIntN(64, value) === value ? OID.int8 : OID.numeric;
    case 'boolean':
      return OID.bool;
    case 'string':
      return OID.text;
  }
  if (value === null) return OID.text;
  if (isScalar(value)) return value instanceof Date ? OID.timestamptz : OID.bytea;
  if (value[TAG] === 'json') return OID.jsonb;
  if (value[TAG] === 'typed' && value.instant)
    return value.type.array ? (ARRAY_OF.get(OID.timestamp) as number) : OID.timestamp;
  if (value[TAG] !== 'array') return INFERRED;
  return ARRAY_OF.get(commonType(value.items, returned) || OID.text) as number;
}

function numberType(value: number, returned: boolean): number {
  if (Object.is(value | 0, value)) return OID.int4;
  if (value === 0 || !Number.isFinite(value)) return OID.float8;
  if (Number.isSafeInteger(value)) return OID.int8;
  if (returned) return OID.float8;
  return Number.isInteger(value) && Math.abs(value) < 2 ** 63 ? OID.int8 : OID.numeric;
}

/** The one type that holds all of these values, or text if there is none. */
function commonType(values: readonly Value[], returned: boolean): number {
  let common = INFERRED;
  for (const value of values) {
    if (value === null) continue;
    const isNested = !isScalar(value) && value[TAG] === 'array';
    const type = isNested ? commonType(value.items, returned) : ownType(value, returned);
    if (type === common || type === INFERRED) continue;
    const [from, to] = [WIDENING.indexOf(common), WIDENING.indexOf(type)];
    if (common !== INFERRED && (from < 0 || to < 0)) return OID.text;
    if (common === INFERRED || to > from) common = type;
  }
  // A float would drop a bigint's last digits.
  return common === OID.float8 && values.some((value) => typeof value === 'bigint') ? OID.numeric : common;
}

/** Whether a value's placeholder is a cast. An instant's is not, since its column decides whether it keeps its zone. */
export function isCast(value: Value): boolean {
  return isTyped(value) && !value.instant;
}

/** Whether a value means the same beside any type that takes it. Past 2^24, an integer may stand for a `real`. */
export function isPlain(value: Value): boolean {
  if (typeof value === 'number') return Number.isInteger(value) && Math.abs(value) <= 2 ** 24;
  if (typeof value === 'bigint') return value <= 2 ** 24 && value >= -(2 ** 24);
  return typeof value !== 'object' || value === null || isCast(value);
}

/** A number that is the same for all the values that one answer from the server is good for. */
export function sortOf(value: Value): number {
  const sort = ownType(value, false) * 4096 + ownType(value, true);
  return isPlain(value) ? sort : -sort;
}

/** Applies a test to a value or, with an array's type, to each of its elements. */
function everyElement(
  value: Value,
  type: number,
  test: (value: NonNullable<Scalar>, type: number) => boolean,
): boolean {
  if (isScalar(value)) return value === null || test(value, type);
  if (value[TAG] === 'json') return test(value.text, type);
  if (value[TAG] !== 'array') return isCast(value);
  return value.items.every((item) => everyElement(item, ELEMENT_OF.get(type) ?? type, test));
}

/** Whether a column of this integer, `real` or money type, or array of them, could have given the value. */
export function couldBeFrom(value: Value, type: number): boolean {
  return everyElement(value, type, (item, element) => {
    if (element === OID.float4) return typeof item === 'number' && readsAsReal(item);
    if (element === OID.money) return /^-?\d+(\.\d\d?)?$/.test(String(item));
    const limit = 2 ** (element === OID.int2 ? 15 : element === OID.int4 ? 31 : 63);
    const isWhole = typeof item === 'bigint' || Number.isInteger(item);
    return isWhole && (item as number) >= -limit && (item as number) < limit;
  });
}

function readsAsReal(value: number): boolean {
  const real = Math.fround(value);
  if (Object.is(real, value)) return true;
  if (Number.isFinite(real) && real !== 0 && Math.abs(real) < 2 ** -126) return true;
  // The server may choose other digits than we would, but never more than 9.
  const shortest = shortestReal(real);
  const isOneOf = (digits: number): boolean => Number(real.toPrecision(digits)) === value;
  return shortest === value || [7, 8, 9].some(isOneOf);
}

/**
 * Whether a type holds a value exactly, and in the form in which it was given. Only then is the value safe in
 * a kept statement, whose parameter keeps that type whatever its column has become: 5 as an integer is, and
 * '007' is not. Nor is a fraction, which a column that has become an integer would round. The server turns one
 * kind of timestamp into the other through the session's zone.
 */
export function isCanonical(value: Value, type: number, inUtc: boolean): boolean {
  return everyElement(value, type, (item, element) => {
    if (item instanceof Uint8Array) return element === OID.bytea;
    switch (element) {
      case OID.text:
      case OID.varchar:
      case OID.json:
        return true;
      case OID.int2:
      case OID.int4:
      case OID.int8:
        return Number.isSafeInteger(item) ? !Object.is(item, -0) : INTEGER.test(String(item));
      case OID.numeric:
        return INTEGER.test(String(item));
      case OID.float8:
        // That is all that a cast to numeric keeps.
        return Number.isInteger(item) && Math.abs(item as number) < 1e15;
      case OID.bool:
        return typeof item === 'boolean';
      case OID.uuid:
        return typeof item === 'string' && /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(item);
      case OID.date:
        return typeof item === 'string' && /^\d{4}-\d\d-\d\d$/.test(item);
      case OID.timestamp:
      case OID.timestamptz:
        return inUtc && item instanceof Date && !(item instanceof ZonedDate);
      default:
        return false;
    }
  });
}
