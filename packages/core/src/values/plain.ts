import type { Value } from '../contract/value.ts';
import { isScalar, TAG } from '../contract/value.ts';
import type { Sending } from './conversions.ts';
import { shifted } from './fine-date.ts';
import { ZonedDate } from './time-zone.ts';

/** Whether a value needs no conversion and cannot be refused. This is the common case, kept cheap. */
export function isPlain(value: unknown): boolean {
  switch (typeof value) {
    case 'number':
    case 'boolean':
    case 'bigint':
      return true;
    case 'string':
      return value.isWellFormed();
    default:
      return value === null;
  }
}

/** Whether a value is a Date or bytes that can be bound as they are, unless a writer claims them. */
export function isBuiltIn(value: unknown): boolean {
  return value instanceof Date ? !Number.isNaN(value.getTime()) : value instanceof Uint8Array;
}

/** Whether a value is a parameter just as it is. */
export function isReady(value: unknown, { writers, timeZone }: Sending): boolean {
  return isPlain(value) || (!writers && isBuiltIn(value) && !(timeZone && value instanceof Date));
}

/** A parameter as the plain value that it carries, for `toSql` and tracing. */
export function plainValue(value: Value): unknown {
  if (isScalar(value)) return value instanceof ZonedDate ? shifted(value, 0) : value;
  switch (value[TAG]) {
    case 'typed':
      return plainValue(value.value);
    case 'json':
      return value.text;
    case 'array':
      return value.items.map(plainValue);
    case 'table':
      return value.rows.map((row) => row.map(plainValue));
    case 'output':
      return plainValue(value.input);
  }
}
