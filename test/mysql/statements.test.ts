import { type Queryable, sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { habitsOf } from '../support/server-habits.ts';
import { counter, eachPath } from './support.ts';

eachPath((db) => {
  const openStatements = habitsOf(db).preparedCount as (conn: Queryable) => Promise<number>;

  test('20,000 distinct statements leave about a hundred on the server, also when pipelined', async () => {
    await using conn = db.connect({ poolSize: 1, pipeline: true });
    for (let start = 0; start < 20_000; start += 250) {
      const numbers = Array.from({ length: 250 }, (_, at) => start + at);
      const values = await Promise.all(
        numbers.map((n) => conn.executeScalar`select ${sql.literal(n)} + ${0}`),
      );
      expect(values).toEqual(numbers);
    }
    expect(await openStatements(conn)).toBeLessThanOrEqual(101);
  });

  test('a statement is prepared once, and with `prepare: false` none is kept', async () => {
    await using conn = db.connect({ poolSize: 1 });
    const select = (n: number) => sql`select ${n}`;
    await conn.query(select(0));
    await counter(conn, 'Com_stmt_prepare');
    const before = await counter(conn, 'Com_stmt_prepare');
    for (const n of [1, 2, 3]) await conn.query(select(n));
    expect(await counter(conn, 'Com_stmt_prepare')).toBe(before);
    const open = await openStatements(conn);
    for (const n of [1, 2, 3]) await conn.query(sql`select ${sql.literal(n)}, ${n}`, { prepare: false });
    expect(await openStatements(conn)).toBe(open);
  });

  test('each sort of value gets a statement of its own, once', async () => {
    await using conn = db.connect({ poolSize: 1 });
    const values = [1.5, 2n ** 53n + 1n, 'a', new Date(0), Buffer.of(255), null];
    const echo = async () => {
      for (const value of values)
        expect(await conn.executeScalar(sql`select ${value}`, { bigint: 'bigint' })).toEqual(value);
    };
    // Bytes would be taken for text, so they get one with a cast. The direct channel keeps the first as well.
    const casts = db.traits.typesParameters ? 1 : 0;
    const open = await openStatements(conn);
    await echo();
    expect((await openStatements(conn)) - open).toBeOneOf([values.length - 1, values.length - 1 + casts]);
    await counter(conn, 'Com_stmt_prepare');
    const before = await counter(conn, 'Com_stmt_prepare');
    await echo();
    expect(await counter(conn, 'Com_stmt_prepare')).toBe(before);
  });

  test('a long list of decimals is not compared as the doubles that its statement had before', async () => {
    const table = await db.table('d decimal(22, 1)');
    await db.conn.execute`insert into ${table} values (123456789012345678901.5), (123456789012345678901.6)`;
    await using conn = db.connect({ poolSize: 1 });
    const find = (value: unknown) =>
      conn.queryColumn`select d from ${table} where d in ${Array(300).fill(value)}`;
    expect(await find(1e17)).toEqual([]);
    expect(await find(sql.typed('123456789012345678901.5', 'decimal'))).toEqual(['123456789012345678901.5']);
  });

  test('a statement that reads a user variable is not kept, since MySQL would keep its type', async () => {
    await using conn = db.connect({ poolSize: 1 });
    const open = await openStatements(conn);
    await conn.query`select @x`;
    expect(await openStatements(conn)).toBe(open);
    await conn.query`select @@autocommit`;
    expect(await openStatements(conn)).toBe(open + 1);
  });

  test("a kept statement follows another connection's DDL", async () => {
    const table = await db.table('a int, b int');
    await db.conn.execute`insert into ${table} values (1, 1)`;
    await using conn = db.connect({ poolSize: 1 });
    const read = () => conn.querySingle`select * from ${table} where a = ${1}`;
    expect(await read()).toEqual({ a: 1, b: 1 });
    for (const [change, row] of [
      [sql`modify b boolean`, { a: 1, b: true }],
      [sql`change b c decimal(3,1)`, { a: 1, c: '1.0' }],
      [sql`add z int first`, { z: null, a: 1, c: '1.0' }],
      [sql`drop z, drop c`, { a: 1 }],
    ] as const) {
      await db.conn.execute`alter table ${table} ${change}`;
      expect(await read()).toEqual(row);
    }
  });

  test.each([0, 1])('`sql_select_limit` = %i hides no key from upsertMany', async (limit) => {
    const table = await db.table('id int auto_increment, a int, b int, primary key (id), unique (a, b)');
    await using own = db.connect({ poolSize: 1 });
    await using one = await own.reserve();
    await one.execute`set sql_select_limit = ${sql.literal(limit)}`;
    const rows = [1, 1].map((a) => ({ a, b: 2 }));
    expect((await one.upsertMany(table.name, rows, { key: ['a', 'b'], update: [] })).rowsAffected).toBe(1);
    expect(await one.query`show columns from ${table}`).toHaveLength(limit);
  });

  test('a statement that failed to prepare works once its table is there', async () => {
    const name = db.unique('t');
    await using conn = db.connect({ poolSize: 1 });
    const read = () => conn.query`select * from ${sql.id(name)}`;
    await expect(read()).rejects.toThrow(/doesn't exist/);
    db.cleanUp(`drop table ${name}`);
    await conn.execute`create table ${sql.id(name)} (id int)`;
    expect(await read()).toEqual([]);
  });
});
