import { shared } from '../util/shared.ts';

/** Gives what it is given, so that a subclass adds its private fields to that object. */
const Adopter = function (this: unknown, object: object): object {
  return object;
} as unknown as new (
  object: object,
) => object;

/**
 * Keeps what a Date was read with past its milliseconds. A private field shows to no comparison, copy or
 * inspection, and costs a tenth of a WeakMap's entry.
 */
class Finer extends Adopter {
  readonly #time: number;
  readonly #nanos: number;

  constructor(date: Date, nanos: number) {
    super(date);
    this.#time = date.getTime();
    this.#nanos = nanos;
  }

  static of(date: object): number {
    return #time in date && date.#time === (date as unknown as Date).getTime() ? date.#nanos : 0;
  }
}

// A private field belongs to one class, which two copies of the package must therefore share.
const Shared = shared('finer', () => Finer);

/** Makes a new Date remember this many nanoseconds past its millisecond, for as long as it is not changed. */
export function withNanos<T extends Date>(date: T, nanos: number): T {
  if (nanos !== 0) new Shared(date, nanos);
  return date;
}

/** The nanoseconds past its millisecond that a Date was read with: from 0 to 999,999. */
export function nanosOf(date: Date): number {
  return Shared.of(date);
}

/** A Date's nanoseconds as the digits that follow the third of a fraction, with no trailing zero. */
export function finerDigits(date: Date): string {
  const nanos = nanosOf(date);
  return nanos === 0 ? '' : String(nanos).padStart(6, '0').replace(/0+$/, '');
}

/** A Date this many milliseconds later, with the same finer digits. */
export function shifted(date: Date, milliseconds: number): Date {
  return withNanos(new Date(date.getTime() + milliseconds), nanosOf(date));
}
