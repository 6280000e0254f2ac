import { ignore, ownCommand, type Step, tell } from '@natty/core';
import { NattyError } from 'natty-sql';
import {
  type Argument,
  type CallReply,
  type Command,
  type Cursor,
  connectionLost,
  type Description,
  type Reply,
  type Session,
  type TransactionMode,
  type TransactionState,
} from 'natty-sql/driver';
import type { Client, ClientConfig } from 'pg';
import { copyMisread } from './errors.ts';
import { callRoutine } from './procedures/call.ts';
import { Signatures } from './procedures/signatures.ts';
import { changesNames } from './statements/cache.ts';
import { PostgresCursor } from './statements/cursor.ts';
import { describe } from './statements/describe.ts';
import { runIf, runReads } from './statements/one-trip.ts';
import { Runner } from './statements/runner.ts';
import { BEGIN, beginFor, COMMIT, isQuery, ROLLBACK } from './statements/words.ts';
import { sendCancel } from './wire/cancel.ts';
import { type CopySource, chunksOf, copyIn } from './wire/copy-in.ts';
import { Exchange } from './wire/exchange.ts';
import { Guard } from './wire/guard.ts';
import { Link } from './wire/link.ts';
import { SYNC } from './wire/requests.ts';

const INSERT = ownCommand('insert');

export type OnMessage = ((message: { text: string }) => unknown) | undefined;

export class PostgresSession implements Session {
  readonly link: Link;
  readonly server: Session['server'];
  readonly #runner: Runner;
  readonly #signatures = new Signatures();
  /** The forms of BEGIN that the server has accepted. A standby refuses some, and then no callback should start. */
  readonly #begins = new Set([BEGIN.text]);
  #onMessage: OnMessage;
  #createSocket: ClientConfig['stream'];
  #giveBack: ((discard: boolean) => void) | undefined;

