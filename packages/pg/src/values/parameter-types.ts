import { isScalar, TAG, type Value } from 'natty-sql/driver';
import { ARRAY_OF, OID } from '../wire/built-in-types.ts';

/** Leaves the type to the server, which takes it from the column, operator or function. */
export const INFERRED = 0;

/**
 * The type to declare for a parameter. Left to itself the server falls back on text, so that `select $1`
 * would give '5', and `doc -> $1` would look for a key. A number is therefore typed as its literal would
 * be, except on its way into a column, where a declared type would be rounded or converted without a word.
 */
export function typeOf(value: Value, role: Role): number {
  if (role === 'stored') return INFERRED;
  const isFree = role === 'selected' || role === 'alone';
  switch (typeof value) {
    case 'number':
      return numberType(value, isFree);
    case 'bigint':
      if (!isFree && BigInt.asIntN(32, value) === value) return OID.int4;
      return BigInt.asIntN(64, value) === value ? OID.int8 : OID.numeric;
    case 'boolean':
      return OID.bool;
    case 'string':
      return role === 'alone' ? OID.text : INFERRED;
  }
  if (value === null) return role === 'alone' ? OID.text : INFERRED;
  if (value instanceof Uint8Array) return OID.bytea;
  // Beside a timestamp without a zone, a declared timestamptz would go through the session's zone.
  if (isScalar(value)) return isFree ? OID.timestamptz : INFERRED;
  if (value[TAG] === 'json') return isFree ? OID.jsonb : INFERRED;
  if (value[TAG] === 'array' && role === 'source') return sourceType(value.items);
  if (value[TAG] !== 'array' || !(isFree || role === 'list')) return INFERRED;
  const element = commonType(value.items, isFree ? 'alone' : 'operand');
  // A list of the column's own type can be hashed, so it is declared only if it might not fit that type.
  const isNeeded = isFree || element === OID.int8 || element === OID.numeric;
  return (isNeeded && ARRAY_OF.get(element || OID.text)) || INFERRED;
}

/**
 * On their way into a column, floats would be cut to 15 digits for a numeric, and instants would go through
 * the session's zone for a timestamp. No type suits Dates in both kinds of column, so the server asks for one.
 */
function sourceType(items: readonly Value[]): number {
  const element = commonType(items, 'alone');
  if (element === OID.timestamptz) return INFERRED;
  return ARRAY_OF.get(element === OID.float8 ? commonType(items, 'operand') : element || OID.text) as number;
}

function numberType(value: number, isFree: boolean): number {
  if (Object.is(value | 0, value)) return OID.int4;
  if (value === 0 || !Number.isFinite(value)) return OID.float8;
  if (Number.isSafeInteger(value)) return OID.int8;
  if (isFree) return OID.float8;
  return Number.isInteger(value) && Math.abs(value) < 2 ** 63 ? OID.int8 : OID.numeric;
}

const WIDENING: readonly number[] = [OID.int4, OID.int8, OID.numeric, OID.float8];

/** The one type that holds all of these values, or text if there is none. */
function commonType(values: readonly Value[], role: Role): number {
  let common = INFERRED;
  for (const value of values) {
    if (value === null) continue;
    const type =
      !isScalar(value) && value[TAG] === 'array' ? commonType(value.items, role) : typeOf(value, role);
    if (type === common || type === INFERRED) continue;
    const [from, to] = [WIDENING.indexOf(common), WIDENING.indexOf(type)];
    if (common !== INFERRED && (from < 0 || to < 0)) return OID.text;
    if (common === INFERRED || to > from) common = type;
  }
  // A float would drop a bigint's last digits.
  return common === OID.float8 && values.some((value) => typeof value === 'bigint') ? OID.numeric : common;
}

/**
 * Where a parameter stands, which decides who chooses its type.
 * - `stored`: it goes straight into a column or a cast, whose type refuses what does not fit.
 * - `list`: it is the array of `any` or `all`.
 * - `source`: it is an array that a write unnests, so its elements may go into columns.
 * - `selected`: it is a column of a result.
 * - `alone`: nothing around it has a type, so the server would refuse to guess.
 * - `operand`: anywhere else.
 */
export type Role = 'stored' | 'list' | 'source' | 'selected' | 'alone' | 'operand';
