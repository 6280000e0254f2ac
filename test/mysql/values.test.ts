import fc from 'fast-check';
import { sql } from 'natty-sql';
import { describe, expect, test } from 'vitest';
import { eachPath } from './support.ts';

eachPath((db) => {
  const { conn } = db;
  const stored = async (type: string, value: unknown) => {
    const table = await db.table(`v ${type}`);
    await conn.execute`insert into ${table} (v) values (${value})`;
    return table;
  };
  const byText = async (query: string) => {
    const script = sql.unsafe(`prepare s from '${query}'; execute s; deallocate prepare s`);
    return (await conn.queryMultiple(script, { bigint: 'bigint' }))[0];
  };

  const cases: [type: string, written: unknown, read?: unknown][] = [
    ['tinyint', -128],
    ['tinyint unsigned', 255],
    ['smallint', -32_768],
    ['smallint unsigned', 65_535],
    ['mediumint', -8_388_608],
    ['int unsigned', 4_294_967_295],
    ['int(6) zerofill', 42],
    ['bigint', -(2n ** 63n)],
    ['bigint', -(2 ** 53) + 1, -(2n ** 53n) + 1n],
    ['bigint unsigned', 2n ** 64n - 1n],
    ['decimal(65,0)', 10n ** 64n, `1${'0'.repeat(64)}`],
    ['decimal(8,2) zerofill', '0.5', '0.50'],
    ['float(5,2)', 0.1],
    ['double', 0.1 + 0.2],
    ['double', 5e-324],
    ['double', Number.MAX_VALUE],
    ['tinyint(1)', true],
    ['bit(1)', true],
    ['bit(1)', false],
    ['bit(12)', 49],
    ['bit(64)', 2n ** 64n - 1n],
    ['year', 2155],
    ['date', '0001-01-01'],
    ['date', '2024-02-29'],
    ['time', '-838:59:59'],
    ['time(6)', '100:00:00.00005'],
    ['time(3)', '00:00:00'],
    ['time(2)', '-00:00:00.5'],
    ['datetime', new Date('2024-03-10T00:00:00Z')],
    ['datetime(2)', new Date('0099-12-31T23:59:59.120Z')],
    ['timestamp(3)', new Date('2024-03-10T02:30:00.001Z')],
    ["enum('a', 'é')", 'é'],
    ["set('a', 'b')", 'a,b'],
    ['varchar(9) character set latin1', '€ñ'],
    ['varchar(9) character set utf16', '😀'],
    ['varchar(9) collate utf8mb4_bin', 'A'],
    ['binary(2)', Buffer.of(0, 255)],
    ['mediumtext', 'é'.repeat(40_000)],
    ['json', sql.json({ a: [null, '😀'] }), { a: [null, '😀'] }],
  ];
  if (db.traits.addressTypes)
    cases.push(
      ['uuid', '123E4567-E89B-42D3-A456-426614174000', '123e4567-e89b-42d3-a456-426614174000'],
      ['inet6', '::1'],
    );

  test('each type gives the same value by the binary protocol and by the text protocol', async () => {
    const table = await db.table(cases.map(([type], at) => `c${at} ${type} null`).join());
    await conn.execute`insert into ${table} values (${sql.join(cases.map(([, written]) => written))})`;
    await conn.execute`insert into ${table} () values ()`;
    const expected = [
      Object.fromEntries(cases.map(([, written, read = written], at) => [`c${at}`, read])),
      Object.fromEntries(cases.map((_, at) => [`c${at}`, null])),
    ];
    expect(await conn.query(sql`select * from ${table}`, { bigint: 'bigint' })).toEqual(expected);
    expect(await byText(`select * from ${table.name}`)).toEqual(expected);
  });

  test('any FLOAT reads as a number that stands for it, also with `prepare: false`', async () => {
    const floats = fc.sample(fc.float({ noNaN: true, noDefaultInfinity: true }), { seed: 3, numRuns: 200 });
    const table = await db.table('id int, v float');
    await conn.insertMany(
      table.name,
      floats.map((v, id) => ({ id, v })),
    );
    const read = await conn.queryColumn<number>(sql`select v from ${table} order by id`, { prepare: false });
    expect(read.map((v) => Math.fround(v) + 0)).toEqual(floats.map((v) => v + 0));
  });

  test('a FLOAT that the text protocol may have cut to six digits is an error', async () => {
    for (const value of [1.2345678, 1.0000001, 0.1, -1.5e30]) {
      const table = await stored('float', value);
      expect(await conn.executeScalar`select v from ${table}`).toBe(value);
      await expect(byText(`select v from ${table.name}`)).rejects.toMatchObject({ code: 'PRECISION_LOSS' });
    }
  });

  test('ASCII and other text keep their places in a small row and in a large one', async () => {
    for (const pad of ['', 'x'.repeat(600)]) {
      const row = { a: 'é😀', b: 'plain, and not short', c: '', d: `${pad}ÿ`, e: 'z' };
      expect(
        await conn.querySingle`select ${row.a} a, ${row.b} b, ${row.c} c, ${row.d} d, ${row.e} e`,
      ).toEqual(row);
    }
  });

  test('bits keep their value through expressions', async () => {
    const table = await db.table('one bit(1), many bit(12)');
    await conn.execute`insert into ${table} values (${true}, ${49})`;
    for (const query of [
      sql`select max(one) as one, max(many) as many from ${table}`,
      sql`select coalesce(one) as one, coalesce(many) as many from ${table}`,
      sql`select one, many from ${table} union select one, many from ${table}`,
      sql`select one, max(many) as many from ${table} group by one`,
      sql`select (select one from ${table}) as one, (select many from ${table}) as many`,
      sql`select * from (select distinct one, many from ${table}) d`,
    ])
      expect(await conn.query(query), query.toSql().text).toEqual([{ one: true, many: 49 }]);
  });

  test('a tinyint(1) that is neither 0 nor 1 is an error, with two ways out', async () => {
    const table = await stored('tinyint(1)', 5);
    await expect(conn.query`select v from ${table}`).rejects.toMatchObject({
      code: 'INVALID_ROW',
      column: 'v',
    });
    expect(await conn.executeScalar`select v + 0 from ${table}`).toBe(5);
    expect(
      await conn.executeScalar(sql`select v from ${table}`, { types: { readers: { tinyint: Number } } }),
    ).toBe(5);
  });

  test.each([
    ['date', '0000-00-00'],
    ['date', '2024-00-10'],
    ['date', '2023-02-29'],
    ['date', '2024-04-31'],
    ['datetime', '0000-00-00 00:00:00'],
    ['datetime', '2024-03-00 01:02:03'],
    ['timestamp', '0000-00-00 00:00:00'],
  ])('the %s %s is an error, and a reader gets its text', async (type, text) => {
    const table = await db.table(`v ${type} null`);
    const raw = await db.raw();
    await raw.query("set sql_mode = 'ALLOW_INVALID_DATES'");
    await raw.query(`insert into ${table.name} values (?)`, [text]);
    const select = sql`select v from ${table}`;
    await expect(conn.query(select)).rejects.toMatchObject({ code: 'INVALID_ROW', column: 'v' });
    expect(await conn.executeScalar(select, { types: { readers: { [type]: String } } })).toBe(text);
  });

  test('microseconds are written from text, and a reader gets them whole', async () => {
    const table = await stored('datetime(6)', sql.typed('2024-03-10T15:14:15.000456+02:00', 'datetime(6)'));
    const readers = { datetime: String };
    expect(await conn.executeScalar(sql`select v from ${table}`, { types: { readers } })).toBe(
      '2024-03-10 13:14:15.000456',
    );
  });

  test('a geometry is its bytes', async () => {
    const point = await conn.executeScalar<Buffer>`select point(1, 2)`;
    expect(await conn.executeScalar`select st_astext(v) from ${await stored('point', point)}`).toBe(
      'POINT(1 2)',
    );
  });

  describe('parameters', () => {
    test('an integer is bound as one, and a decimal is not rounded through a double', async () => {
      const row = await conn.querySingle(
        sql`select ${2 ** 53 - 1} + 2 as a, ${2n ** 64n - 1n} - 1 as b, ${sql.typed('0.1', 'decimal')} + 0.2 as c,
          ${sql.typed(1, 'double')} / 3 as d, ${-1} as e limit ${1} offset ${0}`,
        { bigint: 'string' },
      );
      expect(row).toMatchObject({ a: '9007199254740993', b: '18446744073709551614', c: '0.3', d: 1 / 3 });
      expect(Number(row.e)).toBe(-1);
    });

    test('a typed date or time keeps its type', async () => {
      expect(
        await conn.querySingle`select ${sql.typed('2024-03-10', 'date')} + interval 1 day as d,
          ${sql.typed('100:00:01.5', 'time')} as t, ${sql.typed(null, 'datetime2')} as n`,
      ).toEqual({ d: '2024-03-11', t: '100:00:01.5', n: null });
    });

    test.each([
      ['NaN', Number.NaN],
      ['a Date after 9999', new Date('+010000-01-01T00:00:00Z')],
      ['66 digits', 10n ** 65n],
      ['39 decimal places', sql.typed(`0.${'1'.repeat(39)}`, 'decimal')],
      ['839 hours', sql.typed('839:00:00', 'time')],
      ['a tenth of a microsecond', sql.typed('2024-03-10 13:14:15.1234567', 'datetime2')],
      ['an array', sql.array([1])],
    ])('%s is refused', async (_, value) => {
      await expect(conn.query`select ${value}`).rejects.toMatchObject({ code: 'UNSUPPORTED_VALUE' });
    });

    test('a value past max_allowed_packet is refused, and its transaction goes on', async () => {
      const limit = await conn.executeScalar<number>`select @@max_allowed_packet`;
      await conn.transaction(async (tx) => {
        await expect(tx.query`select length(${Buffer.alloc(limit as number)})`).rejects.toThrow(
          /max_allowed_packet/,
        );
        expect(await tx.executeScalar`select length(${Buffer.alloc(1_000_000)})`).toBe(1_000_000);
      });
    });

    test('a ? of the text is neither filled in nor sent', async () => {
      for (const statement of [sql`select ?`, sql`select ?, ${1}`, sql`select 1 /*!999998 + ${1} */`])
        await expect(conn.query(statement)).rejects.toMatchObject({ code: 'INVALID_SQL' });
    });
  });

  describe('counts', () => {
    test('a row that is upserted or replaced counts once', async () => {
      const table = await db.table('id int primary key, n int');
      const count = async (statement: ReturnType<typeof sql>) => (await conn.execute(statement)).rowsAffected;
      await conn.execute`insert into ${table} values (1, 0)`;
      expect(await count(sql`insert into ${table} values (1, 1) on duplicate key update n = n + 1`)).toBe(1);
      expect(
        await count(sql`insert into ${table} values (1, 1), (2, 1) on duplicate key update n = n + 1`),
      ).toBe(2);
      expect(await count(sql`replace into ${table} values (1, 7), (3, 7)`)).toBe(2);
      expect(await count(sql`insert ignore into ${table} values (1, 7), (4, 7)`)).toBe(1);
      expect(await count(sql`select n into @n from ${table} limit 1`)).toBe(0);
      expect(await count(sql`alter table ${table} modify n bigint`)).toBe(0);
    });

    test('an upsert past a clash on another key takes a number for no other text, and is not tried on MyISAM', async () => {
      const table = await db.table('id int primary key, sku varchar(9) not null unique, n int');
      await conn.execute`insert into ${table} values (1, 'a', 0), (2, '07', 0)`;
      const upsert = (sku: unknown) =>
        conn.upsertMany(table, [{ id: 1, sku, n: 1 }], { key: ['sku'], update: ['n'] });
      await expect(upsert(7)).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
      await conn.execute`alter table ${table} engine = MyISAM`;
      await expect(upsert('07')).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
      expect(await conn.queryColumn`select n from ${table}`).toEqual([0, 0]);
    });

    test('a generated key past 2^63 is exact', async () => {
      const table = await db.table('id bigint unsigned auto_increment primary key');
      await conn.execute`insert into ${table} values (${2n ** 64n - 10n})`;
      expect((await conn.execute`insert into ${table} values (null)`).lastInsertId).toBe(2n ** 64n - 9n);
    });
  });

  test('constraint errors give names, even if the value imitates one', async () => {
    const parent = await db.table('id int primary key');
    const [key, check] = [db.unique('f`k'), db.unique('ck')];
    const table = await db.table(
      `v varchar(50), p int, n int not null, unique key one_v (v), constraint ${check} check (n > 0),
       constraint \`${key.replace('`', '``')}\` foreign key (p) references ${parent.name} (id)`,
    );
    const secret = "secret' for key 'secret";
    const insert = (v: unknown, p: unknown, n: unknown) =>
      conn.execute`insert into ${table} values (${v}, ${p}, ${n})`.catch((error) => ({
        ...error,
        message: error.message,
      }));
    await insert(secret, null, 1);
    const duplicate = await insert(secret, null, 1);
    expect(duplicate).toMatchObject({ code: 'UNIQUE_VIOLATION', constraint: 'one_v' });
    expect(JSON.stringify(duplicate)).not.toContain('secret');
    expect(await insert('a', 1, 1)).toMatchObject({ constraint: key, table: table.name, column: 'p' });
    expect(await insert('a', null, 0)).toMatchObject({ code: 'CHECK_VIOLATION', constraint: check });
    expect(await insert('a', null, null)).toMatchObject({ code: 'NOT_NULL_VIOLATION', column: 'n' });
  });
});