  constructor(client: Client) {
    this.link = new Link(client);
    this.server = { address: client.host, port: client.port, database: client.database };
    this.#runner = new Runner(this.link);
    this.link.on('notice', ({ message }: { message: string }) => {
      if (this.link.running) tell(this.#onMessage, { text: message });
    });
  }

  get transaction(): TransactionState {
    const { status, rolledBack, guard } = this.link;
    if (guard?.fate) return guard.fate;
    if (this.#runner.holdsBegin) return 'open';
    if (status === 'I') return rolledBack ? 'rolledBack' : 'none';
    return status === 'T' ? 'open' : 'doomed';
  }

  get broken(): boolean {
    return this.link.lost !== undefined;
  }

  get lostBy(): unknown {
    return this.link.lost?.cause;
  }

  /** Starts a period of use, which `release` ends. */
  lease(
    onMessage: OnMessage,
    createSocket: ClientConfig['stream'],
    giveBack: ((discard: boolean) => void) | undefined,
  ): void {
    this.#onMessage = onMessage;
    this.#createSocket = createSocket;
    this.#giveBack = giveBack;
    // The call in flight reports a dead socket. Unheard, the client's own event would end the process.
    this.link.client.off('error', ignore).on('error', ignore);
  }

  release(discard: boolean): void {
    const giveBack = this.#giveBack;
    this.#giveBack = undefined;
    giveBack?.(discard || this.broken);
    // After a fatal error, that event is still to come.
    if (!this.broken) this.link.client.off('error', ignore);
  }

  /** An empty request waits its turn behind the owner's queries, and ends with the status after them. */
  refresh(): Promise<void> {
    return new Promise((resolve, reject) => {
      const exchange = new Exchange(({ status, lostBy }) =>
        status ? resolve() : reject(connectionLost(lostBy)),
      );
      exchange.bytes = SYNC;
      exchange.tidies = true;
      this.link.send(exchange);
    });
  }

  guard(on: boolean): void {
    this.link.guard = on ? new Guard(this.link.status) : undefined;
  }

  describe(command: Command): Promise<Description> {
    return describe(this.link, this.#runner, command);
  }

  run(command: Command): Promise<Reply> {
    return command.data === undefined ? this.#runner.run(command) : this.#runCopy(command, command.data);
  }

  /** Runs a `COPY … FROM STDIN`, and gives the number of rows. */
  async copyIn(text: string, source: CopySource): Promise<number> {
    const flushing = this.#runner.flush();
    if (flushing) await flushing;
    return copyIn(this.link, text, source);
  }

  /** Within a transaction, runs a COPY under the settings that an INSERT gets. */
  async load(text: string, rows: Uint8Array): Promise<number> {
    const { formats } = this.#runner;
    if (formats.isNeededBy(INSERT)) await this.#runner.readFormats();
    // With no verb, they do not get the same commands around themselves.
    const around = formats.around([INSERT])?.map((command) => ({ ...command, verb: '' }));
    if (around?.[0]) await this.run(around[0]);
    const count = await this.copyIn(text, rows);
    if (around?.[1]) await this.run(around[1]);
    return count;
  }

  runReads(commands: readonly Command[]): Promise<Reply[]> {
    return runReads(this.link, this.#runner, commands);
  }

  defer(step: Step): boolean {
    const command = step.kind === 'begin' ? beginFor(step.mode) : step.command;
    const isSure = step.kind === 'begin' ? this.#begins.has(command.text) : this.transaction === 'open';
    if (!isSure || this.broken || this.link.ownership === 'shared') return false;
    const { held } = this.#runner;
    const isUnused = step.kind === 'release' && held.at(-1)?.verb === 'savepoint';
    this.#runner.held = isUnused ? held.slice(0, -1) : [...held, command];
    return true;
  }

  runAll(commands: readonly Command[]): Promise<Reply[]> {
    if (this.link.status !== 'I' || this.#runner.holdsBegin) return this.#runInParts(commands);
    const isAtomic = commands.every(isQuery) && this.#endOfPart(commands, 0) === commands.length;
    return isAtomic ? this.#runner.runAll(commands) : this.#guarded(() => this.#runInBlock(commands));
  }

  open(command: Command): Cursor {
    return new PostgresCursor(this.link, this.#runner, command);
  }

  call(name: readonly string[], args: readonly Argument[], prepare: boolean): Promise<CallReply> {
    return callRoutine(
      {
        session: this,
        signatures: this.#signatures,
        guarded: (work) => this.#guarded(work),
        runIf: (check, command) => runIf(this.link, this.#runner, check, command),
      },
      name,
      args,
      prepare,
    );
  }

  async begin(mode: TransactionMode): Promise<void> {
    const begin = beginFor(mode);
    await this.run(begin);
    this.#begins.add(begin.text);
    // The owner of a client may run statements of its own in the transaction.
    if (this.link.ownership !== 'shared') this.#runner.opener = [begin];
  }

  async commit(): Promise<void> {
    if (this.#dropHeld()) await this.run(COMMIT);
  }

  async rollback(): Promise<void> {
    const isOpen = (): boolean => this.transaction === 'open' || this.transaction === 'doomed';
    if (!this.#dropHeld() || !isOpen()) return;
    try {
      await this.run(ROLLBACK);
    } catch (error) {
      // The client's owner may have come first.
      if (this.broken || isOpen()) throw error;
    }
  }

  async cancel(): Promise<void> {
    const { link } = this;
    if (!link.running) return link.withdraw();
    // Whatever is sent next, by the client's owner too, is held back until the request cannot hit it.
    link.socket.cork();
    try {
      await sendCancel(link.client, this.#createSocket);
    } finally {
      link.socket.uncork();
    }
  }

  async #runCopy(command: Command, rows: string): Promise<Reply> {
    const { formats } = this.#runner;
    if (formats.isNeededBy(command)) await this.#runner.readFormats();
    if (formats.misreads(command)) throw copyMisread();
    return { sets: [], rowsAffected: await this.copyIn(command.text, chunksOf(rows)) };
  }

  /** The end of a transaction ends its savepoints too. Gives whether the server knows of the transaction. */
  #dropHeld(): boolean {
    const { holdsBegin } = this.#runner;
    this.#runner.held = [];
    return !holdsBegin;
  }

  /** For a transaction that the adapter opens itself, which must not be mixed up with one of the owner's. */
  async #guarded<T>(work: () => Promise<T>): Promise<T> {
    if (this.link.ownership !== 'shared' || this.link.guard) return work();
    this.guard(true);
    try {
      return await work();
    } finally {
      this.guard(false);
    }
  }

  /** The server can be asked about a command only once those that create or change its tables have run. */
  #endOfPart(commands: readonly Command[], from: number): number {
    let hasChanged = false;
    for (let at = from; at < commands.length; at++) {
      const command = commands[at] as Command;
      if (hasChanged && this.#runner.typings.isOpen(command)) return at;
      if (command.text !== commands[at - 1]?.text) hasChanged ||= changesNames(command);
    }
    return commands.length;
  }

  async #runInParts(commands: readonly Command[]): Promise<Reply[]> {
    let replies: Reply[] = [];
    try {
      for (let from = 0; from < commands.length; from = replies.length)
        replies = replies.concat(
          await this.#runner.runAll(commands.slice(from, this.#endOfPart(commands, from))),
        );
    } catch (error) {
      if (error instanceof NattyError && error.index !== undefined) error.index += replies.length;
      throw error;
    }
    return replies;
  }

  /** Outside a transaction block, a procedure or a statement such as VACUUM could commit part of a batch. */
  async #runInBlock(commands: readonly Command[]): Promise<Reply[]> {
    try {
      return (await this.#runInParts([BEGIN, ...commands, COMMIT])).slice(1, -1);
    } catch (error) {
      if (error instanceof NattyError && error.index !== undefined) {
        if (error.index > commands.length) delete error.index;
        else error.index = Math.max(0, error.index - 1);
      }
      await this.rollback().catch(ignore);
      throw error;
    }
  }
}
