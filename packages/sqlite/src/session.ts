import { setTimeout as sleep } from 'node:timers/promises';
import { ownCommand } from '@natty/core';
import type { Database } from 'better-sqlite3';
import type {
  Command,
  Cursor,
  Description,
  MaybePromise,
  Reply,
  Session,
  TransactionMode,
  TransactionState,
} from 'natty-sql/driver';
import { isBusy, translateError } from './errors.ts';
import { SqliteCursor } from './statements/cursor.ts';
import { Runner } from './statements/runner.ts';

/** The longest pause between two tries at a lock. Short, since a busy writer leaves only brief gaps. */
const LONGEST_PAUSE = 8;

/** A statement with one of these verbs can end a transaction only by failing. */
const DATA_VERBS = new Set(['select', 'insert', 'update', 'delete']);

const control = (text: string): Command => ownCommand(text, [], true);
// A deferred transaction that reads and then writes can fail at once; an immediate one waits its turn.
const BEGIN = control('begin immediate');
const BEGIN_READ = control('begin');
const COMMIT = control('commit');
const ROLLBACK = control('rollback');

export class SqliteSession implements Session {
  readonly #runner: Runner;
  readonly #database: Database;
  /** How long to wait for a lock. A borrowed database has none, and waits by its own setting. */
  readonly #lockTimeout: number | undefined;
  /** Each look at the driver's flags is a native call, so they are kept here where nobody else can change them. */
  #open = true;
  #inTransaction = false;
  #rolledBack = false;
  #queryOnly = false;
  /** Counts the calls that were given up, so that none of them goes on waiting for its lock. */
  #abandoned = 0;

  constructor(database: Database, lockTimeout: number | undefined) {
    this.#database = database;
    this.#lockTimeout = lockTimeout;
    this.#runner = new Runner(database, lockTimeout === undefined);
  }

  get transaction(): TransactionState {
    if (this.#lockTimeout === undefined ? this.#database.inTransaction : this.#inTransaction) return 'open';
    return this.#rolledBack ? 'rolledBack' : 'none';
  }

  get broken(): boolean {
    return !(this.#lockTimeout === undefined ? this.#database.open : this.#open);
  }

  run(command: Command): MaybePromise<Reply> {
    return this.step(() => this.perform(command));
  }

  /** Runs a command once. It belongs inside a `step`. */
  perform(command: Command): Reply {
    const reply = this.#runner.run(command);
    if (!DATA_VERBS.has(command.verb)) this.#inTransaction = this.#database.inTransaction;
    return reply;
  }

  async describe(command: Command): Promise<Description> {
    const { describe } = await import('./catalog/describe.ts');
    return this.step(() => describe(this.#database, command));
  }

  open(command: Command): Cursor {
    return new SqliteCursor(this, this.#database, command);
  }

  async begin({ readOnly }: TransactionMode): Promise<void> {
    // SQLite is always serializable, which meets every isolation level.
    await this.run(readOnly ? BEGIN_READ : BEGIN);
    if (readOnly)
      await this.step(() => this.#setQueryOnly(!this.#database.pragma('query_only', { simple: true })));
  }

  async commit(): Promise<void> {
    await this.run(COMMIT);
    this.#setQueryOnly(false);
  }

  async rollback(): Promise<void> {
    if (this.#database.inTransaction) await this.run(ROLLBACK);
    this.#setQueryOnly(false);
  }

  /** A statement cannot be interrupted, but a wait for a lock can. */
  cancel(): void {
    this.#abandoned++;
  }

  release(discard: boolean): void {
    if (discard) this.#abandoned++;
    // An in-memory database would be lost with its connection, so it is put in order instead.
    if (!discard || this.#lockTimeout === undefined || this.broken) return;
    if (this.#database.inTransaction) this.#database.exec('rollback');
    this.#inTransaction = false;
    this.#runner.forgetSchema();
    this.#database.exec('pragma foreign_keys = on; pragma writable_schema = reset');
    this.#setQueryOnly(false);
  }

  close(): void {
    this.#open = this.#inTransaction = false;
    this.#database.close();
  }

  /** Calls the driver, and again later for as long as another connection's lock is in the way. */
  step<T>(action: () => T, mayRetry = true): MaybePromise<T> {
    const wasInTransaction = this.transaction === 'open';
    this.#rolledBack = false;
    try {
      return action();
    } catch (error) {
      this.#inTransaction = this.#database.inTransaction;
      this.#rolledBack = wasInTransaction && !this.#inTransaction;
      if (this.#rolledBack) this.#runner.forgetSchema();
      if (mayRetry && this.#lockTimeout && isBusy(error) && !this.#rolledBack)
        return this.#retry(action, this.#lockTimeout);
      throw translateError(error);
    }
  }

  async #retry<T>(action: () => T, timeout: number): Promise<T> {
    const end = performance.now() + timeout;
    const abandoned = this.#abandoned;
    for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      await sleep(Math.random() * pause);
      if (this.#abandoned !== abandoned) throw translateError(new Error('the wait for a lock was cancelled'));
      try {
        return this.step(action, false) as T;
      } catch (error) {
        if (!isBusy((error as Error).cause ?? {}) || this.#rolledBack || performance.now() >= end)
          throw error;
      }
    }
  }

  #setQueryOnly(on: boolean): void {
    if (on !== this.#queryOnly) this.#database.exec(`pragma query_only = ${on}`);
    this.#queryOnly = on;
  }
}
