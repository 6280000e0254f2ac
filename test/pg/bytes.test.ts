import { type Queryable, type Statement, sql } from 'natty-sql';
import { describe, expect, test } from 'vitest';
import { TcpProxy } from '../support/tcp-proxy.ts';
import { collect, onPostgres, ownClient } from './support.ts';

// Bytes are sent as they are, and the server would take these for the integer 825373492.
const digits = Buffer.from('1234');
const mismatch = { cause: { code: '42804' } };

onPostgres((db) => {
  const { conn } = db;

  async function domainOf(base: string): Promise<string> {
    const name = db.unique('d');
    await conn.execute(sql.unsafe(`create domain ${name} as ${base}`));
    db.cleanUp(`drop domain ${name} cascade`);
    return name;
  }

  const row = { id: 1, v: digits };
  const writes: Record<string, (on: Queryable, table: Statement) => Promise<unknown>> = {
    insert: (on, table) => on.execute`insert into ${table} values (${1}, ${digits})`,
    'insert with a term': (on, table) => on.execute`insert into ${table} values (${1} + 1, ${digits})`,
    'insert select': (on, table) => on.execute`insert into ${table} select ${1}, ${digits}`,
    'insert in a CTE': (on, table) =>
      on.query`with w as (insert into ${table} values (1, ${digits}) returning id) select * from w`,
    update: (on, table) => on.execute`update ${table} set v = ${digits}`,
    'on conflict': (on, table) =>
      on.execute`insert into ${table} values (0, null) on conflict (id) do update set v = ${digits}`,
    unprepared: (on, table) =>
      on.execute(sql`insert into ${table} values (1, ${digits})`, { prepare: false }),
    stream: (on, table) => collect(on.stream`insert into ${table} values (1, ${digits}) returning id`),
    batch: (on, table) => on.batch([sql`select 1`, sql`insert into ${table} values (1, ${digits})`]),
    executeMany: (on, table) =>
      on.executeMany(sql`insert into ${table} values ($<id>, $<v>)`, [{ id: 2, v: null }, row]),
    insertMany: (on, table) => on.insertMany(table, [{ id: 2, v: null }, row]),
    bulk: (on, table) => on.insertMany(table, [row], { bulk: true }),
    upsertMany: (on, table) => on.upsertMany(table, [row], { key: ['id'] }),
  };

  describe.each(Object.entries(writes))('%s', (_, write) => {
    test('refuses bytes for a number, in a transaction or not', async () => {
      for (const type of ['int', await domainOf('int')]) {
        const table = await db.table(`id int primary key, v ${type}`);
        await conn.execute`insert into ${table} values (0, null)`;
        await expect(write(conn, table)).rejects.toMatchObject(mismatch);
        await expect(conn.transaction((tx) => write(tx, table))).rejects.toMatchObject(mismatch);
        expect(await conn.query`select * from ${table}`).toEqual([{ id: 0, v: null }]);
      }
    });

    test('stores bytes as bytes and as text', async () => {
      for (const type of ['bytea', 'text', await domainOf('varchar(4)')]) {
        const table = await db.table(`id int primary key, v ${type}`);
        await conn.execute`insert into ${table} values (0, null)`;
        await write(conn, table);
        expect(await conn.queryColumn`select v from ${table} where v is not null`).toEqual([
          type === 'bytea' ? digits : '1234',
        ]);
      }
    });
  });

  test.for([
    ['bool', 1],
    ['real', 4],
    ['date', 4],
    ['oid', 4],
    ['money', 8],
    ['numeric', 8],
    ['time', 8],
    ['timestamptz', 8],
    ['interval', 16],
    ['point', 16],
  ] as const)('bytes are not taken for the binary form of %s', async ([type, length]) => {
    const table = await db.table(`v ${type}`);
    const bytes = new Uint8Array(length);
    for (const write of [sql`insert into ${table} values (${bytes})`, sql`update ${table} set v = ${bytes}`])
      await expect(conn.execute(write)).rejects.toMatchObject(mismatch);
  });

  test('bytes still make a uuid, a MAC address and JSON', async () => {
    const table = await db.table('u uuid, m macaddr, j json');
    expect(
      await conn.query`insert into ${table} values (${Buffer.alloc(16, 0xab)}, ${Buffer.alloc(6, 1)}, ${digits})
        returning *`,
    ).toEqual([{ u: 'abababab-abab-abab-abab-abababababab', m: '01:01:01:01:01:01', j: 1234 }]);
  });

  test('a statement that is warm with other values refuses bytes too', async () => {
    const table = await db.table('n int, b bytea');
    await using own = db.connect({ poolSize: 1 });
    const insert = (n: unknown, b: unknown) => own.execute`insert into ${table} values (${n}, ${b})`;
    for (const b of [null, digits]) {
      await insert(1, b);
      await expect(insert(digits, b)).rejects.toMatchObject(mismatch);
    }
    expect(await own.queryColumn`select n from ${table}`).toEqual([1, 1]);
  });

  test('bytes are taken once another process has made the column a bytea', async () => {
    const table = await db.table('v int');
    await using own = db.connect({ poolSize: 1 });
    await using other = await ownClient(db.url);
    const insert = () => own.executeScalar`insert into ${table} values (${digits}) returning v`;
    await expect(insert()).rejects.toMatchObject(mismatch);
    await other.query(`alter table ${table.name} alter v type bytea using null`);
    expect(await insert()).toEqual(digits);
  });

  test('a cast of bytes acts as that of their literal', async () => {
    for (const cast of [sql`${digits}::date`, sql`${sql.typed(digits, 'oid')}`])
      await expect(conn.query`select ${cast}`).rejects.toMatchObject({ cause: { code: '42846' } });
  });

  test('call refuses bytes for a number', async () => {
    const f = db.unique('f');
    await conn.execute(sql.unsafe(`create function ${f}(n int) returns int return n`));
    db.cleanUp(`drop function ${f}`);
    for (const n of [digits, sql.typed(digits, 'bytea')])
      await expect(conn.call(f, { n })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  });

  test('bytes are judged among more parameters than can be described', async () => {
    const numbers = Array.from({ length: 40 }, (_, at) => `n${at}`);
    const table = await db.table(`t text, ${numbers.map((name) => `${name} int`)}`);
    const filled = { t: digits, ...Object.fromEntries(numbers.map((name) => [name, 1])) };
    const rows = Array.from({ length: 999 }, () => filled);
    await expect(conn.insertMany(table, [...rows, { ...filled, n39: digits }])).rejects.toMatchObject(
      mismatch,
    );
    await conn.insertMany(table, [...rows, filled]);
    expect(await conn.queryColumn`select distinct t from ${table}`).toEqual(['1234']);
  });

  test.for([true, false])('a warm write of bytes is one round trip, with prepare: %s', async (prepare) => {
    const table = await db.table('id int, b bytea');
    await using proxy = await TcpProxy.start(db.url);
    await using own = db.connect({ poolSize: 1, prepare }, proxy.url);
    const trips = async (withBytes: number) => {
      proxy.resetCounts();
      await own.insertMany(
        table,
        [0, 1, 2].map((id) => ({ id, b: id === withBytes ? digits : null })),
      );
      await own.execute`update ${table} set b = ${digits} where id = ${withBytes}`;
      return proxy.counts.roundTrips;
    };
    await trips(0);
    expect([await trips(1), await trips(2)]).toEqual([2, 2]);
  });
});
