import { setImmediate } from 'node:timers/promises';
import type { Column, Command, Cursor, MaybePromise, Reply, ResultSet } from 'natty-sql/driver';
import { declaredIntegers, narrowIntegers } from '../values/columns.ts';
import type { Runner } from './runner.ts';

/** Taken once, since a test's fake timers would never fire it. */
const nextTurn = setImmediate;
const CHUNK = 256;

/** What a cursor needs of its session. */
interface Stepper {
  step<T>(action: () => T, mayRetry?: boolean): MaybePromise<T>;
  perform(command: Command): Reply;
  iterate: Runner['iterate'];
}

/** Steps a statement a chunk at a time. */
export class SqliteCursor implements Cursor {
  readonly shared = true;
  readonly #session: Stepper;
  readonly #command: Command;
  #rows: Iterator<unknown[]> | undefined;
  #columns: readonly Column[] = [];

  constructor(session: Stepper, command: Command) {
    this.#session = session;
    this.#command = command;
  }

  async read(): Promise<ResultSet | undefined> {
    if (!this.#rows) return this.#start();
    // Without this, a consumer that never waits for I/O would keep timers and other requests from running.
    await nextTurn();
    return this.#session.step(() => this.#chunk([]), false);
  }

  close(): void {
    this.#rows?.return?.();
  }

  #start(): MaybePromise<ResultSet | undefined> {
    const command = this.#command;
    return this.#session.step(() => {
      const query = this.#session.iterate(command);
      if (!query) {
        // A write that is left half stepped would hold back every later commit on this connection.
        const [set] = this.#session.perform(command).sets;
        this.#rows = [].values();
        return set;
      }
      const first = query.rows.next();
      this.#rows = query.rows;
      this.#columns = query.columns();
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
