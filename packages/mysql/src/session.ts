import { isTyped, type Server, type TimeZone } from '@natty/core';
import type {
  Argument,
  CallReply,
  Command,
  Cursor,
  Description,
  MaybePromise,
  Reply,
  Session,
  TransactionMode,
  TransactionState,
} from 'natty-sql/driver';
import { errnoOf } from './errors.ts';
import { callRoutine } from './procedures/call.ts';
import { advise } from './statements/advice.ts';
import { Collector } from './statements/collector.ts';
import { MysqlCursor } from './statements/cursor.ts';
import { readCounters } from './statements/fate.ts';
import { Runner } from './statements/runner.ts';
import { setUp } from './statements/settings.ts';
import { Transactions } from './statements/transactions.ts';
import { isOpaque, staysInTransaction } from './statements/words.ts';
import { presentOffset } from './statements/zones.ts';
import { type Identity, killQuery, readIdentity } from './wire/cancel.ts';
import type { Channel, RawConnection } from './wire/channel.ts';
import { Link } from './wire/link.ts';
import { needsTypes, takesTypes } from './wire/versions.ts';

/** Gives a faster channel than the public one, if the connection allows it. */
export type ChannelFactory = (connection: RawConnection) => Channel | undefined;

/** What a connection of Natty's own is to be set to. */
interface Own {
  readonly collation: string | undefined;
}

const FOUND_ROWS = 2;
/** A server that has become a replica answers writes with these. */
const READ_ONLY = new Set<unknown>([1290, 1836]);

export class MysqlSession implements Session {
  readonly link: Link;
  readonly server: Server;
  /** Set by whoever lends the session out. */
  onRelease: (discard: boolean) => void = () => {};
  /** A fresh connection may reach a server that takes writes. */
  refusedWrite = false;
  /** The connection's owner may use it at any moment. */
  shared = false;
  readonly #runner: Runner;
  readonly #transactions: Transactions;
  readonly #countsMatches: boolean;
  #identity: Identity | undefined;
  #starting: Promise<void> | undefined;
  /** Counts the commands, so that a cancel can tell its own from a later one. */
  #turn = 0;

  constructor(connection: RawConnection, borrowed: boolean) {
    this.link = new Link(connection, borrowed);
    const { socketPath, host, port, database } = connection.config;
    this.server = socketPath
      ? { address: socketPath, database }
      : { address: host, port: Number(port), database };
    this.#runner = new Runner(this.link);
    this.#transactions = new Transactions(this.link);
    this.#countsMatches = (connection.config.clientFlags & FOUND_ROWS) !== 0;
  }

  get transaction(): TransactionState {
    return this.#transactions.state;
  }

  get autocommit(): boolean {
    return this.#transactions.autocommit;
  }

  get broken(): boolean {
    return this.link.broken;
  }

  get spent(): boolean {
    return this.refusedWrite || !this.autocommit;
  }

