import fc from 'fast-check';
import { type Options, sql } from 'natty-sql';
import { sqlite } from 'natty-sql/sqlite';
import { expect, test } from 'vitest';
import { collect } from '../support/shop.ts';

/** Reads a stored value in each way that fetches integers differently. They must agree. */
async function read(type: string, stored: string, options?: Options): Promise<unknown> {
  await using conn = sqlite(':memory:', options);
  await conn.execute(sql.unsafe(`create table t (v ${type}); insert into t values (${stored})`));
  const outcome = (rows: Promise<Record<string, unknown>[]>) =>
    rows.then(
      ([row]) => row?.v,
      (error) => `${error.code} in ${error.column}`,
    );
  const first = await outcome(conn.query`select v from t`);
  expect(await outcome(conn.query`select v from t`)).toStrictEqual(first);
  expect(await outcome(conn.query`select v, 1 from t`)).toStrictEqual(first);
  expect(await outcome(collect(conn.stream`select v from t`))).toStrictEqual(first);
  expect(await outcome(conn.query`update t set v = v returning v`)).toStrictEqual(first);
  return first;
}

test.each([
  ['INT', "'7'", 7],
  ['REAL', '7', 7],
  ['Boolean', '0', false],
  ['VARCHAR (10)', '7', '7'],
  ['decimal(10, 2)', '7', '7.00'],
  ['decimal(10,2)', '0.1 + 0.2', '0.30'],
  ['decimal(10,2)', '-0.05', '-0.05'],
  ['decimal(15,2)', '9999999999999.99', '9999999999999.99'],
  ['decimal(10,2)', '1.005', '1.005'],
  ['decimal(200,150)', '0', `0.${'0'.repeat(150)}`],
  ['numeric', '1e-7', '0.0000001'],
  ['numeric', '9007199254740993', '9007199254740993'],
  ['money', '19.99', '19.9900'],
  ['decimal_text', "'12345678901234567890.123456789'", '12345678901234567890.123456789'],
  ['date', "'2024-03-10T00:00:00.000Z'", '2024-03-10'],
  ['time', "'13:14'", '13:14:00'],
  ['time', "'13:14:10.500'", '13:14:10.5'],
  ['time', "'13:14:10.000'", '13:14:10'],
  ['json', "'7'", 7],
  ['', '7', 7],
  ['', '1e300', 1e300],
  ['', "x'01'", Buffer.from([1])],
  ['whatever', '7', 7],
])('%s holding %s', async (type, stored, value) => {
  expect(await read(type, stored)).toStrictEqual(value);
});

test.each([
  ['integer', "'seven'"],
  ['integer', '1.5'],
  ['bigint', '1e19'],
  ['real', "''"],
  ['boolean', '2'],
  ['boolean', "'true'"],
  ['text', "x'01'"],
  ['blob', "'text'"],
  ['decimal(10,2)', "'1,5'"],
  ['datetime', '1710076455'],
  ['datetime', "'2023-02-29 00:00:00'"],
  ['datetime', "'10/03/2024'"],
  ['date', "'2024-03-10 13:14:15'"],
  ['time', "'1 pm'"],
  ['uuid', "'nope'"],
  ['json', "'{'"],
  ['json', "jsonb('{}')"],
])('%s holding %s is an error', async (type, stored) => {
  expect(await read(type, stored)).toBe('INVALID_ROW in v');
});

test.each(['integer', 'bigint', 'whatever', ''])('a large integer in a column declared %j', async (type) => {
  expect(await read(type, '9007199254740993')).toBe('PRECISION_LOSS in v');
  expect(await read(type, '9007199254740993', { bigint: 'bigint' })).toBe(9007199254740993n);
});

test('a large integer is exact after small ones from the same statement', async () => {
  await using conn = sqlite(':memory:', { bigint: 'bigint' });
  await conn.execute`create table t (v bigint); insert into t values (1)`;
  for (const value of [1n, 2n, 2n ** 53n + 1n, 3n]) {
    await conn.execute`update t set v = ${value}`;
    expect(await conn.executeScalar`select v from t`).toBe(value);
  }
});

