import type { Database } from 'better-sqlite3';
import type { Column, Command, Cursor, MaybePromise, Reply, ResultSet } from 'natty-sql/driver';
import { declaredIntegers, narrowIntegers, toColumn } from '../values/columns.ts';
import { encode } from '../values/parameters.ts';

const CHUNK = 256;

/** What a cursor needs of its session. */
interface Stepper {
  step<T>(action: () => T, mayRetry?: boolean): MaybePromise<T>;
  perform(command: Command): Reply;
}

/** Steps a statement a chunk at a time. */
export class SqliteCursor implements Cursor {
  readonly shared = true;
  readonly #session: Stepper;
  readonly #database: Database;
  readonly #command: Command;
  #rows: Iterator<unknown[]> | undefined;
  #columns: readonly Column[] = [];

  constructor(session: Stepper, database: Database, command: Command) {
    this.#session = session;
    this.#database = database;
    this.#command = command;
  }

  async read(): Promise<ResultSet | undefined> {
    if (!this.#rows) return this.#start();
    // Without this, a consumer that never waits for I/O would keep timers and other requests from running.
    await new Promise(setImmediate);
    return this.#session.step(() => this.#chunk([]), false);
  }

  close(): void {
    this.#rows?.return?.();
  }

  #start(): MaybePromise<ResultSet | undefined> {
    const command = this.#command;
    return this.#session.step(() => {
      // A cached statement could not serve another caller while this one is under way.
      const statement = this.#database.prepare<unknown[], unknown[]>(command.text);
      if (!statement.reader || !statement.readonly) {
        // A write that is left half stepped would hold back every later commit on this connection.
        const [set] = this.#session.perform(command).sets;
        this.#rows = [].values();
        return set;
      }
      const rows = statement.raw(true).safeIntegers(true).iterate(command.values.map(encode));
      const first = rows.next();
      this.#rows = rows;
      this.#columns = statement.columns().map(toColumn);
      return first.done ? undefined : this.#chunk([first.value]);
    });
  }

  #chunk(rows: unknown[][]): ResultSet | undefined {
    while (rows.length < CHUNK) {
      const next = (this.#rows as Iterator<unknown[]>).next();
      if (next.done) break;
      rows.push(next.value);
    }
    narrowIntegers(rows, declaredIntegers(this.#columns));
    return rows.length > 0 ? { columns: this.#columns, rows } : undefined;
  }
}
