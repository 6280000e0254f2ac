import { brand } from '../contract/brand.ts';
import type { TimeZone } from '../contract/value.ts';
import { BoundedCache } from '../util/bounded-cache.ts';
import { nanosOf, shifted, withNanos } from './fine-date.ts';

const DAY = 86_400_000;
const LAST_TIME = 8.64e15;
const OFFSET = /^([+-])([01]\d)(?::?([0-5]\d))?$/;
const NAMED_OFFSET = /GMT(?:([+\u2212-])(\d+):(\d+)(?::(\d+))?)?$/;

const zones = new BoundedCache<string, TimeZone>(500);
/** Dates that were read from a time that the clocks skipped, with the zone and that time. */
const skipped = new WeakMap<Date, { zone: TimeZone; time: number; offset: number }>();

function offsetIn([, sign, hours = '0', minutes = '0', seconds = '0']: readonly string[]): number {
  const size = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  return sign === '+' ? size : 0 - size;
}

/** `+05:30`, with seconds only if it has any. */
export function formatOffset(offset: number): string {
  const clock = new Date(Math.abs(offset)).toISOString().slice(11, 19);
  return (offset < 0 ? '-' : '+') + (offset % 60_000 === 0 ? clock.slice(0, 5) : clock);
}

/** The zone of that name, or `undefined` for UTC. Throws a RangeError if there is none. */
export function timeZoneOf(name: string): TimeZone | undefined {
  if (/^(utc|z|[+-]00(:?00)?)$/i.test(name)) return undefined;
  return zones.get(name) ?? zones.set(name, create(name));
}

function create(name: string): TimeZone {
  const fixed = OFFSET.exec(name);
  const offset = fixed && offsetIn(fixed);
  if (offset !== null) return { name: formatOffset(offset), offsetAt: () => offset };
  const format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  const ask = (time: number): number =>
    offsetIn(NAMED_OFFSET.exec(format.format(Math.max(-LAST_TIME, Math.min(time, LAST_TIME)))) as string[]);
  // Intl takes microseconds, so it is asked about each instant only on a day when the clocks change.
  const days = new BoundedCache<number, number>(4000);
  const atStartOf = (day: number): number => days.get(day) ?? days.set(day, ask(day * DAY));
  const offsetAt = (time: number): number => {
    const day = Math.floor(time / DAY);
    return atStartOf(day) === atStartOf(day + 1) ? atStartOf(day) : ask(time);
  };
  return { name, offsetAt };
}

/**
 * The instant when the zone's clocks show the UTC fields of `clock`. A time that they show twice is the
 * earlier one. One that they skip is taken by the offset before the change, and goes back as it came.
 */
export function fromClock(clock: Date, zone: TimeZone): Date {
  const time = clock.getTime();
  const before = zone.offsetAt(time - DAY);
  if (zone.offsetAt(time - before) === before) return shifted(clock, -before);
  const after = zone.offsetAt(time + DAY);
  if (zone.offsetAt(time - after) === after) return shifted(clock, -after);
  const date = shifted(clock, -before);
  skipped.set(date, { zone, time: date.getTime(), offset: before });
  return date;
}

/** A Date on its way to a database under the `timeZone` option. */
export class ZonedDate extends Date {
  readonly zone: TimeZone;
  /** The milliseconds by which the zone's clocks are ahead of UTC. */
  readonly offset: number;

  static {
    brand(ZonedDate, 'ZonedDate');
  }

  constructor(date: Date, zone: TimeZone) {
    super(date.getTime());
    withNanos(this, nanosOf(date));
    const read = skipped.get(date);
    this.zone = zone;
    this.offset =
      read?.zone === zone && read.time === date.getTime() ? read.offset : zone.offsetAt(date.getTime());
  }
}

/** A Date whose UTC fields are what a column without a zone is to hold for this parameter. */
export function clockOf(date: Date): Date {
  return date instanceof ZonedDate ? shifted(date, date.offset) : date;
}
