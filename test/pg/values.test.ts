import fc from 'fast-check';
import { sql } from 'natty-sql';
import { postgres } from 'natty-sql/pg';
import { expect, test } from 'vitest';
import { collect, eachPostgres, ownClient } from './support.ts';

eachPostgres((db) => {
  const { conn } = db;
  const at = new Date('2024-03-04T05:06:07.089Z');

  test('arrays of every kind', async () => {
    expect(
      await conn.querySingle`select array[[1, 2], [null, 4]] as ints, array[9007199254740991] as bigs,
        array[1.50] as decimals, array[0.1::float4, 'NaN'] as floats, array[true, false] as flags,
        array['\\x00ff'::bytea] as bytes, array[timestamp '2024-03-04 05:06:07.089'] as times,
        array[date '2024-03-04'] as days, array['[1]'::jsonb, 'null', null] as docs, '{}'::int[] as empty,
        '[0:1]={7,8}'::int[] as shifted, array[box '(1,1),(0,0)', '(2,2),(0,0)'] as boxes,
        array['-12.5'::numeric::money] as money, '1 2'::int2vector as vector`,
    ).toEqual({
      ints: [
        [1, 2],
        [null, 4],
      ],
      bigs: [9007199254740991],
      decimals: ['1.50'],
      floats: [0.1, Number.NaN],
      flags: [true, false],
      bytes: [Buffer.from([0, 255])],
      times: [at],
      days: ['2024-03-04'],
      docs: [[1], null, null],
      empty: [],
      shifted: [7, 8],
      boxes: ['(1,1),(0,0)', '(2,2),(0,0)'],
      money: ['-12.50'],
      vector: '1 2',
    });
    await expect(conn.query`select array[9007199254740993]`).rejects.toMatchObject({
      code: 'PRECISION_LOSS',
    });
  });

  test('any strings survive an array', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'"\\{},; \n\'é😀', 'NULL') });
    const roundTrip = async (items: (string | null)[]) =>
      void expect(await conn.executeScalar`select ${sql.array(items)}`).toEqual(items);
    await fc.assert(fc.asyncProperty(fc.array(fc.option(text)), roundTrip), { seed: 5, numRuns: 60 });
  });

  test('enums and domains, their arrays, and readers by their names', async () => {
    const schema = db.unique('s');
    db.cleanUp(`drop schema ${schema} cascade`);
    await conn.execute(
      sql.unsafe(`create schema ${schema}; create type ${schema}.mood as enum ('ok', 'so so');
        create domain ${schema}.big as bigint; create domain ${schema}.pair as int[]`),
    );
    const query = sql.unsafe(`select 'ok'::${schema}.mood as mood, '{ok,"so so"}'::${schema}.mood[] as moods,
      5::${schema}.big as big, '{6}'::${schema}.big[] as bigs, '{"{1,2}",NULL}'::${schema}.pair[] as pairs`);
    const row = { mood: 'ok', moods: ['ok', 'so so'], big: 5, bigs: [6], pairs: [[1, 2], null] };
    await using fresh = db.connect();
    expect(await collect(fresh.stream(query))).toEqual([row]);
    expect(await conn.querySingle(query)).toEqual(row);
    for (const name of ['mood', `${schema}.mood`]) {
      const readers = { [name]: (text: string) => text.toUpperCase(), bigint: (text: string) => `#${text}` };
      expect(await conn.querySingle(query, { types: { readers } })).toMatchObject({
        mood: 'OK',
        moods: ['OK', 'SO SO'],
        big: '#5',
        bigs: ['#6'],
      });
    }
  });

  test("timestamps agree with the server's own count of milliseconds", async () => {
    await using tx = await conn.begin();
    await tx.execute`set local timezone = 'America/New_York'`;
    const rows = await tx.query<{ zoned: Date; plain: Date; millis: number }>`
      select t as zoned, t at time zone 'UTC' as plain, floor(extract(epoch from t) * 1000)::bigint as millis
      from generate_series(timestamptz '0090-01-01 00:00Z', '10100-01-01', '1013 days 05:07:11.123457') t`;
    expect(rows.length).toBeGreaterThan(3000);
    expect(rows.filter(({ zoned, plain, millis }) => +zoned !== millis || +plain !== millis)).toEqual([]);
  });

  test('a timestamp that no Date holds is an error, and a reader gets it whole', async () => {
    const readers = { timestamp: (text: string) => text };
    for (const text of ['infinity', '-infinity', '294276-01-01 00:00:00.000001']) {
      const query = sql`select ${text}::timestamp as t`;
      await expect(conn.query(query)).rejects.toMatchObject({ code: 'INVALID_ROW', column: 't' });
      expect(await conn.executeScalar(query, { types: { readers } })).toBe(text);
    }
  });

  test('rows of every size are whole, wherever the packets end', async () => {
    const rows = await conn.query<{ n: number; a: string; b: null; c: string }>`
      select n, repeat('x', n * n % 1500) as a, null as b, repeat('é', case n when 700 then 300000 else n % 7 end) as c
      from generate_series(1, 1500) n`;
    const expected = (n: number) => ({
      n,
      a: 'x'.repeat((n * n) % 1500),
      b: null,
      c: 'é'.repeat(n === 700 ? 300_000 : n % 7),
    });
    expect(rows).toEqual(Array.from({ length: 1500 }, (_, index) => expected(index + 1)));
  });

  const ODD = "set DateStyle = 'SQL, DMY'; set extra_float_digits = -3; set bytea_output = 'escape'";
  const odd = sql`select ${at} as at, date '2024-03-04' as day, 0.1::float8 + 0.2 as sum, ${Buffer.from([0, 92, 65, 255])} as bytes`;
  const exact = { at, day: '2024-03-04', sum: 0.1 + 0.2, bytes: Buffer.from([0, 92, 65, 255]) };

  test('output settings do not change a value', async () => {
    await using own = db.connect({ poolSize: 1 });
    await using session = await own.reserve();
    expect(await session.query(odd)).toEqual([exact]);
    await session.execute(sql.unsafe(`${ODD}; set client_encoding = 'LATIN1'`));
    expect(await session.query(odd)).toEqual([exact]);
    expect(await session.executeScalar`select ${'é'} || length(${'é'})`).toBe('é1');
    expect(await collect(session.stream(odd))).toEqual([exact]);
    expect((await session.batch([odd, odd]))[1]?.rows).toEqual([exact]);
    await expect(session.batch([odd, sql`select 1 / 0`])).rejects.toMatchObject({ index: 1 });
  });

  test('nor in a statement that is no query', async () => {
    const [made, copied] = [sql.id(db.unique('made')), await db.table('t text')];
    const copy = sql.unsafe(`copy ${copied.name} from stdin;\né\n\\.\n`);
    await using own = db.connect({ poolSize: 1 });
    await using tx = await own.begin();
    await tx.execute(sql.unsafe(`${ODD}; set client_encoding = 'LATIN1'`));
    await tx.execute`create table ${made} as select ${'é'} as sent`;
    await tx.execute`alter table ${made} add written text default 'é'`;
    expect(await tx.executeScalar`select length(sent || written) from ${made}`).toBe(2);
    await tx.execute`prepare sum as select 0.1::float8 + 0.2`;
    expect(await tx.executeScalar`execute sum`).toBe(0.1 + 0.2);
    await tx.execute`set client_encoding = 'UTF8'`;
    await tx.execute(copy);
    expect(await tx.queryColumn`select t from ${copied}`).toEqual(['é']);
    await tx.execute`set client_encoding = 'LATIN1'`;
    await expect(tx.execute(copy)).rejects.toThrow('client_encoding');
  });

  test('nor does a setting that comes back when a transaction ends', async () => {
    await using own = db.connect({ poolSize: 1 });
    await own.execute`set extra_float_digits = 0`;
    await own.transaction(async (tx) => {
      await tx.execute`set local extra_float_digits = 1`;
      expect(await tx.query(odd)).toEqual([exact]);
    });
    expect(await own.query(odd)).toEqual([exact]);
  });

  test("the owner's settings stay as they are, in the owner's transaction too", async () => {
    await using client = await ownClient(db.url);
    const borrowed = postgres(client);
    expect(await borrowed.query(odd)).toEqual([exact]);
    await client.query(`${ODD}; begin`);
    expect(await borrowed.query(odd)).toEqual([exact]);
    expect(await collect(borrowed.stream(odd))).toEqual([exact]);
    const { rows } = await client.query(
      "select date '2024-03-04'::text as day, (0.1::float8 + 0.2)::text as sum",
    );
    expect(rows).toEqual([{ day: '04/03/2024', sum: '0.3' }]);
  });
});
