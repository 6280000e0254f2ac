import { sql } from 'natty-sql';
import { describe, expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';
import { codeOf, failureOf } from '../support/outcomes.ts';
import { habitsOf } from '../support/server-habits.ts';

const many = <T>(count: number, make: (n: number) => T) => Array.from({ length: count }, (_, n) => make(n));

eachDatabase((db) => {
  const { conn, types } = db;
  const products = () =>
    db.table(
      `id ${types.serial}, sku varchar(20) not null unique, price int default 9, note varchar(20) default 'none'`,
    );
  const contents = (table: unknown) => conn.query`select sku, price, note from ${table} order by sku`;

  describe('rows with differing keys', () => {
    const rows = [
      { sku: 'a' },
      { sku: 'b', price: 1, note: undefined },
      { note: null, sku: 'c' },
      { sku: 'd' },
    ];
    const expected = [
      { sku: 'a', price: 9, note: 'none' },
      { sku: 'b', price: 1, note: 'none' },
      { sku: 'c', price: 9, note: null },
      { sku: 'd', price: 9, note: 'none' },
    ];

    test.each(['sql.values', 'insertMany', 'upsertMany'])(
      "take their columns' defaults in %s",
      async (how) => {
        const table = await products();
        if (how === 'sql.values') await conn.execute`insert into ${table} ${sql.values(rows)}`;
        else if (how === 'insertMany') await conn.insertMany(table, rows.values());
        else await conn.upsertMany(table, rows, { key: ['sku'] });
        expect(await contents(table)).toEqual(expected);
      },
    );
  });

  describe('returning', () => {
    test.each([0, 1, 1100])('gives the generated keys of %i rows, in their order', async (count) => {
      const table = await db.table(`id ${types.serial}, unit_price int, is_new ${types.boolean}`);
      const given = many(count, (n) => ({ unitPrice: (n * 7919) % 1103, isNew: n % 2 === 0 }));
      const camel = conn.with({ columns: 'camelCase' });
      const { rows, rowsAffected } = await camel.insertMany<{ id: number }>(table, given, {
        returning: ['id', 'unitPrice', 'isNew'],
      });
      expect([rowsAffected, rows]).toEqual([count, given.map((row) => ({ ...row, id: expect.any(Number) }))]);
      expect(rows.toSorted((a, b) => a.id - b.id)).toEqual(
        await camel.query`select * from ${table} order by id`,
      );
    });

    test('gives defaults, for rows whose keys are given in no order', async () => {
      const table = await db.table('a int, b varchar(5), c int default 4, primary key (a, b)');
      const given = [
        { a: 9, b: 'x' },
        { a: 1, b: 'y' },
        { a: 1, b: 'x' },
      ];
      const { rows } = await conn.insertMany(table, given, { returning: ['b', 'a', 'c'] });
      expect(rows).toEqual(given.map((row) => ({ ...row, c: 4 })));
    });

    test('gives generated keys where the server rounds or computes another unique one', async () => {
      const table = await db.table(`id ${types.serial}, d decimal(5, 1) unique`);
      const { rows } = await conn.insertMany(table, [{ d: 1.26 }, { d: sql`2.0 / 3` }], {
        returning: ['id'],
      });
      expect(rows).toEqual([{ id: 1 }, { id: 2 }]);
    });

    test('works on a table with a trigger', async () => {
      const [table, log] = [await products(), await db.table(`id ${types.serial}, n int`)];
      await conn.insertMany(
        log,
        many(5, (n) => ({ n })),
      );
      const { create, drop } = habitsOf(db).insertTrigger(
        db.unique('tr'),
        table.name,
        `insert into ${log.name} (n) values (1)`,
      );
      await conn.execute(sql.unsafe(create));
      if (drop) db.cleanUp(drop);
      const { rows } = await conn.insertMany(table, [{ sku: 'z' }, { sku: 'a' }], {
        returning: ['id', 'sku', 'price'],
      });
      expect(rows).toEqual([
        { id: 1, sku: 'z', price: 9 },
        { id: 2, sku: 'a', price: 9 },
      ]);
    });

    test('is right or refused where nothing identifies a row', async () => {
      const table = await db.table('a int, c int default 4');
      const outcome = await conn.insertMany(table, [{ a: 2 }, { a: 1 }], { returning: ['a', 'c'] }).then(
        ({ rows }) => rows,
        async ({ code }) => [code, await conn.query`select * from ${table}`],
      );
      expect(outcome).toEqual(
        (db.can.returnsInserted ?? db.can.returning)
          ? [
              { a: 2, c: 4 },
              { a: 1, c: 4 },
            ]
          : ['UNSUPPORTED', []],
      );
    });
  });

  describe('upsertMany', () => {
    const stocked = async () => {
      const table = await products();
      await conn.insertMany(table, [{ sku: 'a', price: 1, note: 'old' }]);
      return table;
    };
    const given = [
      { sku: 'b', price: 3, note: 'new' },
      { sku: 'a', price: 2, note: 'new' },
    ];

    test.each([
      [undefined, 2, { price: 2, note: 'new' }],
      [['price'], 2, { price: 2, note: 'old' }],
      [[], 1, { price: 1, note: 'old' }],
    ])('with update: %j', async (update, count, a) => {
      const table = await stocked();
      const result = await conn.upsertMany(table, given, {
        key: ['sku'],
        update,
        returning: ['sku', 'price', 'note'],
      });
      expect(result).toEqual({ rowsAffected: count, rows: [given[0], { sku: 'a', ...a }] });
      expect(await contents(table)).toEqual(result.rows.toReversed());
    });

    test('a property that a row lacks is updated only if `update` names it', async () => {
      const table = await stocked();
      await conn.upsertMany(
        table,
        [
          { sku: 'b', note: 'new' },
          { sku: 'a', price: 2 },
        ],
        { key: ['sku'] },
      );
      expect((await contents(table))[0]).toEqual({ sku: 'a', price: 2, note: 'old' });
      await conn.upsertMany(table, [{ sku: 'a' }], { key: ['sku'], update: ['note'] });
      expect((await contents(table))[0]).toEqual({ sku: 'a', price: 2, note: 'none' });
    });

    test.each([0, 1100])('a key that comes again after %i others updates its first row', async (gap) => {
      const table = await products();
      const rows = [
        { sku: 'a', price: 1, note: 'first' },
        ...many(gap, (n) => ({ sku: `n${n}`, price: n, note: '' })),
        { sku: 'a', price: 2, note: 'second' },
      ];
      const result = await conn.upsertMany(table, rows, {
        key: ['sku'],
        update: ['price'],
        returning: ['price'],
      });
      expect(result).toEqual({ rowsAffected: rows.length, rows: rows.map(({ price }) => ({ price })) });
      expect((await contents(table))[0]).toEqual({ sku: 'a', price: 2, note: 'first' });
    });

    test('returns what a query reads, whichever of its statements have run before', async () => {
      const table = await db.table(`id int primary key, ok ${types.boolean}, seen ${types.timestamp}`);
      const rows = many(250, (id) => ({ id, ok: id % 2 === 0, seen: new Date(id * 86_400_000 + 1e12) }));
      for (const count of [250, 230]) {
        const options = { key: ['id'], returning: ['id', 'ok', 'seen'] };
        const { rows: returned } = await conn.upsertMany(table, rows.slice(0, count), options);
        expect(returned).toEqual(
          await conn.query`select id, ok, seen from ${table} where id < ${count} order by id`,
        );
      }
    });

    test.each([
      ['varchar(9)', 'é', 'E '],
      ['varchar(9)', 'a', 'A'],
      ['decimal(5, 2)', 1.5, '1.50'],
      ['int', 2, sql`1 + 1`],
      ['int', sql`1 + 1`, 2n],
    ])('a key of %s that comes again in another form returns its own values (%#)', async (type, a, b) => {
      const table = await db.table(`k ${type} primary key, n int`);
      const rows = [a, b].map((k, n) => ({ k, n }));
      const result = await conn.upsertMany(table, rows, { key: ['k'], returning: ['n'] });
      expect(result.rows).toEqual([{ n: 0 }, { n: 1 }]);
    });

    test('a number for a key of text returns its own row or none', async () => {
      const table = await products();
      await conn.insertMany(table, [{ sku: '7' }, { sku: '07' }]);
      const outcome = await conn
        .upsertMany(table, [{ sku: 7 }], { key: ['sku'], returning: ['id', 'sku', 'price'] })
        .then(
          ({ rows }) => rows[0]?.sku,
          ({ code }) => code,
        );
      expect(['7', 'INVALID_ROW']).toContain(outcome);
    });

    test('updates no property that `only` leaves out', async () => {
      const options = { key: ['sku'], update: ['price'], only: ['sku', 'note'] } as const;
      expect(await codeOf(conn.upsertMany(await stocked(), given, options))).toBe('INVALID_ARGUMENT');
    });

    test('a row without its generated key is inserted', async () => {
      const table = await stocked();
      const { rows } = await conn.upsertMany(table, [{ sku: 'b' }, { sku: 'c' }], {
        key: ['id'],
        returning: ['id'],
      });
      expect(rows).toEqual([{ id: 2 }, { id: 3 }]);
    });

    test.each([[undefined], [[]]])(
      'a clash on another unique key is a violation, and nothing is written (update: %j)',
      async (update) => {
        const table = await db.table('k int primary key, email varchar(20) not null unique, n int');
        await conn.insertMany(table, [{ k: 1, email: 'a', n: 1 }]);
        const rows = [
          { k: 2, email: 'b', n: 2 },
          { k: 3, email: 'a', n: 3 },
        ];
        expect(await failureOf(conn.upsertMany(table, rows, { key: ['k'], update }))).toMatchObject({
          code: 'UNIQUE_VIOLATION',
          index: 0,
        });
        expect(await conn.query`select * from ${table}`).toEqual([{ k: 1, email: 'a', n: 1 }]);
      },
    );

    test.runIf(db.can.lockHints !== false)(
      'concurrent callers all succeed, and get the same keys',
      async () => {
        const table = await products();
        const callers = many(8, (price) =>
          conn.upsertMany(
            table,
            many(20, (n) => ({ sku: `n${n}`, price })),
            { key: ['sku'], returning: ['id'] },
          ),
        );
        const results = await Promise.all(callers);
        expect(results).toEqual(many(8, () => results[0]));
        expect(await conn.queryColumn`select count(*) from ${table} group by price`).toEqual([20]);
      },
    );

    test('needs a key', async () => {
      for (const options of [undefined, {}, { key: [] }, { key: 'sku' }, { key: ['sku'], only: ['price'] }])
        expect(await codeOf(conn.upsertMany('t', given, options as never))).toBe('INVALID_ARGUMENT');
    });
  });
});
