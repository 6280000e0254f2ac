import type { Awaitable, Contender, Rows } from './contenders/contender.ts';
import { cellsOf, checkRows, type DatabaseName, itemFor, items, type Search, TABLE_ROWS } from './data.ts';

export type WorkloadName =
  'one' | 'burst' | 'many' | 'search' | 'write' | 'transaction' | 'insert' | 'load' | 'join';

/** One call of a workload, by its number, and the check of what that call gave. */
export interface Job {
  call(turn: number): Awaitable<unknown>;
  check?(result: never, turn: number): void;
}

export interface Workload {
  readonly title: string;
  /** The rows or calls that one call handles. */
  readonly size: number;
  /** It writes `size` rows into the sink table, which is checked after each round. */
  readonly writes?: boolean;
  /** Each call adds one to the stock table's sum, which is checked likewise. */
  readonly sells?: boolean;
  job(contender: Contender, size: number, database: DatabaseName): Job;
}

/** With 20 items each, they make a join of 1,000 rows. */
const SUPPLIERS = 50;

const keyFor = (turn: number): number => ((turn * 7919) % TABLE_ROWS) + 1;
const range = (count: number): number[] => Array.from({ length: count }, (_, at) => at + 1);

function rowsFor(count: number, database: DatabaseName): Rows {
  const objects = items(count);
  return { objects, arrays: objects.map((item) => cellsOf(item, database)) };
}

function searchFor(turn: number): Required<Search> {
  const supplier = turn % 500;
  return { supplier, category: `category ${supplier % 10}`, minUnits: 0, maxWeight: 25, name: 'Item %' };
}

function writing(title: string, size: number, method: 'insert' | 'load'): Workload {
  return {
    title,
    size,
    writes: true,
    job(contender, count, database) {
      const rows = rowsFor(count, database);
      return { call: () => contender[method](rows) };
    },
  };
}

export const workloads: Record<WorkloadName, Workload> = {
  one: {
    title: 'One row',
    size: 1,
    job: (contender) => ({
      call: (turn) => contender.one(keyFor(turn)),
      check: (row: unknown, turn) => checkRows([row], [keyFor(turn)]),
    }),
  },
  burst: {
    title: '64 at once',
    size: 64,
    job(contender, size) {
      const offsets = range(size);
      return {
        call: (turn) => Promise.all(offsets.map((offset) => contender.one(keyFor(turn * size + offset)))),
        check: (rows: unknown[], turn) =>
          checkRows(
            rows,
            offsets.map((offset) => keyFor(turn * size + offset)),
          ),
      };
    },
  },
  many: {
    title: '1,000 rows',
    size: 1000,
    job: (contender, size) => ({
      call: () => contender.many(size),
      check: (rows: unknown[]) => checkRows(rows, range(size)),
    }),
  },
  search: {
    title: 'Search',
    size: 1,
    job: (contender) => ({
      call: (turn) => contender.search(searchFor(turn)),
      check(rows: unknown[], turn) {
        const { supplier, maxWeight } = searchFor(turn);
        checkRows(
          rows,
          range(TABLE_ROWS).filter((id) => id % 500 === supplier && itemFor(id).weight <= maxWeight),
        );
      },
    }),
  },
  write: {
    title: 'One write',
    size: 1,
    sells: true,
    job: (contender) => ({ call: (turn) => contender.write(keyFor(turn)) }),
  },
  transaction: {
    title: 'Transaction',
    size: 1,
    sells: true,
    job: (contender) => ({
      call: (turn) => contender.transact(keyFor(turn)),
      check: (row: unknown, turn) => checkRows([row], [keyFor(turn)]),
    }),
  },
  insert: writing('100 inserts', 100, 'insert'),
  load: writing('Load', 100_000, 'load'),
  join: {
    title: 'Join',
    size: 1,
    job: (contender) => ({
      call: () => contender.join?.(SUPPLIERS),
      check: (rows: { supplier: number; sold: number; items?: unknown[] }[]) =>
        checkRows(
          rows.flatMap(({ supplier: _supplier, sold: _sold, items, ...item }) => items ?? [item]),
          range(SUPPLIERS).flatMap((supplier) => range(TABLE_ROWS).filter((id) => id % 500 === supplier)),
        ),
    }),
  },
};
