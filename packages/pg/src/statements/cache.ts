import { randomBytes } from 'node:crypto';
import { BoundedCache } from '@natty/core';
import { type Column, type Command, isScalar, TAG, type Value } from 'natty-sql/driver';
import type { Layouts } from '../values/layouts.ts';
import { INFERRED, isCanonical } from '../values/parameter-types.ts';
import { encode } from '../values/parameters.ts';
import type { Exchange } from '../wire/exchange.ts';
import type { Link } from '../wire/link.ts';
import type { Field } from '../wire/protocol.ts';
import type { Forms } from '../wire/rows.ts';
import type { Formats } from './settings.ts';
import type { Typings } from './typing/typings.ts';
import { isQuery, maySet, sets, writes } from './words.ts';

const CACHE_SIZE = 256;
/**
 * The server keeps the parameter types that it first chose, even after another process has changed the
 * column's. Preparing a query again now and then costs no round trip. For writes, see `Prepared.unlocks`.
 */
const LIFETIME = 10_000;
/** Only a plan made for a list's own values hashes it; a kept plan would search it for every row. */
const LONG_LIST = 100;
const CHANGES_SCHEMA = new Set(['alter', 'drop']);
/** These mostly add things, or act on one session, so the other connections keep their statements. */
const CHANGES_SESSION = new Set(['create', 'do', 'deallocate', 'discard']);
const ENDS_TRANSACTION = new Set(['commit', 'end', 'rollback', 'abort']);
const SEARCH_PATH = /search_path|\b(schema|all)\b/i;

/** Behind a pooler, statements of many processes meet on one backend. No name may mean two things there. */
let prefix: string | undefined;
let lastName = 0;
/** Counts the changes of schema that this process knows of, on any connection. */
let schemaVersion = 0;

/** A statement on the server. Its name is empty if it is not kept. */
export interface Prepared {
  readonly name: string;
  readonly key: string;
  readonly text: string;
  readonly types: readonly number[];
  /** The types that the server chose, for a write. */
  parameters: readonly number[] | undefined;
  readonly expires: number;
  /**
   * A write could be rounded by a type that the server chose for a column since changed. So such a statement takes
   * any value only while its transaction keeps the table locked: until the link's count is no longer this one.
   */
  readonly unlocks: number | undefined;
  /** It may change the schema or a setting. */
  readonly hasEffects: boolean;
  /** The request that carries its Parse, until that is known to have worked. */
  parsedBy: Exchange<Prepared> | undefined;
  /** Its result's layout. Without one, it returns no rows. */
  fields: readonly Field[] | undefined;
  columns: readonly Column[] | undefined;
  /** The same, for a run that asks for some cells in binary. */
  forms: Forms | undefined;
  binaryColumns: readonly Column[] | undefined;
}

/** Makes every connection prepare its statements anew, which spares a transaction from meeting a stale one. */
export function schemaChanged(): void {
  schemaVersion++;
}

/** One connection's prepared statements. */
export class StatementCache {
  /** The names of evicted statements, which the next request closes. */
  readonly evicted: string[] = [];
  readonly #link: Link;
  readonly #layouts: Layouts;
  readonly #formats: Formats;
  readonly #typings: Typings;
  readonly #cache = new BoundedCache<string, Prepared>(CACHE_SIZE, ({ name }) => this.evicted.push(name));
  #version = schemaVersion;
  /** The end of the transaction may undo a change that statements have been prepared for. */
  #changed = false;

  constructor(link: Link, layouts: Layouts, formats: Formats, typings: Typings) {
    this.#link = link;
    this.#layouts = layouts;
    this.#formats = formats;
    this.#typings = typings;
    link.on('commandComplete', ({ text }: { text: string }) => {
      if (!link.running && /^(DISCARD ALL|DEALLOCATE)/.test(text)) this.clear();
    });
  }