test('a decimal that SQLite has rounded is an error', async () => {
  expect(await read('decimal(20,4)', "'1234567890123456.7891'")).toBe('PRECISION_LOSS in v');
  // These lie as near to a short decimal as noise does, but within the declared scale.
  expect(await read('decimal(20,4)', "'100000000000.0001'")).toBe('PRECISION_LOSS in v');
  expect(await read('decimal(38,18)', "'1.000000000000000222'")).toBe('PRECISION_LOSS in v');
});

test.each(['datetime', 'unixtime'])(
  'a reader for %s always gets a small integer as a number',
  async (type) => {
    const types = { readers: { [type]: (seconds: number) => new Date(seconds * 1000) } };
    expect(await read(type, '1710076455', { types })).toEqual(new Date('2024-03-10T13:14:15Z'));
  },
);

test.each([
  ['2024-03-10 13:14:15', '13:14:15.000'],
  ['2024-03-10T13:14:15', '13:14:15.000'],
  ['2024-03-10 13:14', '13:14:00.000'],
  ['2024-03-10', '00:00:00.000'],
  ['2024-03-10T13:14:15.1Z', '13:14:15.100'],
  ['2024-03-10 13:14:15.9999999', '13:14:15.999'],
  ['2024-03-10T22:14:15+09:00', '13:14:15.000'],
  ['2024-03-10 13:14:15.123 +00:00', '13:14:15.123'],
  ['2024-03-09 23:44:15-0330', '03:14:15.000'],
  ['2024-03-10 13:14:15 UTC', '13:14:15.000'],
])("another tool's %s", async (text, time) => {
  expect(await read('timestamp', `'${text}'`)).toEqual(new Date(`2024-03-10T${time}Z`));
});

// Files outlive releases, so these forms can never change.
test.each([
  [5, '5'],
  [5.5, '5.5'],
  [sql.typed(5, 'real'), '5.0'],
  [2n ** 63n - 1n, '9223372036854775807'],
  [true, '1'],
  [false, '0'],
  ['007', "'007'"],
  [new Date('2024-03-10T13:14:15Z'), "'2024-03-10 13:14:15'"],
  [new Date('0099-03-10T13:14:15.120Z'), "'0099-03-10 13:14:15.120'"],
  [sql.typed('2024-03-10T14:14:15.123456+01:00', 'timestamp'), "'2024-03-10 13:14:15.123456'"],
  [sql.typed(new Date('2024-03-10'), 'date'), "'2024-03-10'"],
  [sql.typed('19.90', 'decimal(10,2)'), '19.9'],
  [sql.typed('A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11', 'uuid'), "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'"],
  [sql.json({ a: [1, 'b'] }), `'{"a":[1,"b"]}'`],
  [Uint8Array.of(0, 255), "X'00FF'"],
  [Buffer.alloc(0), "X''"],
])('stored form %#', async (value, stored) => {
  await using conn = sqlite(':memory:');
  await conn.execute`create table t (v); insert into t values (${value})`;
  expect(await conn.executeScalar`select quote(v) from t`).toBe(stored);
});

test("a Date equals what SQLite's own functions write, and integers divide as integers", async () => {
  await using conn = sqlite(':memory:');
  const row = await conn.querySingle`
    select datetime(1710076455, 'unixepoch') = ${new Date(1710076455000)} as same, 7 / ${2} as half`;
  expect(row).toEqual({ same: 1, half: 3 });
});

test('a long list finds exactly the values that parameters stored', async () => {
  await using conn = sqlite(':memory:');
  const value = fc.oneof(
    fc.double({ noNaN: true }),
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    fc.string({ unit: 'binary' }),
    fc.uint8Array(),
  );
  const values = ['a\0b', Number.POSITIVE_INFINITY, ...fc.sample(value, { seed: 6, numRuns: 10_000 })];
  await conn.execute`create table t (v); insert into t ${sql.values(values.map((v) => ({ v })))}`;
  expect(await conn.queryColumn`select v from t where v not in ${values}`).toEqual([]);
  expect(
    await conn.queryColumn`select v from t where (v, 1) not in ${values.slice(0, 1000).map((v) => [v, 1])} and rowid <= 1000`,
  ).toEqual([]);
});
