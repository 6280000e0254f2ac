import { hasStar, ownCommand, strayPlaceholder } from '@natty/core';
import type { Command, Value } from 'natty-sql/driver';
import { errnoOf } from '../errors.ts';
import { isStaged, LONG_LIST, stage } from '../values/lists.ts';
import { checkSize, encode, isInstant } from '../values/parameters.ts';
import type { Channel, Prepared } from '../wire/channel.ts';
import type { Link } from '../wire/link.ts';
import type { Bound } from '../wire/protocol.ts';
import { Status, Type } from '../wire/protocol.ts';
import { Entry, StatementCache } from './cache.ts';
import { Collector } from './collector.ts';
import {
  type Overrides,
  overriding,
  readRangeLimits,
  readSettings,
  type Settings,
  STRICT,
  UTC,
  UTF8,
} from './settings.ts';
import { changesSettings, checkCommand, hasVariable, isOpaque, needsPreparing, WRITES } from './words.ts';

const [UNKNOWN_STATEMENT, CANNOT_PREPARE, TOO_MANY_STATEMENTS, NEEDS_REPREPARE] = [1243, 1295, 1461, 1615];

/** Runs commands on one connection, exactly whatever its session has been set to. */
export class Runner {
  readonly #link: Link;
  readonly #cache = new StatementCache();
  #settings: Settings | undefined;
  #changed = true;
  #rangeLimits: Overrides | undefined;
  /** Staged lists share their variables, so pipelined statements that have them take turns. */
  #staging: Promise<unknown> = Promise.resolve();

  constructor(link: Link) {
    this.#link = link;
  }

  /** Whether `refresh` must come before the next `run`. */
  get stale(): boolean {
    return this.#changed || this.#link.touched;
  }

  async refresh(): Promise<void> {
    const settings = await readSettings(this.#link);
    // A statement keeps the database and the SQL mode that it was prepared under.
    if (settings.context !== this.#settings?.context) this.#cache.clear();
    this.#settings = settings;
    this.#changed = false;
  }

  run(command: Command, into: Collector): Promise<Collector> {
    if (!command.values.some(isStaged)) return this.#run(command, command.values, into);
    const running = this.#staging.then(() => this.#runStaged(command, into));
    this.#staging = running.then(
      () => {},
      () => {},
    );
    return running;
  }

  async #runStaged(command: Command, into: Collector): Promise<Collector> {
    const { batches, clear } = stage(command.values);
    try {
      for (const { text, values } of batches)
        await this.#run(ownCommand(text, values), values, new Collector());
      const direct = command.values.filter((value) => !isStaged(value));
      return await this.#run({ ...command, prepare: false }, direct, into);
    } finally {
      await this.#link.own(clear).catch(() => {});
    }
  }

  async #run(
    command: Command,
    given: readonly Value[],
    into: Collector,
    isRetry = false,
  ): Promise<Collector> {
    const values = given.map(encode);
    checkSize(values, (this.#settings as Settings).maxPacket);
    if (command.values.length > LONG_LIST || given !== command.values)
      this.#rangeLimits ??= await readRangeLimits(this.#link);
    const cached = command.prepare ? this.#cache.take(command.text, values) : undefined;
    const entry = cached ?? this.#prepare(command, values);
    if (!entry) return this.#send(command, this.#link.plain, command.text, values, into, false);
    try {
      const prepared = entry.prepared ?? (await (entry.preparing as Promise<Prepared>));
      if (prepared.parameterCount !== values.length)
        throw strayPlaceholder(undefined, ' Keep values out of comments that the server skips.');
      if (!cached) this.#describe(command, entry, prepared);
      await this.#send(
        command,
        entry.channel,
        prepared,
        values,
        into,
        entry.timed || returnsInstants(prepared),
      );
      if (into.isLocalTime)
        entry.timed = into.sets.some(({ columns }) => columns.some(({ kind }) => kind === 'timestamp'));
      return into;
    } catch (error) {
      if (!entry.prepared) this.#cache.delete(entry);
      if (!entry.prepared && errnoOf(error) === CANNOT_PREPARE && values.length === 0)
        return await this.#send(command, this.#link.plain, command.text, values, into, true);
      if (isRetry || !isCuredByPreparing(error, command, entry)) throw error;
      this.#cache.clear();
      return await this.#run(command, given, into, true);
    } finally {
      entry.release();
    }
  }

  #prepare(command: Command, values: readonly Bound[]): Entry | undefined {
    const link = this.#link;
    const { text, prepare } = command;
    const { utf8, maxPacket } = this.#settings as Settings;
    checkCommand(command);
    checkSize([text], maxPacket);
    if (!needsPreparing(command)) return undefined;
    const channel = changesSettings(command) ? link.plain : link.channel;
    const send = (): Promise<Prepared> => link.prepare(channel, text);
    const entry = new Entry(link, channel, utf8 ? send() : overriding(link, channel, UTF8, send));
    if (prepare && !hasVariable(command)) this.#cache.add(text, values, entry);
    return entry;
  }

  #describe(command: Command, entry: Entry, prepared: Prepared): void {
    // The server does not describe every RETURNING clause in advance.
    entry.timed = !prepared.layout && command.words.includes('returning');
    // A timestamp column that `*` gains later would be read in the wrong zone.
    if (!this.#settings?.utc && !returnsInstants(prepared) && hasStar(command)) this.#cache.delete(entry);
  }

  async #send(
    command: Command,
    channel: Channel,
    statement: string | Prepared,
    values: readonly Bound[],
    into: Collector,
    timed: boolean,
  ): Promise<Collector> {
    const link = this.#link;
    const changes = changesSettings(command);
    const overrides = changes ? undefined : this.#overridesFor(command, timed);
    into.isLocalTime = !this.#settings?.utc && overrides?.time_zone === undefined;
    const send = (): Promise<Collector> => link.send(channel, statement, values, into);
    try {
      return await (overrides ? overriding(link, channel, overrides, send) : send());
    } finally {
      // A procedure that fails has no last status to tell what it set.
      const flagged = isOpaque(command) && (into.last?.status ?? Status.STATE_CHANGED) & Status.STATE_CHANGED;
      if (changes || flagged || command.verb === 'execute') this.#changed = true;
    }
  }

  #overridesFor(command: Command, timed: boolean): Overrides | undefined {
    const { utc, utf8, strict } = this.#settings as Settings;
    const { values, verb } = command;
    const hasLongList = (values.length > LONG_LIST && verb !== 'insert') || values.some(isStaged);
    if (utc && utf8 && strict && !hasLongList) return undefined;
    const overrides = {
      ...(!utc && (timed || isOpaque(command) || values.some(isInstant)) && UTC),
      ...(!strict && ((WRITES.has(verb) && values.length > 0) || verb === 'call') && STRICT),
      ...(!utf8 && UTF8),
      ...(hasLongList && this.#rangeLimits),
    };
    return Object.keys(overrides).length > 0 ? overrides : undefined;
  }
}

function returnsInstants({ layout }: Prepared): boolean {
  return layout?.fields.some(({ type }) => type === Type.TIMESTAMP || type === Type.DATETIME) ?? false;
}

/** Whether the statement has not run at all, and a fresh one may. Inside a procedure, the same errors come midway. */
function isCuredByPreparing(error: unknown, command: Command, { prepared }: Entry): boolean {
  const errno = errnoOf(error);
  if (errno === UNKNOWN_STATEMENT) return /mysqld?_stmt_/.test((error as Error).message);
  if (errno === TOO_MANY_STATEMENTS) return !prepared || !isOpaque(command);
  return errno === NEEDS_REPREPARE && !isOpaque(command);
}