  /** Forgets everything, if the schema has changed on any connection. */
  catchUp(): void {
    if (this.#version === schemaVersion) return;
    this.#version = schemaVersion;
    this.clear();
    this.#layouts.forget();
    this.#typings.clear();
  }

  /** The statement that `request` can bind with no Parse, if there is one. */
  find(
    command: Command,
    types: readonly number[],
    request: Exchange<Prepared>,
    now: number,
  ): Prepared | undefined {
    this.catchUp();
    let found = command.prepare ? this.#cache.get(command.text) : undefined;
    if (found && !fits(found, types)) found = this.#cache.get(variantKey(command.text, types));
    if (!found || command.values.some(isLongList)) return undefined;
    // If another request's Parse is still on its way, its failure must not become this one's.
    if (found.parsedBy) return found.parsedBy === request ? found : undefined;
    if (found.unlocks === undefined) return now < found.expires ? found : undefined;
    if (this.#link.status === 'T' && found.unlocks === this.#link.unlocks) return found;
    const { parameters = [] } = found;
    const isSafe = (value: Value, at: number): boolean =>
      types[at] !== INFERRED || isCanonical(value, parameters[at] ?? INFERRED, this.#formats.inUtc);
    return now < found.expires && command.values.every(isSafe) ? found : undefined;
  }

  /** A new statement, which `request` must parse. */
  create(command: Command, types: readonly number[], request: Exchange<Prepared>, now: number): Prepared {
    const { text, values } = command;
    const mayKeep = command.prepare && isQuery(command) && !values.some(isLongList);
    const first = mayKeep ? this.#cache.get(text) : undefined;
    const key = first && !fits(first, types) ? variantKey(text, types) : text;
    // In a busy pipeline, each would replace the one before it, and none would ever be ready for use.
    const rival = first && this.#cache.get(key)?.parsedBy;
    const isOnItsWay = rival?.sent && rival.status === undefined;
    const isBrief = writes(command) && types.includes(INFERRED);
    // Through a pooler, the Close of each brief statement could miss its backend, and they would pile up.
    // One that could not take these values still serves others, and with no lock to keep, its successor would do no better.
    const isOnce =
      isBrief && this.#link.status === 'I' && request.statements.length === 0 && this.#isLive(key, now);
    const keeps = mayKeep && !isOnItsWay && !isOnce && !(isBrief && this.#link.behindPooler);
    const prepared: Prepared = {
      name: keeps ? nextName() : '',
      key,
      text,
      types,
      parameters: undefined,
      expires: now + LIFETIME,
      unlocks: isBrief ? this.#link.unlocks : undefined,
      hasEffects: !isQuery(command) || maySet(command),
      parsedBy: request,
      fields: undefined,
      columns: undefined,
      forms: undefined,
      binaryColumns: undefined,
    };
    return keeps ? this.#cache.set(key, prepared) : prepared;
  }

  /** Forgets the statements that a command, which is about to run, may make stale. */
  observe(command: Command): void {
    const { verb, words } = command;
    if (CHANGES_SCHEMA.has(verb)) schemaChanged();
    if (changesNames(command)) {
      this.clear();
      this.#changed = true;
      if (maySet(command) && verb !== 'do')
        this.#typings.context = `${command.text}\0${command.values.map(encode)}`;
      else this.#typings.clear();
    } else if (this.#changed && ENDS_TRANSACTION.has(verb)) {
      this.clear();
      this.#changed = words.includes('to');
      this.#typings.context = `${this.#typings.context.slice(0, 1000)};`;
    }
  }

  delete(prepared: Prepared): void {
    if (this.#cache.get(prepared.key)?.name === prepared.name) this.#cache.delete(prepared.key);
  }

  clear(): void {
    this.#cache.clear();
  }

  #isLive(key: string, now: number): boolean {
    const kept = this.#cache.get(key);
    return kept !== undefined && !kept.parsedBy && now < kept.expires;
  }
}

/** Whether a command may change what the names in later ones mean. */
export function changesNames(command: Command): boolean {
  return CHANGES_SCHEMA.has(command.verb) || CHANGES_SESSION.has(command.verb) || sets(command, SEARCH_PATH);
}

export function fits(prepared: Prepared, types: readonly number[]): boolean {
  if (prepared.types === types) return true;
  return prepared.types.length === types.length && prepared.types.every((type, at) => type === types[at]);
}

/** Some runtimes give no random bytes while a module loads. */
function nextName(): string {
  prefix ??= `natty_${randomBytes(9).toString('base64url')}_`;
  return prefix + (++lastName).toString(36);
}

function variantKey(text: string, types: readonly number[]): string {
  return `${types}\0${text}`;
}

function isLongList(value: Value): boolean {
  if (isScalar(value)) return false;
  return value[TAG] === 'typed'
    ? isLongList(value.value)
    : value[TAG] === 'array' && value.items.length > LONG_LIST;
}
