import { BoundedCache } from '@natty/core';
import type { Command, Value } from 'natty-sql/driver';
import { couldBeFrom, INFERRED, isCast, isPlain, sortOf } from '../../values/parameter-types.ts';
import { OID } from '../../wire/built-in-types.ts';
import type { Link } from '../../wire/link.ts';
import { isBytes, type Probe } from './bytes.ts';
import { type Choice, Chooser, firstChoice } from './choose.ts';
import { type Place, placesOf } from './places.ts';
import { probe } from './probe.ts';

const TEXTS = 1024;
const MIXES = 64;
/** A choice that rests on a column's type is made again now and then, since another process may change that. */
const LIFETIME = 60_000;
const NO_VALUES: Typing = { types: [], narrow: new Map(), proven: true, expires: Number.POSITIVE_INFINITY };

export interface Typing extends Choice {
  expires: number;
}

interface Entry {
  readonly places: readonly Place[];
  /** The typing of every mix without bytes, if there is nothing to ask. */
  readonly fixed: Typing | undefined;
  readonly mixes: BoundedCache<string, Typing>;
}

/** The types that one connection declares for parameters, by statement text and mix of sorts of value. */
export class Typings {
  /** Stands for what names mean on the session. A transaction that sets its search path finds its answers again. */
  context = '';
  readonly #link: Link;
  readonly #entries = new BoundedCache<string, Entry>(TEXTS);

  constructor(link: Link) {
    this.#link = link;
  }

  /** Whether the server's word could be needed, if the schema were not as it was. */
  isOpen(command: Command): boolean {
    return command.values.length > 0 && !fixedFor(command, this.#entryOf(command));
  }

  /**
   * The typing, if the server need not be asked first. Where a refusal costs nothing, plain values `mayTry` the
   * types of their literals, and running the statement is the question.
   */
  find(command: Command, now: number, mayTry: boolean): Typing | undefined {
    if (command.values.length === 0) return NO_VALUES;
    const entry = this.#entryOf(command);
    const fixed = fixedFor(command, entry);
    if (fixed) return fixed;
    const key = this.#keyOf(command, entry);
    const found = entry.mixes.get(key);
    if (found && now < found.expires && (found.proven || mayTry)) return found;
    if (!mayTry || !isAllPlain(command, entry)) return undefined;
    return entry.mixes.set(key, { ...firstChoice(command, entry.places), expires: Number.POSITIVE_INFINITY });
  }

  /** Asks the server. If it accepts no types, this gives those with which the statement fails most tellingly. */
  async learn(command: Command): Promise<Typing> {
    const entry = this.#entryOf(command);
    const key = this.#keyOf(command, entry);
    const first = firstChoice(command, entry.places);
    if (this.#link.status === 'E') return { ...first, expires: 0 };
    const ask: Probe = (text, types) => probe(this.#link, text, types);
    const choice = await new Chooser(command, entry.places, ask).choose();
    const isLasting = isAllPlain(command, entry) && String(choice.types) === String(first.types);
    if (!choice.proven) return { ...choice, expires: 0 };
    return entry.mixes.set(key, {
      ...choice,
      expires: isLasting ? Number.POSITIVE_INFINITY : Date.now() + LIFETIME,
    });
  }

  clear(): void {
    this.#entries.clear();
  }

  #entryOf(command: Command): Entry {
    const known = this.#entries.get(command.text);
    if (known?.places.length === command.values.length) return known;
    const places = placesOf(command);
    const isFixed = command.values.every((value, at) => places[at] === 'given' || isCast(value));
    // The text of a typed value is a cast, so it is the same for every call with this text.
    const fixed = isFixed ? { ...NO_VALUES, types: places.map(() => INFERRED) } : undefined;
    return this.#entries.set(command.text, { places, fixed, mixes: new BoundedCache(MIXES) });
  }

  #keyOf({ values }: Command, { places }: Entry): string {
    let key = this.context;
    for (let at = 0; at < values.length; at++)
      if (places[at] !== 'given') key += `,${sortOf(values[at] as Value)}`;
    // One answer serves wherever the bytes are, which in an INSERT of many rows differs from call to call.
    return values.some(isBytes) ? `${key},bytes` : key;
  }
}

function fixedFor({ values }: Command, { fixed }: Entry): Typing | undefined {
  return fixed && !values.some(isBytes) ? fixed : undefined;
}

function isAllPlain({ values }: Command, { places }: Entry): boolean {
  return values.every((value, at) => !isBytes(value) && (places[at] === 'given' || isPlain(value)));
}

/** The types to declare for these very values. */
export function typesFor({ types, narrow, misreaders }: Typing, values: readonly Value[]): readonly number[] {
  if (narrow.size === 0 && !misreaders) return types;
  const isMisread = (value: Value, at: number): boolean => isBytes(value) && misreaders?.has(at) === true;
  if (narrow.size === 0 && !values.some(isMisread)) return types;
  return types.map((type, at) => {
    const value = values[at] as Value;
    if (isMisread(value, at)) return OID.bytea;
    return narrow.has(at) && couldBeFrom(value, narrow.get(at) as number) ? INFERRED : type;
  });
}