  /** Learns about the server, once. With `own`, the session is set up first. */
  start(faster: ChannelFactory, home: TimeZone | undefined, own?: Own): Promise<void> {
    this.#runner.home = home;
    this.#starting ??= this.#start(faster, own).catch((error: unknown) => {
      this.#starting = undefined;
      throw error;
    });
    return this.#starting;
  }

  refresh(): Promise<void> | undefined {
    return this.#runner.stale ? this.#alone(async () => {}) : undefined;
  }

  guard(on: boolean): void {
    this.#transactions.guard(on);
  }

  async run(command: Command, offset?: number): Promise<Reply> {
    const into = new Collector();
    await this.perform(command, into, offset);
    const reply = into.toReply(command, this.#countsMatches);
    const key = reply.lastInsertId;
    return typeof key === 'bigint' && key >= 2n ** 63n
      ? { ...reply, lastInsertId: await this.#withSign(key, command) }
      : reply;
  }

  /** Runs a command, and brings `transaction` up to date. */
  perform(command: Command, into: Collector, offset?: number): Promise<void> {
    this.#turn++;
    if (!this.shared && !this.#runner.stale) return this.#perform(command, into, offset);
    return this.#alone(async () => {
      const transactions = this.#transactions;
      transactions.checkGuard();
      let failed = true;
      try {
        await this.#perform(command, into, offset);
        failed = false;
      } finally {
        if (transactions.needsMark(command, failed)) await transactions.mark();
      }
    });
  }

  async describe(command: Command): Promise<Description> {
    const { describe } = await import('./catalog/describe.ts');
    const prepare = (one: Command): Promise<Description> => this.#runner.describe(one);
    return this.#alone(() => describe(command, prepare, this.link.mariadb)).catch((error: unknown) => {
      throw advise(error, command);
    });
  }

  mayCommit(command: Command): boolean {
    return isOpaque(command) || !staysInTransaction(command);
  }

  open(command: Command): Cursor {
    return new MysqlCursor(this, this.link, command);
  }

  call(name: readonly string[], args: readonly Argument[], prepare: boolean): Promise<CallReply> {
    const offset = presentOffset(this.#runner.home);
    const run = (command: Command): Promise<Reply> => this.run(command, offset);
    return callRoutine({ run, offset, prepare }, name, args);
  }

  begin(mode: TransactionMode): Promise<void> {
    return this.#control(() => this.#transactions.begin(mode));
  }

  commit(): Promise<void> {
    return this.#control(() => this.#transactions.commit(this.#runner.endsPlainly));
  }

  rollback(): Promise<void> {
    return this.#control(() => this.#transactions.rollback(this.#runner.endsPlainly));
  }

  async cancel(): Promise<void> {
    const turn = this.#turn;
    const isWanted = (): boolean => turn === this.#turn && this.link.running;
    if (isWanted()) await killQuery(this.link, this.#identity, isWanted);
  }

  release(discard: boolean): void {
    this.onRelease(discard);
  }

  setBusy(busy: boolean): void {
    this.link.connection.stream[busy ? 'ref' : 'unref']?.();
  }

  end(abruptly: boolean): MaybePromise<void> {
    return abruptly ? this.link.destroy() : this.link.end();
  }

  async #start(faster: ChannelFactory, own: Own | undefined): Promise<void> {
    const { link } = this;
    if (own) await setUp(link, own.collation, presentOffset(this.#runner.home));
    const [[version] = []] = await link.rows('select version() limit 1');
    link.mariadb = /mariadb/i.test(String(version));
    link.channel = faster(link.connection) ?? link.plain;
    if (link.channel === link.plain && !takesTypes(link.connection.config)) throw needsTypes();
    this.#identity = await readIdentity(link);
    await this.#runner.refresh();
    if (own && !own.collation) this.#runner.markDefaultCollation();
  }

  /** Runs `work` once all that the owner has queued is answered and accounted for, with nothing of theirs between. */
  #alone<T>(work: () => Promise<T>): Promise<T> {
    const checked = async (): Promise<T> => {
      if (this.#runner.stale) await this.#transactions.checkWith(() => this.#runner.refresh());
      return work();
    };
    return this.shared ? this.link.exclusively(checked) : checked();
  }

  #control(work: () => Promise<void>): Promise<void> {
    return this.shared ? this.#alone(work) : work();
  }

  async #perform(command: Command, into: Collector, offset: number | undefined): Promise<void> {
    const transactions = this.#transactions;
    const wasOpen = transactions.isOpen;
    const before = wasOpen && isOpaque(command) ? await readCounters(this.link) : undefined;
    if (wasOpen) transactions.starting();
    try {
      await this.#runner.run(command, into, offset);
    } catch (error) {
      this.refusedWrite ||= READ_ONLY.has(errnoOf(error));
      await transactions.afterFailure(command, error, wasOpen, before);
      if (transactions.isOpen !== wasOpen || !this.#runner.triesAgain(error, command, into))
        throw advise(error, command);
      return this.#perform(command, into, offset);
    }
    if (before) await transactions.compare(before);
    if (command.verb === 'rollback') await transactions.checkRollback(into);
  }

  /** The server sends a negative key as a large one. A key is large if it was given so, or was generated. */
  async #withSign(key: bigint, { values, words }: Command): Promise<bigint | undefined> {
    const digits = String(key);
    if (
      words.includes(digits) ||
      values.some((value) => String(isTyped(value) ? value.value : value) === digits)
    )
      return key;
    const [[generated] = []] = await this.link.rows('select last_insert_id() limit 1').catch(() => []);
    return String(generated) === digits ? key : undefined;
  }
}
