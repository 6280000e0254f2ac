/** Functions from a type's name in the database, in lower case, to the value that rows should hold. */
export type Readers = Readonly<Record<string, (raw: never) => unknown>>;

/** Pairs of a class and a function that turns its instances into something that can be a parameter. */
export type Writers = readonly (readonly [
  abstract new (...args: never[]) => unknown,
  (value: never) => unknown,
])[];

/** Your own conversions. They win over the built-in ones, and are never called for NULL. */
export interface Types {
  /** By column type. Each gets the value as the database sent it: `{ numeric: (text: string) => … }`. */
  readonly readers?: Readers | undefined;
  /** By class: `[[Money, (money: Money) => money.toString()]]`. */
  readonly writers?: Writers | undefined;
}

/** Applies the user's writer for the value's class, if there is one. */
export function written(value: unknown, writers: Writers | undefined): unknown {
  if (writers === undefined || typeof value !== 'object' || value === null) return value;
  for (const [type, write] of writers) if (value instanceof type) return write(value as never);
  return value;
}
