import { driverOf } from '@natty/core';
import fc from 'fast-check';
import { type ServerOptions, sql } from 'natty-sql';
import { createConnection } from 'natty-sql/driver';
import { dialect } from 'natty-sql/mysql';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { counter, eachPath } from './support.ts';

const ROWS = 2000;
const LONG = 2100;
/** Just past the longest inline list. */
const PACKED = 33_000;
const range = <T>(count: number, make: (n: number) => T) =>
  Array.from({ length: count }, (_, at) => make(at + 1));
const day = (n: number) => new Date(Date.UTC(2020, 0, 1) + n * 1001);

eachPath((db) => {
  /** It packs any list of over 1,000 values, so that each form can be tried at a size that is quick. */
  const packing = (options: ServerOptions) => {
    const driver = driverOf(db.connect(options));
    return createConnection(
      { ...driver, dialect: { ...dialect, lists: { ...dialect.lists, inline: 1000 } } },
      options,
    );
  };
  const conn = packing({});
  afterAll(() => conn.close());
  let table: Awaited<ReturnType<typeof db.table>>;
  const count = (filter: ReturnType<typeof sql>) =>
    conn.executeScalar`select count(*) from ${table} where ${filter}`;

  beforeAll(async () => {
    table =
      await db.table(`id int primary key, price decimal(30,2), at timestamp(3) null, bytes varbinary(20),
      folded varchar(20) collate utf8mb4_unicode_ci, exact varchar(20) collate utf8mb4_bin,
      swedish varchar(20) collate utf8mb4_swedish_ci, latin varchar(20) character set latin1, key (swedish), key (latin)`);
    const row = (id: number) => {
      const text = `ä${id}`;
      return {
        id,
        price: `${id}.25`,
        at: day(id),
        bytes: Buffer.from(text),
        folded: text,
        exact: text,
        swedish: text,
        latin: text,
      };
    };
    await conn.insertMany(table.name, range(ROWS, row));
    await conn.query`analyze table ${table}`;
  });

  test("a long list of strings goes by each column's collation, as a short one does", async () => {
    const hits = ['ä1', 'Ä2', 'a3'];
    const expected = { folded: 3, exact: 1, swedish: 2, latin: 2 };
    for (const list of [hits, [...hits, ...range(LONG, (n) => `x${n}`)]]) {
      for (const [column, found] of Object.entries(expected))
        expect(await count(sql`${sql.id(column)} in ${list}`), column).toBe(found);
      expect(await count(sql`latin not in ${list}`)).toBe(ROWS - 2);
    }
  });

  test.each<[string, string, (n: number) => unknown]>([
    ['integers', 'id', (n) => n],
    ['integers of any size', 'id', (n) => (n > ROWS ? 2n ** 63n + BigInt(n) : n)],
    ['decimals', 'price', (n) => sql.typed(`${n}.25`, 'decimal')],
    ['doubles', 'price', (n) => n + 0.25],
    ['dates', 'at', day],
    ['bytes', 'bytes', (n) => Buffer.from(`ä${n}`)],
    ['rows', '(id, swedish)', (n) => [n, `Ä${n}`]],
    ['rows of integers', '(id, id)', (n) => [n, n]],
  ])('a long list of %s, after in and not in', async (_, column, make) => {
    const list = range(LONG, (n) => make(n + 10));
    const left = sql.unsafe(column);
    expect(
      await conn.querySingle`select count(*) as n, min(id) as first from ${table} where ${left} in ${list}`,
    ).toEqual({ n: ROWS - 10, first: 11 });
    expect(await count(sql`${left} not in ${list}`)).toBe(10);
  });

  test('any string keeps its value in a long list, and NULL stays NULL', async () => {
    const samples = fc.sample(fc.string({ unit: 'binary', maxLength: 8 }), { seed: 8, numRuns: 100 });
    const texts = [
      ...new Set(['', '\0', '"', '\\', '\\u0041', '\n\x1f\x7f', 'null', '😀', '[1]', ...samples]),
    ];
    const strings = await db.table('v varchar(20) collate utf8mb4_bin');
    await conn.insertMany(
      strings.name,
      texts.map((v) => ({ v })),
    );
    const filler = range(LONG, (n) => `filler ${n}`);
    expect(await conn.queryColumn`select v from ${strings} where v not in ${[...texts, ...filler]}`).toEqual(
      [],
    );
    expect(await conn.executeScalar`select 'null' in ${[null, ...filler]}`).toBe(null);
    expect(await conn.executeScalar`select 0 in ${[null, ...range(LONG, (n) => n)]}`).toBe(null);
  });

  test('a list too long to stage still works, with the collation and the index', async () => {
    const list = range(200_001, (n) => `Ä${n + 10}`);
    expect(await count(sql`latin in ${list}`)).toBe(ROWS - 10);
    const plan =
      await conn.query`explain format=traditional select id from ${table} where swedish in ${list}`;
    expect(plan).toContainEqual(expect.objectContaining({ table: table.name, type: 'ref', key: 'swedish' }));
    expect(await count(sql`id not in ${range(200_001, (n) => n + 10)}`)).toBe(10);
  });

  test('long lists can use the index', async () => {
    for (const [key, column, list] of [
      ['PRIMARY', 'id', range(100_000, (n) => n)],
      ['swedish', 'swedish', range(20_000, (n) => `ä${n}`)],
      ['latin', 'latin', range(PACKED, (n) => `ä${n}`)],
    ] as const) {
      const plan = await db.conn
        .query`explain format=traditional select price from ${table} force index (${sql.id(key)}) where ${sql.id(column)} in ${list}`;
      expect(plan).toContainEqual(
        expect.objectContaining({ key, type: expect.stringMatching(/^(range|eq_ref|ref)$/) }),
      );
    }
  });

  test('an update reads a long list once, not once for each row', async () => {
    await using one = await conn.reserve();
    const before = await counter(one, 'Handler_read_rnd_next');
    const result =
      await one.execute`update ${table} set price = price where id in ${range(LONG, (n) => n + 1000)}`;
    expect(result.rowsAffected).toBe(ROWS - 1000);
    expect((await counter(one, 'Handler_read_rnd_next')) - before).toBeLessThan((LONG + ROWS) * 5);
  });

  test('pipelined statements keep their own long lists, and leave nothing behind', async () => {
    await using single = packing({ poolSize: 1, pipeline: true });
    const filler = range(LONG, (n) => `x${n}`);
    const find = (id: number) =>
      single.queryColumn`select id from ${table} where exact in ${[`ä${id}`, ...filler]}`;
    expect(await Promise.all([find(1), find(2)])).toEqual([[1], [2]]);
    expect(await single.executeScalar`select @natty0_0`).toBe(null);
  });

  test('no element of a long list is in the text', () => {
    const { text } = sql`select 1 where 'a' in ${range(PACKED, () => 'secret')}`.toSql(dialect);
    expect(text).not.toContain('secret');
  });

  test('an empty list is an impossible WHERE, for rows too', async () => {
    for (const left of [sql`folded`, sql`(id, folded)`]) {
      const [plan] =
        await conn.query`explain format=traditional select * from ${table} where ${left} in ${[]}`;
      expect(plan?.Extra).toMatch(/^Impossible WHERE/);
      expect(await count(sql`not ${left} in ${[]}`)).toBe(ROWS);
      expect(await count(sql`${left} not in ${[]}`)).toBe(ROWS);
    }
  });
});
