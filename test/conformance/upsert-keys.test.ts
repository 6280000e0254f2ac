import { describe, expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';
import { codeOf } from '../support/outcomes.ts';

eachDatabase((db) => {
  const { conn } = db;

  describe("an upsert whose row has one row's key and another's unique value", () => {
    async function stocked() {
      const table = await db.table('id int primary key, sku varchar(9) not null unique, n int default 7');
      await conn.insertMany(table, [
        { id: 1, sku: 'a', n: 0 },
        { id: 2, sku: 'b', n: 0 },
      ]);
      return { table, contents: () => conn.query`select id, sku, n from ${table} order by id` };
    }
    const rows = [
      { id: 3, sku: 'c', n: 3 },
      { id: 1, sku: 'b', n: 2 },
      { id: 4, sku: 'd', n: 4 },
    ];

    test.each([
      [['n'], 3, 2],
      [[], 2, 0],
    ])('goes by the key, if `update` leaves that value out (%j)', async (update, rowsAffected, n) => {
      const { table, contents } = await stocked();
      expect(await conn.upsertMany(table, rows, { key: ['sku'], update })).toEqual({ rowsAffected });
      expect(await contents()).toEqual([{ id: 1, sku: 'a', n: 0 }, { id: 2, sku: 'b', n }, rows[0], rows[2]]);
    });

    test('gives a column that the row lacks its default', async () => {
      const { table } = await stocked();
      const options = { key: ['sku'], update: ['n'], returning: ['id', 'n'] } as const;
      expect((await conn.upsertMany(table, [{ id: 1, sku: 'b' }], options)).rows).toEqual([{ id: 2, n: 7 }]);
    });

    test('is a violation if it is to get that value, or a new row clashes, and nothing is written', async () => {
      const { table, contents } = await stocked();
      const before = await contents();
      expect(await codeOf(conn.upsertMany(table, rows, { key: ['sku'] }))).toBe('UNIQUE_VIOLATION');
      const more = [...rows, { id: 2, sku: 'e', n: 5 }];
      expect(await codeOf(conn.upsertMany(table, more, { key: ['sku'], update: ['n'] }))).toBe(
        'UNIQUE_VIOLATION',
      );
      expect(await contents()).toEqual(before);
    });
  });
});
