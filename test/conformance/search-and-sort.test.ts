import { sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';

const NAMES = [
  '50% off',
  '500 off',
  'a_b',
  'axb',
  '[ab]',
  'a',
  'back\\slash',
  'ends\\',
  'wow!',
  '!%',
  "o'clock",
  '^]-',
];

eachDatabase((db) => {
  const { conn, types } = db;

  test("a client's text matches only itself", async () => {
    const table = await db.table(`id int, name ${types.string}`);
    await conn.insertMany(
      table,
      NAMES.map((name, id) => ({ id, name })),
    );
    for (const [helper, method] of [
      ['contains', 'includes'],
      ['startsWith', 'startsWith'],
      ['endsWith', 'endsWith'],
    ] as const) {
      for (const text of [...NAMES, '', '%', '_', '[', '[a]', '\\', '!', '0%', ']']) {
        const found =
          await conn.queryColumn`select name from ${table} where name like ${sql[helper](text)} order by id`;
        expect(found, `${helper} ${text}`).toEqual(NAMES.filter((name) => name[method](text)));
      }
    }
    expect(() => sql.contains(['a'] as never)).toThrow(/must be a string/);
  });

  test("a client's sort is by the listed terms alone", async () => {
    const table = await db.table('id int, a int, b int');
    await conn.insertMany(table, [
      { id: 1, a: 1, b: 2 },
      { id: 2, a: 2, b: 2 },
      { id: 3, a: 1, b: 1 },
    ]);
    const by = (names?: string | string[]) => sql.sort(names, { a: sql`a`, b: sql`abs(b)` });
    const sorted = (names?: string | string[]) =>
      conn.queryColumn`select id from ${table} order by ${by(names)}, id`;
    expect(await Promise.all([sorted('-a,b'), sorted(['-b', ' +a', 'b']), sorted(''), sorted()])).toEqual([
      [2, 3, 1],
      [1, 2, 3],
      [1, 2, 3],
      [1, 2, 3],
    ]);
    expect(await conn.queryColumn`select id from ${table} order by id desc, ${by()}`).toEqual([3, 2, 1]);
    expect(
      await conn.queryColumn(sql.builder`select id from ${table} order by ${by()}`.page({ limit: 2 })),
    ).toHaveLength(2);
    expect(
      await conn.queryColumn(sql.builder`select id from ${table}`.orderBy(by()).orderBy`id desc`),
    ).toEqual([3, 2, 1]);
    for (const names of ['id', 'constructor', '__proto__', 'a; drop table t', '--a', { a: 1 }])
      expect(() => by(names as string)).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
  });

  test('a sort without names leaves the rest of the statement as it was meant', async () => {
    const table = await db.table('id int, a int');
    await conn.insertMany(
      table,
      [1, 2, 3].map((id) => ({ id, a: id % 2 })),
    );
    const none = sql.sort('', {});
    const ids = sql`select id from ${table}`;
    for (const [statement, expected] of [
      [sql`select distinct a from ${table} where a = 1 order by ${none}`, [1]],
      [sql`${ids} where id = 2 union select 2 order by ${none}`, [2]],
      [sql`${ids} order by id, ${none} desc`, [1, 2, 3]],
      [sql.builder`${ids} order by ${none}`.orderBy`id desc`, [3, 2, 1]],
      [sql.builder`${ids} order by id, ${none}`.orderBy(none), [1, 2, 3]],
      [sql.builder`${ids}`.orderBy`a, ${none}`.orderBy`id desc`, [2, 3, 1]],
      [sql.builder`select distinct a from ${table} order by ${none}`.orderBy`a desc`, [1, 0]],
    ] as const)
      expect(await conn.queryColumn(statement)).toEqual(expected);
  });
});
