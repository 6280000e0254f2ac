import { NattyError, type Options, sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';

eachDatabase((db) => {
  const { conn, types, can } = db;

  async function roundTrip(column: string, value: unknown, options?: Options): Promise<unknown> {
    const table = await db.table(`v ${column} null`);
    await conn.execute`insert into ${table} values (${value})`;
    return conn.executeScalar(sql`select v from ${table}`, options);
  }

  /** What a database cannot hold is an error, and never another value. */
  async function expectExactIf(holds: boolean, column: string, value: unknown): Promise<void> {
    const result = roundTrip(column, value);
    if (holds) expect(await result).toStrictEqual(value);
    else await expect(result).rejects.toBeInstanceOf(NattyError);
  }

  test.each([2n ** 53n, -(2n ** 53n), 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)])(
    'the integer %s',
    async (value) => {
      expect(await roundTrip(types.bigint, value, { bigint: 'bigint' })).toBe(value);
      expect(await roundTrip(types.bigint, value, { bigint: 'string' })).toBe(String(value));
      await expect(roundTrip(types.bigint, value)).rejects.toMatchObject({
        code: 'PRECISION_LOSS',
        column: 'v',
      });
    },
  );

  test('a bigint is accepted for any integer column, and refused past 64 bits', async () => {
    expect(await roundTrip(types.integer, 5n)).toBe(5);
    await expectExactIf(false, types.bigint, 2n ** 63n);
  });

  test.each(['9999999999999999999999999999.9999999999', '-1234567890123456789012345678.0123456789'])(
    'the 38-digit decimal %s',
    async (value) => {
      await expectExactIf(can.decimalDigits >= 38, 'decimal(38,10)', value);
      await expect(roundTrip('decimal(38,10)', value, { decimal: 'number' })).rejects.toMatchObject({
        code: 'PRECISION_LOSS',
      });
    },
  );

  test('a decimal keeps its scale, from text, a number or sql.typed', async () => {
    for (const value of ['19.9', 19.9, sql.typed('19.90', 'decimal(18,2)')]) {
      expect(await roundTrip('decimal(18,2)', value)).toBe('19.90');
    }
    expect(await roundTrip('decimal(18,2)', '19.99', { decimal: 'number' })).toBe(19.99);
  });

  test('NaN and the infinities', async () => {
    await expectExactIf(can.nan, types.float, Number.NaN);
    await expectExactIf(can.infinity, types.float, Number.POSITIVE_INFINITY);
    await expectExactIf(can.infinity, types.float, Number.NEGATIVE_INFINITY);
  });

  test.each([
    '0001-01-01T00:00:00Z',
    '0099-12-31T23:59:59.999Z',
    '+010000-01-01T00:00:00Z',
    '-000043-03-15T12:00:00Z',
  ])('the instant %s is exact or an error', async (text) => {
    const date = new Date(text);
    const year = date.getUTCFullYear();
    const result = await roundTrip(types.timestamp, date).catch((error) => error);
    const mayFail = year < can.years[0] || year > can.years[1];
    expect(result).toEqual(mayFail && result instanceof Error ? expect.any(NattyError) : date);
  });

  test('digits past the millisecond are dropped, and never rounded up', async () => {
    const table = await db.table(`v ${types.timestamp}`);
    await conn.execute`insert into ${table} values ('2024-03-10 13:14:15.123400')`;
    expect(await conn.executeScalar`select v from ${table}`).toEqual(new Date('2024-03-10T13:14:15.123Z'));
  });

  test('empty text and bytes are not NULL, and long ones are whole', async () => {
    await expectExactIf(true, types.text, '');
    await expectExactIf(true, types.binary, Buffer.alloc(0));
    await expectExactIf(true, types.text, 'é😀'.repeat(5000));
    await expectExactIf(true, types.binary, Buffer.alloc(20_000, 'abc'));
  });

  test('any Uint8Array is accepted, with only the bytes that it views', async () => {
    expect(await roundTrip(types.binary, new Uint8Array([1, 2, 3, 4]).subarray(1, 3))).toStrictEqual(
      Buffer.from([2, 3]),
    );
  });

  test('NUL is kept or refused, and a lone surrogate is refused', async () => {
    await expectExactIf(can.nulInText, types.text, 'a\0b');
    await expect(roundTrip(types.text, 'a\ud800')).rejects.toMatchObject({ code: 'UNSUPPORTED_VALUE' });
  });

  test('a uuid is read in lower case, unless its column is plain text', async () => {
    const uuid = 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11';
    expect(await roundTrip(types.uuid, uuid)).toBe(can.uuid === false ? uuid : uuid.toLowerCase());
  });

  test('JSON null is not SQL NULL', async () => {
    const table = await db.table(`id integer, v ${types.json} null`);
    await conn.execute`insert into ${table} values (1, ${sql.json(null)}), (2, ${null})`;
    expect(await conn.queryColumn`select id from ${table} where v is null`).toEqual([2]);
    expect(await conn.queryColumn`select v from ${table} order by id`).toEqual([
      can.json ? null : 'null',
      null,
    ]);
  });

  test.runIf(can.json)('an integer in JSON that a number cannot hold is an error', async () => {
    await expect(roundTrip(types.json, sql.typed('{"id": 9007199254740993}', 'json'))).rejects.toMatchObject({
      code: 'PRECISION_LOSS',
    });
  });

  test.skipIf(can.arrays)('sql.array is refused', async () => {
    await expect(roundTrip(types.text, sql.array([1]))).rejects.toMatchObject({ code: 'UNSUPPORTED_VALUE' });
  });

  test.each([
    ['integer', 'int', 7],
    ['bigint', 'bigint', 2 ** 40],
    ['float', 'double precision', 0.1],
    ['boolean', 'boolean', true],
    ['string', 'nvarchar(10)', 'é世'],
    ['binary', 'varbinary(2)', Buffer.from([0, 1])],
    ['timestamp', 'datetime2', new Date('2024-03-10T02:30:00.123Z')],
    ['date', 'date', '2024-03-10'],
    ['time', 'time', '13:14:15'],
    ['uuid', 'uuid', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'],
  ] as const)('sql.typed writes a value and a NULL to a %s column as %s', async (column, type, value) => {
    expect(await roundTrip(types[column], sql.typed(value, type))).toStrictEqual(value);
    expect(await roundTrip(types[column], sql.typed(null, type))).toBeNull();
  });
});
