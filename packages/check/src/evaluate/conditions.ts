import type { Context } from './context.ts';
import { Unknown, type Value } from './values.ts';

/** Settles which literal an unknown value is, or whether it is there at all. Any other stays unknown. */
export function narrow(cx: Context, value: Value): Value {
  if (!(value instanceof Unknown)) return value;
  const cases = new Set<Value>();
  for (const { sort, literal } of cx.types.members(value.type())) {
    cases.add(sort === 'null' ? null : sort === 'undefined' ? undefined : (literal ?? value));
    if (sort === 'any') cases.add(undefined);
  }
  const rank = (each: Value): number => (each ? 0 : each === undefined ? 3 : each === null ? 2 : 1);
  const ordered = [...cases].sort((a, b) => rank(a) - rank(b));
  if (ordered.length === 0) return value;
  // The compiler narrows a value's type from place to place, and an earlier choice stands wherever it fits.
  const keys = ordered.map((each) => (each === value ? '?' : (JSON.stringify(each) ?? 'undefined')));
  const prefix = `${value.key}\n`;
  for (const [key, { picked }] of cx.scenario.choices) {
    if (!key.startsWith(prefix)) continue;
    const earlier = key.slice(prefix.length).split('\n');
    if (keys.includes(earlier[picked] as string))
      return ordered[keys.indexOf(cx.scenario.choose(key, earlier))];
  }
  return cx.scenario.choose(prefix + keys.join('\n'), ordered);
}

/** A condition about which nothing is known. */
export function either(cx: Context, key: string): boolean {
  return cx.scenario.choose(`${key}?`, [true, false]);
}

export function truthy(cx: Context, given: Value): boolean {
  const value = narrow(cx, given);
  if (!(value instanceof Unknown)) return Boolean(value);
  const canBeFalsy = cx.types
    .present(value.type())
    .some(({ sort }) => /^(string|number|bigint|any)$/.test(sort));
  return !canBeFalsy || either(cx, value.key);
}

export function isNullish(cx: Context, value: Value): boolean {
  // A value that cannot be missing needs no choice among its literals.
  if (
    value instanceof Unknown &&
    !cx.types.members(value.type()).some(({ sort }) => /^(null|undefined|any)$/.test(sort))
  )
    return false;
  return (narrow(cx, value) ?? null) === null;
}

export function equal(cx: Context, left: Value, right: Value): boolean {
  if (right instanceof Unknown && !(left instanceof Unknown)) return equal(cx, right, left);
  if (!(left instanceof Unknown)) return left === right;
  if (right instanceof Unknown) return left.key === right.key || either(cx, `${left.key}==${right.key}`);
  if (right === null || right === undefined) return isNullish(cx, left) && narrow(cx, left) === right;
  const value = narrow(cx, left);
  if (!(value instanceof Unknown)) return value === right;
  if (right === 0 || right === '') return !truthy(cx, value);
  const prefix = `${value.key}===`;
  const key = prefix + (typeof right === 'object' ? 'object' : JSON.stringify(right));
  // It cannot equal two different literals.
  for (const [other, { picked }] of cx.scenario.choices)
    if (picked === 0 && other.startsWith(prefix) && other !== `${key}?`)
      return !either(cx, other.slice(0, -1));
  return either(cx, key);
}

/** `<`, `>`, `<=` or `>=`. Asking whether a length is above zero is asking whether it is truthy. */
export function compare(cx: Context, left: Value, operator: string, right: Value, text: string): boolean {
  if (typeof left === 'number' && typeof right === 'number')
    return (operator.endsWith('=') && left === right) || (operator[0] === '<' ? left < right : left > right);
  if (!(left instanceof Unknown) || typeof right !== 'number') return either(cx, text);
  const test = operator + right;
  if (test === '>0' || test === '>=1') return truthy(cx, left);
  if (test === '<1' || test === '<=0') return !truthy(cx, left);
  return either(cx, left.key + test);
}
