import { BoundedCache } from '@natty/core';
import type { Command } from 'natty-sql/driver';
import { errnoOf } from '../errors.ts';
import type { Channel, Prepared } from '../wire/channel.ts';
import type { Link } from '../wire/link.ts';
import type { Bound } from '../wire/protocol.ts';
import { Type } from '../wire/protocol.ts';
import { MIXED_COLLATIONS } from './collations.ts';
import { isOpaque } from './words.ts';

const [UNKNOWN_STATEMENT, TOO_MANY_STATEMENTS, NEEDS_REPREPARE] = [1243, 1461, 1615];
/** Text does not fit the character set that MySQL has kept for its parameter. */
export const CANNOT_CONVERT = 3988;

/** The server's default limits, 16,382 statements and 151 connections, leave about a hundred for each. */
const SMALL_COUNT = 96;
/** A long statement takes megabytes on the server. */
const LARGE_COUNT = 4;
const LARGE_TEXT = 8192;
const MANY_VALUES = 256;

/** A statement that is prepared, or being prepared. It is closed once it is neither cached nor in use. */
export class Entry {
  readonly channel: Channel;
  /** Dropped once it is prepared, since a promise keeps its caller's async context alive. */
  preparing: Promise<Prepared> | undefined;
  prepared: Prepared | undefined;
  /** It must run at a known offset from UTC, although its preparation does not show that. */
  timed = false;
  /** Its place in the cache. */
  key = '';
  /** The sort of value that each parameter has had, or `NULL`. */
  sorts: number[] = [];
  readonly #link: Link;
  #users = 1;

  constructor(link: Link, channel: Channel, preparing: Promise<Prepared>) {
    this.#link = link;
    this.channel = channel;
    this.preparing = preparing.then((prepared) => {
      this.prepared = prepared;
      this.preparing = undefined;
      return prepared;
    });
  }

  retain(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users === 0 && this.prepared) this.#link.close(this.channel, this.prepared);
  }
}

/**
 * One connection's prepared statements. MySQL converts a value to the type that its parameter has had before:
 * a string to a number, a BIGINT to a double. So values of other sorts get a statement of their own.
 */
export class StatementCache {
  readonly #small = new BoundedCache<string, Entry>(SMALL_COUNT, (entry) => entry.release());
  readonly #large = new BoundedCache<string, Entry>(LARGE_COUNT, (entry) => entry.release());

  /** The caller must release the entry. */
  take(text: string, values: readonly Bound[]): Entry | undefined {
    const first = this.#get(text);
    if (!first) return undefined;
    if (fits(first.sorts, values)) return first.retain();
    return this.#get(variantKey(text, sortsOf(values)))?.retain();
  }

  add(text: string, values: readonly Bound[], entry: Entry): void {
    entry.sorts = sortsOf(values);
    entry.key = this.#get(text) ? variantKey(text, entry.sorts) : text;
    this.#cacheFor(entry.key).set(entry.key, entry.retain());
  }

  delete(entry: Entry): void {
    if (this.#get(entry.key) === entry) this.#cacheFor(entry.key).delete(entry.key);
  }

  clear(): void {
    this.#small.clear();
    this.#large.clear();
  }

  #get(key: string): Entry | undefined {
    return this.#cacheFor(key).get(key);
  }

  #cacheFor(key: string): BoundedCache<string, Entry> {
    return key.length > LARGE_TEXT ? this.#large : this.#small;
  }
}

function variantKey(text: string, sorts: readonly number[]): string {
  return `${text}\0${sorts}`;
}

function sortsOf(values: readonly Bound[]): number[] {
  return values.map((value) => sortOf(value, values.length));
}

/** A parameter that has only been NULL takes the sort of its first value. */
function fits(sorts: number[], values: readonly Bound[]): boolean {
  for (let at = 0; at < values.length; at++) {
    const sort = sortOf(values[at] as Bound, values.length);
    if (sorts[at] === Type.NULL) sorts[at] = sort;
    else if (sort !== Type.NULL && sort !== sorts[at]) return false;
  }
  return true;
}

function sortOf(value: Bound, count: number): number {
  if (typeof value === 'string') return Type.VAR_STRING;
  if (typeof value === 'number') {
    if (!Number.isSafeInteger(value)) return Type.DOUBLE;
    // Many rows have whole numbers and decimals in any pattern, and the server takes one for the other exactly.
    return count < MANY_VALUES ? Type.LONGLONG : Type.NEWDECIMAL;
  }
  if (typeof value === 'bigint') return Type.LONGLONG;
  if (value === null) return Type.NULL;
  if (value instanceof Date) return Type.DATETIME;
  if (value instanceof Uint8Array) return Type.BLOB;
  return value.type;
}

/** Whether a statement that is prepared afresh might get past this error. */
export function mayBeCured(error: unknown): boolean {
  const errno = errnoOf(error) as number;
  return [UNKNOWN_STATEMENT, NEEDS_REPREPARE, CANNOT_CONVERT].includes(errno) || MIXED_COLLATIONS.has(errno);
}

/** Whether the statement has not run at all, and a fresh one may. Inside a procedure, the same errors come midway. */
export function isCuredByPreparing(
  error: unknown,
  command: Command,
  { prepared }: Entry,
  wasKept: boolean,
): boolean {
  const errno = errnoOf(error);
  if (errno === UNKNOWN_STATEMENT) return /mysqld?_stmt_/.test((error as Error).message);
  if (errno === TOO_MANY_STATEMENTS) return !prepared || !isOpaque(command);
  return (errno === NEEDS_REPREPARE || (errno === CANNOT_CONVERT && wasKept)) && !isOpaque(command);
}
