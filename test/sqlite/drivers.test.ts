import { describeOn, ownCommand } from '@natty/core';
import Sqlite from 'better-sqlite3';
import { sql } from 'natty-sql';
import { sqlite } from 'natty-sql/sqlite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { eachDatabase } from '../support/databases.ts';
import { codeOf, collect, failureOf, idsIn } from '../support/outcomes.ts';

test("another driver's object is refused by the factory", () => {
  const likeBun = { inTransaction: false, filename: ':memory:', prepare() {}, query() {}, run() {} };
  expect(() => sqlite(likeBun as never)).toThrow(
    expect.objectContaining({ code: 'UNSUPPORTED', message: expect.stringContaining('bun:sqlite') }),
  );
});

test('a Database with a SQLite older than that of better-sqlite3 11 is refused by the factory', () => {
  const database = new Sqlite(':memory:').function('sqlite_version', () => '3.45.1');
  expect(() => sqlite(database)).toThrow(expect.objectContaining({ code: 'UNSUPPORTED' }));
});

eachDatabase(
  (db) => {
    const { conn } = db;

    test('a stream and a wait for a lock go on under fake timers', async () => {
      const [table, owner] = [await db.table('id int'), await db.liveConnection()];
      onTestFinished(() => owner.end());
      vi.useFakeTimers();
      onTestFinished(() => void vi.useRealTimers());
      expect(await collect(conn.stream(sql.unsafe(db.sql.series(1000))))).toHaveLength(1000);
      await owner.query('begin immediate');
      const waiting = conn.execute`insert into ${table} values (1)`;
      await owner.query('commit');
      expect(await waiting).toMatchObject({ rowsAffected: 1 });
    });

    test("a virtual table's own tables cannot be written, even from a stream or a trigger", async () => {
      await using own = db.connect(undefined, ':memory:');
      await own.execute`create virtual table f using fts5 (body); insert into f values ('steel');
        create table log_data (n); create table t (n); create trigger a after insert on t begin delete from f_idx; end`;
      const writes = [
        'delete from f_data',
        'update "F_DATA" set block = null',
        'drop table f_data',
        'alter table f_data rename to x',
        'insert into t values (1)',
      ];
      for await (const _ of own.stream(sql.unsafe(db.sql.series(1))))
        for (const text of writes)
          await expect(own.execute(sql.unsafe(text)), text).rejects.toThrow(/may not be modified/);
      await own.execute`insert into log_data select count(*) from f_data; insert into f (f) values ('integrity-check')`;
      expect(await own.queryColumn`select body from f('steel')`).toEqual(['steel']);
      await own.execute`drop table f`;
    });

    test('the pragmas of onConnect outlast a script that fails', async () => {
      await using own = db.connect(
        { onConnect: (first) => first.execute`pragma foreign_keys = off` },
        ':memory:',
      );
      await failureOf(own.execute`begin; select 1; oops; commit`);
      expect(await own.executeScalar`pragma foreign_keys`).toBe(0);
    });

    test('onConnect does not run again after a dump, since the connection is the same', async () => {
      await using own = db.connect(
        { onConnect: (first) => first.execute`attach ':memory:' as aux` },
        ':memory:',
      );
      await own.execute`pragma foreign_keys = off; create table aux.t (a int)`;
      expect([await own.query`select * from aux.t`, await own.executeScalar`pragma foreign_keys`]).toEqual([
        [],
        1,
      ]);
    });

    test('a write that fails on a late row fails its stream, and stores nothing', async () => {
      const table = await db.table('id int check (id < 900)');
      const leave = async () => {
        for await (const _ of conn.stream`insert into ${table} ${sql.unsafe(db.sql.series(1000))} returning id`)
          break;
      };
      expect([await codeOf(leave()), await idsIn(conn, table)]).toEqual(['CHECK_VIOLATION', []]);
    });

    test.each([
      [['rollback to earlier'], [0]],
      [['rollback', 'begin'], []],
    ])("within the owner's transaction, %j stops Natty's", async (moves, stored) => {
      const [table, owner] = [await db.table('id int'), await db.liveConnection()];
      onTestFinished(() => owner.end());
      for (const text of ['begin', `insert into ${table.name} values (0)`, 'savepoint earlier'])
        await owner.query(text);
      const work = owner.connect().transaction(async (tx) => {
        await tx.execute`insert into ${table} values (1)`;
        for (const text of moves) await owner.query(text);
        await collect(tx.stream`insert into ${table} values (2) returning id`);
      });
      expect(await codeOf(work)).toBe('TRANSACTION_ABORTED');
      await owner.query('commit');
      expect(await idsIn(conn, table)).toEqual(stored);
    });

    test('a transaction on a borrowed database can query while it streams', async () => {
      const owner = await db.liveConnection();
      onTestFinished(() => owner.end());
      let sum = 0;
      await owner.connect().transaction(async (tx) => {
        for await (const { n } of tx.stream(sql.unsafe(db.sql.series(600))))
          sum += Number(await tx.executeScalar`select ${n}`);
      });
      expect(sum).toBe(180_300);
    });

    test.each(['?', '?1', ':a', '@a', '$a', '$1', '#a'])(
      '%s in the text is refused, with or without values',
      async (mark) => {
        const statements = [sql`select ${5}, ${sql.unsafe(mark)}`, sql`select ${sql.unsafe(mark)}`];
        for (const statement of statements)
          expect([
            await codeOf(conn.query(statement)),
            await codeOf(collect(conn.stream(statement))),
          ]).toEqual(['INVALID_SQL', 'INVALID_SQL']);
      },
    );

    test('a value where SQLite takes none is told the form that works', async () => {
      await using own = db.connect(undefined, ':memory:');
      await own.execute`create table t (n)`;
      const statements = [
        (v: unknown) => sql`pragma user_version = ${v}`,
        (v: unknown) => sql`create table a (n default ${v})`,
        (v: unknown) => sql`create table b (n default (${v}))`,
        (v: unknown) => sql`create table c (n check (n > ${v}))`,
        (v: unknown) => sql`create view d as select ${v}`,
        (v: unknown) => sql`create index e on t (n) where n > ${v}`,
        (v: unknown) => sql`create trigger f after insert on t begin select ${v}; end`,
      ];
      for (const statement of statements) {
        expect((await failureOf(own.execute(statement(5)))).message).toContain('sql.literal');
        await own.execute(statement(sql.literal(5)));
      }
    });

    test('a number alone in ORDER BY is refused, since SQLite would not sort by it', async () => {
      expect(await codeOf(conn.query`select 1 order by ${1}`)).toBe('INVALID_SQL');
    });

    test('DEFAULT among the values works in a stream, and can be described', async () => {
      await using own = db.connect(undefined, ':memory:');
      await own.execute`create table t (a default 7, b)`;
      const text = 'insert into t (a, b) values (default, 1) returning a';
      expect(await collect(own.stream(sql.unsafe(text)))).toEqual([{ a: 7 }]);
      const described = await describeOn(own, { ...ownCommand(text), words: ['insert', 'default'] });
      expect(described.columns).toMatchObject([{ name: 'a' }]);
    });

    test('an incremental vacuum frees every page', async () => {
      await using own = db.connect(undefined, ':memory:');
      await own.execute`pragma auto_vacuum = incremental; create table t (a);
        insert into t values (zeroblob(100000)); delete from t`;
      await own.execute`pragma incremental_vacuum`;
      expect(await own.executeScalar`pragma freelist_count`).toBe(0);
    });

    test('an integer in a UNION with a REAL column reads alike on every run', async () => {
      const table = await db.table('price double');
      await conn.execute`insert into ${table} values (1.5)`;
      const beside = (n: bigint) => sql`select price from ${table} union all select ${n}`;
      const rows = [{ price: 1.5 }, { price: 0 }];
      expect([await conn.query(beside(0n)), await conn.query(beside(0n))]).toEqual([rows, rows]);
      expect(await collect(conn.stream(beside(0n)))).toEqual(rows);
      expect(await codeOf(conn.query(beside(2n ** 53n + 1n)))).toBe('INVALID_ROW');
    });

    test('sql.json is JSON to the JSON functions', async () => {
      const doc =
        await conn.executeScalar`select json_set('{}', '$.o', ${sql.json({ a: 1 })}, '$.s', ${sql.json('x')})`;
      expect(doc).toBe('{"o":{"a":1},"s":"x"}');
    });

    test.each(['decimal(10,2)', 'decimal'])(
      'a %s that was multiplied reads without the noise',
      async (type) => {
        const table = await db.table(`cents int, price ${type}`);
        await conn.execute`insert into ${table} select n * 37, n * 37 / 100.0 from (${sql.unsafe(db.sql.series(1000))})`;
        await conn.execute`update ${table} set price = price * ${1.1}`;
        for (const { cents, price } of await conn.query<{
          cents: number;
          price: string;
        }>`select * from ${table}`) {
          const exact = String(cents * 11)
            .padStart(4, '0')
            .replace(/(?=\d{3}$)/, '.');
          expect(price).toBe(exact.replace(type === 'decimal' ? /\.?0+$/ : /0$/, ''));
        }
        await conn.execute`update ${table} set price = 20.0 / 3`;
        expect((await failureOf(conn.query`select * from ${table}`)).message).toContain('round(');
      },
    );

    test('sql.typed makes a number of a string, and a fraction of a quotient', async () => {
      const table = await db.table('price decimal(10,2)');
      await conn.execute`insert into ${table} values (${'5.00'}); update ${table} set price = price / ${sql.typed(2, 'real')}`;
      expect(
        await conn.queryColumn`select price from ${table} where price * 5 > ${sql.typed('10.00', 'decimal')}`,
      ).toEqual(['2.50']);
    });

    test('a total under a column of another type gets advice that works', async () => {
      const table = await db.table('id int, name text');
      await conn.execute`insert into ${table} values (1, 'a')`;
      const total = sql`from ${table} union all select 'total', count(*) from ${table}`;
      expect((await failureOf(conn.query`select id, name ${total}`)).message).toMatch(
        /\+column \(in a UNION/,
      );
      expect(await conn.query`select +id as id, +name as name ${total}`).toEqual([
        { id: 1, name: 'a' },
        { id: 'total', name: 1 },
      ]);
    });
  },
  (db) => db.adapter === 'sqlite',
);
