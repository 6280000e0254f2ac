import { type Queryable, sql } from 'natty-sql';
import { describe, expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';
import { codeOf, failureOf, idsIn } from '../support/outcomes.ts';
import { habitsOf } from '../support/server-habits.ts';
import { TcpProxy } from '../support/tcp-proxy.ts';

const boom = new Error('boom');
const range = (count: number) => Array.from({ length: count }, (_, id) => id);
const rowsOf = (ids: number[]) => ids.map((id) => ({ id }));

eachDatabase((db) => {
  const { conn } = db;
  const { batchesInOneTrip, preparedCount } = habitsOf(db);

  async function setUp() {
    const table = await db.table('id int primary key');
    const insert = (id: number) => sql`insert into ${table} (id) values (${id})`;
    const named = sql`insert into ${table} (id) values ($<id>)`;
    const methods = {
      batch: (on: Queryable, ids: number[]) => on.batch(ids.map(insert)),
      executeMany: (on: Queryable, ids: number[]) => on.executeMany(named, rowsOf(ids)),
      insertMany: (on: Queryable, ids: number[]) => on.insertMany(table, rowsOf(ids)),
    };
    const count = () => conn.executeScalar`select count(*) from ${table}`;
    return { table, insert, named, methods, count, stored: () => idsIn(conn, table) };
  }

  describe.each(['batch', 'executeMany', 'insertMany'] as const)('%s', (method) => {
    test('is all or nothing', async () => {
      const { methods, stored } = await setUp();
      await methods[method](conn, [1, 2]);
      const error = await failureOf(methods[method](conn, [3, 4, 1, 5]));
      expect(error).toMatchObject({ code: 'UNIQUE_VIOLATION', index: method === 'insertMany' ? 0 : 2 });
      expect(error.sql).toContain('insert into');
      expect(await stored()).toEqual([1, 2]);
    });

    test('acts as a savepoint inside a transaction', async () => {
      const { methods, stored } = await setUp();
      await conn.transaction(async (tx) => {
        await methods[method](tx, [1, 2]);
        expect(await failureOf(methods[method](tx, [3, 1]))).toMatchObject({
          index: method === 'insertMany' ? 0 : 1,
        });
        await methods[method](tx, [4]);
      });
      await expect(
        conn.transaction((tx) => methods[method](tx, [5]).then(() => Promise.reject(boom))),
      ).rejects.toBe(boom);
      expect(await stored()).toEqual([1, 2, 4]);
    });

    test('does nothing with empty input, and needs no connection for it', async () => {
      const { methods } = await setUp();
      await using single = db.connect({ poolSize: 1, poolTimeout: 50 });
      await using _held = await single.reserve();
      expect(await methods[method](single, [])).toEqual(method === 'batch' ? [] : { rowsAffected: 0 });
    });

    test('has started by the time it returns, so close() lets it finish', async () => {
      const { methods, stored } = await setUp();
      const own = db.connect();
      await Promise.all([methods[method](own, [1, 2]), own.close()]);
      expect(await stored()).toEqual([1, 2]);
    });
  });

  describe('batch', () => {
    test("gives each statement's rows and count", async () => {
      const { table, insert } = await setUp();
      const results = await conn.batch([
        sql`insert into ${table} (id) values (${1}), (${2})`,
        sql`select id from ${table} order by id`,
        sql`delete from ${table} where id = ${9}`,
        sql`${insert(3)}; ${insert(4)}`,
      ]);
      expect(results).toEqual([
        { rows: [], rowsAffected: 2 },
        { rows: [{ id: 1 }, { id: 2 }], rowsAffected: 0 },
        { rows: [], rowsAffected: 0 },
        { rows: [], rowsAffected: 2 },
      ]);
    });

    test('an index counts statements as the caller wrote them', async () => {
      const { table, insert, stored } = await setUp();
      expect((await failureOf(conn.batch([sql`${insert(1)}; ${insert(2)}`, insert(1)]))).index).toBe(1);
      expect(
        (await failureOf(conn.batch([insert(1), insert(2), sql`select nope from ${table}`]))).index,
      ).toBe(2);
      expect(await failureOf(conn.batch([insert(1), insert(undefined as never)]))).toMatchObject({
        code: 'UNDEFINED_VALUE',
        index: 1,
      });
      expect(await failureOf(conn.batch([insert(1), 'select 1' as never]))).toMatchObject({
        code: 'PLAIN_STRING',
        index: 1,
      });
      expect(await stored()).toEqual([]);
    });

    test('a mapper that refuses a row does so before the commit', async () => {
      const { table, insert, stored } = await setUp();
      const refusing = sql`select id from ${table}`.map(() => {
        throw boom;
      });
      await expect(conn.batch([insert(1), refusing])).rejects.toThrow('boom');
      expect(await stored()).toEqual([]);
    });

    test('a mapper that queries the same connection joins the batch, and does not wait for it', async () => {
      const { table, insert } = await setUp();
      await using single = db.connect({ poolSize: 1 });
      const counting = sql`select 1 as a`.map(() => single.executeScalar`select count(*) from ${table}`);
      const run = async (id: number) => (await single.batch([insert(id), counting]))[1].rows;
      expect([await run(1), await single.transaction(() => run(2))]).toEqual([[1], [2]]);
    });

    test('a row that cannot be read undoes the batch, or the error says that it was committed', async () => {
      const { insert, stored } = await setUp();
      const unreadable = sql`select 1 as a, 2 as a`;
      await conn.transaction(async (tx) => {
        const error = await failureOf(tx.batch([insert(1), unreadable]));
        expect([error.code, error.index, error.committed]).toEqual(['DUPLICATE_COLUMN', 1, undefined]);
      });
      expect(await stored()).toEqual([]);
      const { committed } = await failureOf(conn.batch([insert(2), unreadable]));
      expect(await stored()).toEqual(committed ? [2] : []);
    });

    test('a value that the adapter refuses leaves the surrounding transaction usable', async () => {
      const { table, insert, stored } = await setUp();
      const unsendable = sql`delete from ${table} where id = ${db.can.nan ? '\0' : Number.NaN}`;
      await conn.transaction(async (tx) => {
        expect(await failureOf(tx.batch([insert(1), unsendable]))).toMatchObject({
          code: 'UNSUPPORTED_VALUE',
          index: 1,
        });
        await tx.execute(insert(2));
      });
      expect(await stored()).toEqual([2]);
    });

    test('a COMMIT among its statements is refused, or reported', async () => {
      const { insert, stored } = await setUp();
      const { committed } = await failureOf(conn.batch([insert(1), sql`commit`, insert(2)]));
      expect(await stored()).toEqual(committed ? [1] : []);
    });

    test.runIf(batchesInOneTrip)('is one round trip, inside a transaction too', async () => {
      const { methods, count } = await setUp();
      await using proxy = await TcpProxy.start(db.url);
      await using near = db.connect({ poolSize: 1 }, proxy.url);
      const tripsFor = async (work: () => Promise<unknown>) => {
        proxy.resetCounts();
        await work();
        return proxy.counts.roundTrips;
      };
      await near.query`select 1`;
      expect(await tripsFor(() => methods.batch(near, range(20)))).toBe(1);
      expect(await tripsFor(() => methods.executeMany(near, [20, 21, 22]))).toBe(1);
      expect(await near.transaction((tx) => tripsFor(() => methods.batch(tx, [23, 24, 25])))).toBe(1);
      expect(await count()).toBe(26);
    });
  });

  describe('executeMany', () => {
    test('adds up the rows, and takes shared values from bind', async () => {
      const { table, methods, stored } = await setUp();
      await methods.insertMany(conn, range(10));
      const remove = sql`delete from ${table} where id >= $<from> and id < $<from> + $<width>`.bind({
        width: 2,
      });
      expect(await conn.executeMany(remove, new Set([{ from: 0 }, { from: 5 }, { from: 50 }]))).toEqual({
        rowsAffected: 4,
      });
      expect(await stored()).toEqual([2, 3, 4, 7, 8, 9]);
    });

    test('names the object that failed, far into a lazy source', async () => {
      const { named, count } = await setUp();
      async function* source(last: object) {
        yield* rowsOf(range(1100));
        yield last;
      }
      expect(await failureOf(conn.executeMany(named, source({ id: 3 })))).toMatchObject({
        code: 'UNIQUE_VIOLATION',
        index: 1100,
      });
      expect(await failureOf(conn.executeMany(named, source({})))).toMatchObject({
        code: 'MISSING_PARAMETER',
        index: 1100,
      });
      expect(await count()).toBe(0);
    });

    test.runIf(preparedCount)('prepares once', async () => {
      const { methods } = await setUp();
      await using single = db.connect({ poolSize: 1 });
      const before = (await preparedCount?.(single)) as number;
      await methods.executeMany(single, range(50));
      // BEGIN, COMMIT and the count itself may be prepared too.
      expect((await preparedCount?.(single)) as number).toBeLessThanOrEqual(before + 4);
    });
  });

  describe('insertMany', () => {
    test('splits 8,000 rows of 15 columns under the limits, and reports progress', async () => {
      const columns = range(15).map((at) => `c${at}`);
      const table = await db.table(columns.map((name) => `${name} int`).join(', '));
      const rows = range(8000).map((row) => Object.fromEntries(columns.map((name, at) => [name, row + at])));
      const progress: number[] = [];
      const result = await conn.insertMany(table.name, rows, { onProgress: (sent) => progress.push(sent) });
      expect(result).toEqual({ rowsAffected: 8000 });
      expect(progress.length).toBeGreaterThan(1);
      expect(progress).toEqual([...new Set(progress)].sort((a, b) => a - b));
      expect(progress.at(-1)).toBe(8000);
      expect(await conn.query`select * from ${table} order by c0`).toEqual(rows);
    });

    test('splits by size, so that 20 MB fit through the packet limit', async () => {
      const table = await db.table(`id int, body ${db.types.text}`);
      const body = 'x'.repeat(50_000);
      expect(
        await conn.insertMany(
          table,
          range(400).map((id) => ({ id, body })),
        ),
      ).toEqual({ rowsAffected: 400 });
      expect(await conn.executeScalar`select body from ${table} where id = 399`).toBe(body);
    });

    test('sends rows of uneven size in a few forms of statement, and not one for each chunk', async () => {
      const table = await db.table(`id int, body ${db.types.text}`);
      const rows = range(1200).map((id) => ({ id, body: 'x'.repeat((id * id * 7919) % 9973) }));
      const texts: string[] = [];
      const onQuery = ({ sql: text }: { sql: string }) => text.startsWith('insert') && texts.push(text);
      await conn.insertMany(table, rows, { onQuery });
      expect(texts.length).toBeGreaterThan(30);
      expect(new Set(texts.slice(1, -1).map((text) => text.length)).size).toBeLessThanOrEqual(6);
      expect(await conn.query`select id, body from ${table} order by id`).toEqual(rows);
    });

    test('sends each chunk as it would go alone, wherever its typed values, JSON and gaps are', async () => {
      const size = conn.dialect.limits.insertRows;
      const table = await db.table(`id int, price decimal(10, 2), day date, body ${db.types.json}`);
      const price = sql.typed('1.50', 'decimal(10,2)');
      const day = sql.typed('2024-03-10', 'date');
      const specials = [{}, { price }, { price }, { day }, { body: sql.json([1]) }, { body: sql.json([2]) }];
      const chunks = [...specials, { price: undefined }, { price: sql`2` }, {}].map((special, at) =>
        range(size).map((id) => ({
          ...{ id: at * size + id, price: null, day: null, body: null },
          ...(id === 1 && special),
        })),
      );
      const sent = async (loads: object[][]) => {
        const events: unknown[] = [];
        const onQuery = ({ sql: text, values }: { sql: string; values?: unknown }) =>
          text.startsWith('insert') && events.push([text, JSON.stringify(values)]);
        await conn.execute`delete from ${table}`;
        for (const rows of loads) await conn.insertMany(table, rows, { onQuery, traceValues: true });
        return [events, await conn.query`select * from ${table} order by id`];
      };
      const together = await sent([chunks.flat()]);
      expect(together[0]).toHaveLength(chunks.length);
      expect(together).toEqual(await sent(chunks));
    });

    test('reads its source lazily, names the chunk that failed, and closes the source', async () => {
      const { table, count } = await setUp();
      let [read, closed] = [0, false];
      function* source() {
        try {
          while (read < 1_000_000) yield { id: read++ === 5000 ? 0 : read - 1 };
        } finally {
          closed = true;
        }
      }
      const error = await failureOf(conn.insertMany(table, source()));
      const [first, last] = (/^rows (\d+) to (\d+):/.exec(error.message) ?? []).slice(1).map(Number);
      expect([error.code, error.index]).toEqual(['UNIQUE_VIOLATION', first]);
      expect(first).toBeLessThanOrEqual(5000);
      expect(last).toBeGreaterThanOrEqual(5000);
      expect(read).toBeLessThan(200_000);
      expect([closed, await count()]).toEqual([true, 0]);
    });

    test('leaves nothing behind when the source, a row or onProgress fails', async () => {
      const { table, count } = await setUp();
      const rows = rowsOf(range(2500));
      async function* failing() {
        yield* rows;
        throw boom;
      }
      await expect(conn.insertMany(table, failing())).rejects.toBe(boom);
      await expect(conn.insertMany(table, rows, { onProgress: () => Promise.reject(boom) })).rejects.toBe(
        boom,
      );
      expect(await failureOf(conn.insertMany(table, [...rows, { id: {} }]))).toMatchObject({
        code: 'UNSUPPORTED_VALUE',
        index: 2500,
      });
      expect(await failureOf(conn.insertMany(table, [...rows, { id: -1, more: 1 }]))).toMatchObject({
        code: 'DATABASE_ERROR',
        index: 2500,
      });
      expect(await codeOf(conn.insertMany(table, 'rows' as never))).toBe('INVALID_ARGUMENT');
      expect(await count()).toBe(0);
    });

    test('takes `only`, camelCase names and fragments', async () => {
      const table = await db.table('id int, unit_count int');
      const rows = [
        { id: 1, unitCount: sql`2 + ${3}`, isAdmin: true },
        { id: 2, unitCount: null, isAdmin: true },
      ];
      await conn.insertMany(table, rows, { only: ['id', 'unitCount'], columns: 'camelCase' });
      expect(await conn.queryColumn`select unit_count from ${table} order by id`).toEqual([5, null]);
    });

    test('a generator may reuse its Date and its buffer', async () => {
      const table = await db.table(`id int, seen ${db.types.timestamp}, bytes ${db.types.binary}`);
      const day = (id: number) => Date.UTC(2024, 0, id + 1);
      function* rows() {
        const row = { id: 0, seen: new Date(), bytes: Buffer.alloc(1) };
        for (; row.id < 3; row.id++) {
          row.seen.setTime(day(row.id));
          row.bytes.fill(row.id);
          yield row;
        }
      }
      await conn.insertMany(table, rows());
      expect(await conn.query`select * from ${table} order by id`).toEqual(
        range(3).map((id) => ({ id, seen: new Date(day(id)), bytes: Buffer.of(id) })),
      );
    });

    test('takes a stream of the same connection as its source', async () => {
      const { table, count } = await setUp();
      const source = conn.stream(
        sql<{ n: number }>`${sql.unsafe(db.sql.series(3000))}`.map(({ n }) => ({ id: n })),
      );
      expect(await conn.insertMany(table, source)).toEqual({ rowsAffected: 3000 });
      expect(await count()).toBe(3000);
    });

    test('lets timers run during a long load, so that a signal can stop it', async () => {
      const { table, count } = await setUp();
      const controller = new AbortController();
      function* source() {
        for (let id = 0; id < 5_000_000; id++) {
          if (id === 1000) setTimeout(() => controller.abort());
          yield { id };
        }
      }
      expect(await codeOf(conn.insertMany(table, source(), { signal: controller.signal }))).toBe('ABORTED');
      expect(await count()).toBe(0);
    });
  });
});
