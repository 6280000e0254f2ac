import type {
  Argument,
  CallReply,
  Command,
  Cursor,
  MaybePromise,
  Reply,
  Session,
  TransactionMode,
  TransactionState,
} from 'natty-sql/driver';
import { errnoOf } from './errors.ts';
import { callRoutine } from './procedures/call.ts';
import { Collector } from './statements/collector.ts';
import { MysqlCursor } from './statements/cursor.ts';
import { Runner } from './statements/runner.ts';
import { Transactions } from './statements/transactions.ts';
import { isOpaque, staysInTransaction } from './statements/words.ts';
import { type Identity, killQuery, readIdentity } from './wire/cancel.ts';
import type { Channel, RawConnection } from './wire/channel.ts';
import { Link } from './wire/link.ts';

/** Gives a faster channel than the public one, if the connection allows it. */
export type ChannelFactory = (connection: RawConnection) => Channel | undefined;

const FOUND_ROWS = 2;
/** A server that has become a replica answers writes with these. */
const READ_ONLY = new Set<unknown>([1290, 1836]);

export class MysqlSession implements Session {
  readonly link: Link;
  /** Set by whoever lends the session out. */
  onRelease: (discard: boolean) => void = () => {};
  /** A fresh connection may reach a server that takes writes. */
  refusedWrite = false;
  readonly #runner: Runner;
  readonly #transactions: Transactions;
  readonly #countsMatches: boolean;
  #identity: Identity | undefined;
  #starting: Promise<void> | undefined;
  /** Counts the commands, so that a cancel can tell its own from a later one. */
  #turn = 0;

  constructor(connection: RawConnection, borrowed: boolean) {
    this.link = new Link(connection, borrowed);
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

  /** Learns about the server, once. `setUp` is run first. */
  start(faster: ChannelFactory, setUp?: string): Promise<void> {
    this.#starting ??= this.#start(faster, setUp).catch((error: unknown) => {
      this.#starting = undefined;
      throw error;
    });
    return this.#starting;
  }

  refresh(): Promise<void> | undefined {
    return this.#runner.stale ? this.#transactions.checkWith(() => this.#runner.refresh()) : undefined;
  }

  async run(command: Command): Promise<Reply> {
    return (await this.perform(command, new Collector())).toReply(command, this.#countsMatches);
  }

  /** Runs a command, and brings `transaction` up to date. */
  async perform(command: Command, into: Collector): Promise<Collector> {
    const transactions = this.#transactions;
    this.#turn++;
    if (this.#runner.stale) await this.refresh();
    const wasOpen = transactions.isOpen;
    const before = wasOpen && isOpaque(command) ? await transactions.readCounters() : undefined;
    if (wasOpen) transactions.starting();
    try {
      await this.#runner.run(command, into);
    } catch (error) {
      this.refusedWrite ||= READ_ONLY.has(errnoOf(error));
      await transactions.afterFailure(command, error, wasOpen, before);
      throw error;
    }
    if (before) await transactions.compare(before);
    if (command.verb === 'rollback') await transactions.checkRollback(into);
    return into;
  }

  mayCommit(command: Command): boolean {
    return isOpaque(command) || !staysInTransaction(command);
  }

  open(command: Command): Cursor {
    return new MysqlCursor(this, this.link, command);
  }

  call(name: readonly string[], args: readonly Argument[], prepare: boolean): Promise<CallReply> {
    return callRoutine((command) => this.run(command), name, args, prepare);
  }

  begin(mode: TransactionMode): Promise<void> {
    return this.#transactions.begin(mode);
  }

  async commit(): Promise<void> {
    if (this.link.touched) await this.refresh();
    await this.#transactions.commit();
  }

  rollback(): Promise<void> {
    return this.#transactions.rollback();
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

  async #start(faster: ChannelFactory, setUp: string | undefined): Promise<void> {
    const { link } = this;
    if (setUp) await link.own(setUp);
    const [[version] = []] = await link.rows('select version() limit 1');
    link.mariadb = /mariadb/i.test(String(version));
    link.channel = faster(link.connection) ?? link.plain;
    this.#identity = await readIdentity(link);
    await this.#runner.refresh();
  }
}
