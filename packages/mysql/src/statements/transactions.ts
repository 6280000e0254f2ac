import { ownCommand } from '@natty/core';
import { DatabaseError, UsageError } from 'natty-sql';
import type { Command, TransactionMode, TransactionState } from 'natty-sql/driver';
import { errnoOf } from '../errors.ts';
import type { Link } from '../wire/link.ts';
import { Status } from '../wire/protocol.ts';
import type { RawResult } from '../wire/result.ts';
import { isOpaque, staysInTransaction } from './words.ts';

// Without these words, the server's completion_type could open another transaction or close the connection.
const COMMIT = ownCommand('commit and no chain no release');
const ROLLBACK = 'rollback and no chain no release';
const INCOMPLETE_ROLLBACK = 1196;
/** A changed snapshot, a lock timeout, a full lock table, a deadlock, a conflict in a replication group. */
const ROLLS_BACK = new Set<unknown>([1020, 1205, 1206, 1213, 3101]);
const READ_COUNTERS =
  "show session status where variable_name regexp '^(Handler_rollback|Com_(rollback$|begin|commit|create_|alter_|" +
  "drop_|rename_|truncate|lock_tables|grant|revoke|flush|analyze|optimize|repair))' " +
  "and variable_name not like '%temporary%'";

const COUNTERS: Record<string, keyof Counters> = {
  Com_rollback: 'rollbacks',
  Handler_rollback: 'undone',
  Com_commit: 'commits',
  Com_begin: 'commits',
};

/** How many statements of each sort the session has run. START TRANSACTION commits too, and most DDL does. */
export interface Counters {
  readonly rollbacks: number;
  /** Rollbacks in an engine. It alone shows a deadlock that a procedure's handler has swallowed. */
  readonly undone: number;
  readonly commits: number;
  readonly ddl: number;
}

/** Starts and ends one connection's transactions, and works out what became of one that ended by itself. */
export class Transactions {
  readonly #link: Link;
  #rolledBack = false;
  /** Natty began one, and has not ended it. */
  #began = false;
  /** A procedure ended that one and opened another, which is fit only to be rolled back. */
  #replaced = false;

  constructor(link: Link) {
    this.#link = link;
  }

  get isOpen(): boolean {
    return (this.#link.connection.serverStatus & Status.IN_TRANSACTION) !== 0;
  }

  get autocommit(): boolean {
    return (this.#link.connection.serverStatus & Status.AUTOCOMMIT) !== 0;
  }

  get state(): TransactionState {
    return this.isOpen && !this.#replaced ? 'open' : this.#rolledBack ? 'rolledBack' : 'none';
  }

  async begin({ isolation, readOnly }: TransactionMode): Promise<void> {
    if (isolation === 'snapshot') {
      throw new UsageError(
        'UNSUPPORTED',
        "MySQL has no snapshot isolation. Use 'repeatable read' or 'serializable'.",
      );
    }
    this.#rolledBack = false;
    // Without SESSION, the level holds for the next transaction alone.
    if (isolation) await this.#link.own(`set transaction isolation level ${isolation}`);
    await this.#control(readOnly ? 'start transaction read only' : 'start transaction');
    this.#began = true;
  }

  async commit(): Promise<void> {
    if (this.state !== 'open') throw aborted();
    this.#began = false;
    try {
      await this.#control(COMMIT.text);
    } catch (error) {
      await this.afterFailure(COMMIT, error, true);
      throw error;
    }
  }

  /** It is sent even with no transaction open, since it also drops an isolation level that was set for one. */
  async rollback(): Promise<void> {
    this.#began = false;
    this.#replaced = false;
    this.#rolledBack = false;
    await this.checkRollback(await this.#control(ROLLBACK));
  }

  async checkRollback({ last }: RawResult): Promise<void> {
    if (!last?.warnings || !(await this.#conditions()).includes(INCOMPLETE_ROLLBACK)) return;
    throw new DatabaseError(
      'TRANSACTION_ABORTED',
      'the rollback could not undo writes to a table whose engine has no transactions, such as MyISAM.',
      { committed: true },
    );
  }

  /** Runs `refresh`, which shows whether a failed statement of the connection's owner ended the transaction. */
  async checkWith(refresh: () => Promise<void>): Promise<void> {
    // They are read first, since any other statement clears them on MySQL.
    const codes = this.#began && this.isOpen && this.#link.touched ? await this.#conditions() : undefined;
    await refresh();
    if (!codes || this.isOpen) return;
    this.#rolledBack = codes.some((code) => ROLLS_BACK.has(code)) && !codes.includes(INCOMPLETE_ROLLBACK);
    throw aborted();
  }

  async readCounters(): Promise<Counters> {
    const counters = { rollbacks: 0, undone: 0, commits: 0, ddl: 0 };
    for (const [name, count] of await this.#link.rows(READ_COUNTERS))
      counters[COUNTERS[String(name)] ?? 'ddl'] += Number(String(count));
    return counters;
  }

  /** Forgets how an earlier transaction ended. */
  starting(): void {
    this.#rolledBack &&= this.#replaced;
  }

  /** After a statement that runs others, only the counters show what they did to the transaction. */
  async compare(before: Counters, errno?: number): Promise<void> {
    const { rollbacks, undone, commits, ddl } = await this.readCounters();
    const [rolledBack, committed] = [rollbacks > before.rollbacks, commits > before.commits];
    if (this.isOpen) {
      this.#replaced ||= this.#began && (rolledBack || committed);
      this.#rolledBack = this.#replaced && !committed;
    } else {
      const wasUndone = rolledBack || undone > before.undone || ROLLS_BACK.has(errno);
      this.#rolledBack = wasUndone && !committed && ddl === before.ddl;
    }
  }

  /** An error carries no status, so the server is asked for one wherever it may have changed. */
  async afterFailure(command: Command, error: unknown, wasOpen: boolean, before?: Counters): Promise<void> {
    const errno = errnoOf(error);
    if (this.#link.broken || errno === undefined) return;
    if (!wasOpen && this.autocommit && !isOpaque(command)) return;
    try {
      const codes = await this.#conditions();
      if (!wasOpen || codes.includes(INCOMPLETE_ROLLBACK)) return;
      if (before) await this.compare(before, errno);
      else this.#rolledBack = !this.isOpen && staysInTransaction(command);
    } catch {
      this.#link.abandon();
    }
  }

  /** The numbers of the last statement's errors and warnings. */
  async #conditions(): Promise<unknown[]> {
    return (await this.#link.rows('show warnings')).map(([, code]) => code);
  }

  #control(text: string): Promise<RawResult> {
    return this.#link.own(text, this.#link.channel);
  }
}

function aborted(): DatabaseError {
  return new DatabaseError(
    'TRANSACTION_ABORTED',
    'the transaction has been ended on the server by an earlier statement.',
  );
}
