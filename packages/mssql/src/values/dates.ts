import { formatTimestamp, parseTimestamp } from '@natty/core';
import { fitsDatetime } from '../wire/types.ts';

/** tedious keeps the digits past the millisecond here, in seconds. */
type FineDate = Date & { nanosecondsDelta?: number };

/** Dates read from a `datetime` whose millisecond stands for a third of one: .003 is stored as .00333… */
const thirds = new WeakSet<Date>();

/** `2024-03-10 13:14:15.1234567`, in UTC, with a fraction only if there is one. */
export function timestampText(date: FineDate): string {
  const text = formatTimestamp(date);
  const finer = Math.round((date.nanosecondsDelta ?? 0) * 1e7);
  if (finer === 0 && text.length === 19) return text;
  const fraction = `${text.slice(20).padEnd(3, '0')}${String(finer).padStart(4, '0')}`;
  return `${text.slice(0, 19)}.${fraction.replace(/0+$/, '')}`;
}

export const dateText = (date: Date): string => formatTimestamp(date).slice(0, 10);
export const timeText = (date: FineDate): string => timestampText(date).slice(11);

/** Reads what `timestampText` wrote, which is always valid. */
export function readTimestamp(text: string): Date {
  return parseTimestamp(text) as Date;
}

export function readDatetime(text: string): Date {
  const date = readTimestamp(text);
  if (date.getUTCMilliseconds() % 10 !== 0) thirds.add(date);
  return date;
}

/** Whether a Date must go back as a `datetime`, because no `datetime2` equals the value that it was read from. */
export function isFromDatetime(date: Date): boolean {
  return thirds.has(date) && fitsDatetime(date);
}
