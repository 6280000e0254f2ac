import { sql } from 'natty-sql';
import { beforeAll, expect, test } from 'vitest';
import { z } from 'zod';
import { eachDatabase } from '../support/databases.ts';
import { codeOf, collect } from '../support/outcomes.ts';
import { seeded } from './laws/subject.ts';

eachDatabase((db) => {
  const { conn, types } = db;
  let table: Awaited<ReturnType<typeof db.table>>;
  const flat = (order: unknown = sql`n`) =>
    sql`
    select o as id, c as id, l as id, tag, p as id from ${table} where o < 10 order by ${order}`.splitOn(
      'id',
      'id',
      'id',
    );
  const PATHS = ['customer', 'lines[]', 'lines[].product'] as const;
  const EXPECTED = [
    {
      id: 2,
      customer: { id: 7 },
      lines: [
        { id: 1, tag: Buffer.of(1), product: { id: 5 } },
        { id: 1, tag: Buffer.of(2), product: null },
      ],
    },
    { id: 1, customer: null, lines: [] },
  ];

  beforeAll(async () => {
    table = await db.table(`n int, o int, c int, l int, tag ${types.binary}, p int`);
    const random = seeded(20);
    await conn.insertMany(table, [
      { n: 0, o: 2, c: 7, l: 1, tag: Buffer.of(1), p: 5 },
      { n: 1, o: 1 },
      { n: 2, o: 2, c: 7, l: 1, tag: Buffer.of(2) },
      { n: 3, o: 2, c: 7, l: 1, tag: Buffer.of(1), p: 5 },
      ...Array.from({ length: 3000 }, (_, n) => ({
        n,
        o: n < 1000 ? 10 : 11 + random(40),
        c: 0,
        l: random(3),
        p: random(30),
      })),
    ]);
  });

  test('equal parts under one parent are one object, in the order of first appearance', async () => {
    expect(await conn.query(flat().nest(...PATHS))).toEqual(EXPECTED);
  });

  test('takes classes and schemas, and then map', async () => {
    class Order {
      id = 0;
    }
    const Named = z.object({ id: z.number().transform(async (id) => `#${id}`) }).readonly();
    const nested = flat()
      .as([Order, Named, Named, Order])
      .nest(...PATHS);
    const [order] = await conn.query(nested);
    expect([order instanceof Order, order?.lines[0]?.product instanceof Order]).toEqual([true, true]);
    const summary = nested.map(({ customer, lines }) => [customer?.id, lines.map(({ id }) => id)]);
    expect(await conn.query(summary)).toEqual([
      ['#7', ['#1', '#1']],
      [undefined, []],
    ]);
  });

  test('queryFirst and querySingle count nested objects', async () => {
    expect(await conn.queryFirst(flat().nest(...PATHS))).toEqual(EXPECTED[0]);
    expect(await codeOf(conn.querySingle(flat().nest(...PATHS)))).toBe('TOO_MANY_ROWS');
    const one = sql`select o, l from ${table} where o = 2`.splitOn('l').nest('lines[]');
    expect(await conn.querySingle(one)).toEqual({ o: 2, lines: [{ l: 1 }] });
  });

  test("many rows give what the server's own grouping does, also as a stream", async () => {
    const nested = sql`select o, c, l, p from ${table} where o >= 10 order by o, n`
      .splitOn('c')
      .nest('lines[]');
    const orders = await conn.query(nested);
    const counts = await conn.query`
      select o, count(*) as n from (select distinct o, l, p from ${table} where o >= 10) d group by o order by o`;
    expect(orders.map(({ o, lines }) => ({ o, n: lines.length }))).toEqual(counts);
    expect(await collect(conn.stream(nested))).toEqual(orders);
  });

  test('what cannot be nested is refused', async () => {
    expect(await codeOf(conn.query(flat().nest('customer', 'line', 'line.product')))).toBe('INVALID_ROW');
    expect(await codeOf(conn.query(flat().nest('customer', 'product.lines[]', 'product')))).toBe(
      'INVALID_ROW',
    );
    expect(await codeOf(conn.query(flat().nest('customer', 'lines[]', 'lines[].tag')))).toBe(
      'DUPLICATE_COLUMN',
    );
    expect(
      await codeOf(
        collect(
          conn.stream(sql`select o, l from ${table} where o > 10 order by n`.splitOn('l').nest('lines[]')),
        ),
      ),
    ).toBe('INVALID_ROW');
    for (const paths of [
      ['a', 'b'],
      ['a', 'a[]', 'c'],
      ['a', 'b[]', 'b.c'],
      ['a', '__proto__', 'c'],
    ])
      expect(() => flat().nest(...(paths as [string, string, string]))).toThrow(/\.nest/);
  });
});
