import { sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { eachPath, ownRow } from './support.ts';

const instant = new Date('2024-03-10T02:30:00.123Z');
type Case = [declared: string, asked: string, value: unknown];
const TYPES: Case[] = [
  ['int', 'int', -(2 ** 31)],
  ['bigint', 'bigint', -(2n ** 63n)],
  ['bigint unsigned', 'bigint unsigned', 2n ** 64n - 1n],
  ['year', 'int', 2024],
  ['float', 'real', 0.1],
  ['float', 'real', 1.2345678],
  ['double', 'float', 0.1 + 0.2],
  ['decimal(65,30)', 'decimal', `${'9'.repeat(35)}.${'1'.repeat(29)}0`],
  ['boolean', 'boolean', true],
  ['bit(1)', 'bit', false],
  ['bit(12)', 'int', 49],
  ['varchar(10)', 'nvarchar(10)', '😀€'],
  ['varchar(10) character set latin1', 'text', '€ñ'],
  ["enum('a', 'b')", 'text', 'b'],
  ['longtext', 'text', 'é'.repeat(100_000)],
  ['longblob', 'bytea', Buffer.alloc(70_000, 255)],
  ['varbinary(4)', 'binary', Buffer.alloc(0)],
  ['datetime(6)', 'datetime2', instant],
  ['timestamp(3)', 'timestamptz', instant],
  ['date', 'date', '2024-02-29'],
  ['time(6)', 'time', '-100:00:00.5'],
  ['json', 'json', { a: ['é'] }],
];

eachPath((db) => {
  const { conn } = db;
  const types: Case[] = [...TYPES, [db.types.uuid, 'uuid', '123e4567-e89b-42d3-a456-426614174000']];

  test.each([
    ["Natty's own pool", async () => conn],
    [
      'a latin1 connection outside UTC',
      async () => {
        const raw = await db.raw({ charset: 'latin1' });
        await raw.query("set time_zone = '+09:00', sql_mode = ''");
        return db.open(raw);
      },
    ],
  ])('IN, OUT and INOUT of every type, and NULL, on %s', async (_, connect) => {
    const parameters = types.map(
      ([type], at) => `in i${at} ${type}, inout io${at} ${type}, out o${at} ${type}`,
    );
    const body = types.map((_, at) => `set o${at} = io${at}, io${at} = i${at};`);
    const name = await db.routine('procedure', `(${parameters}) begin ${body.join(' ')} end`);
    const caller = await connect();
    for (const valueIsIn of [true, false]) {
      const [args, expected]: [Record<string, unknown>, Record<string, unknown>] = [{}, {}];
      for (const [at, [, asked, value]] of types.entries()) {
        const sent = asked === 'json' ? sql.json(value) : value;
        args[`o${at}`] = sql.out(asked);
        args[`i${at}`] = valueIsIn ? sent : null;
        args[`io${at}`] = sql.inout(valueIsIn ? null : sent, asked);
        expected[`io${at}`] = valueIsIn ? value : null;
        expected[`o${at}`] = valueIsIn ? null : value;
      }
      expect((await caller.call(name, args, { bigint: 'bigint' })).output).toEqual(expected);
    }
  });

  test('an output is whole whatever size was asked for, and an input is never cut', async () => {
    const name = await db.routine('procedure', "(inout s varchar(10)) set s = concat(s, '-changed')");
    expect((await conn.call(name, { s: sql.inout('in', 'varchar(2)') })).output).toEqual({ s: 'in-changed' });
    const raw = await db.raw();
    await raw.query("set sql_mode = ''");
    await raw.query(`drop procedure ${name}`);
    await raw.query(`create procedure ${name} (s varchar(3)) select s`);
    await expect(db.open(raw).call(name, { s: 'long' })).rejects.toThrow(/too long/);
  });

  test('nothing of a call is left for the next one, even if it fails', async () => {
    const name = await db.routine(
      'procedure',
      "(fail bool, inout s text, out o text) if fail then signal sqlstate '45000'; else set o = s; end if",
    );
    const raw = await db.raw();
    for (const fail of [false, true]) {
      await db
        .open(raw)
        .call(name, { fail, s: sql.inout('secret', 'text'), o: sql.out('text') })
        .catch(() => {});
      expect(await ownRow(raw, 'select @natty_out1, @natty_out2')).toEqual([null, null]);
    }
  });

  test('a redefinition within the same second is noticed', async () => {
    const name = await db.routine('procedure', '(a int, b int) select a - b as n');
    await using single = db.connect({ poolSize: 1 });
    const call = async () => (await single.call(name, { a: 5, b: 3 })).resultSets;
    expect(await call()).toEqual([[{ n: 2 }]]);
    await conn.execute(
      sql.unsafe(`drop procedure ${name}; create procedure ${name} (b int, a int) select a - b as m`),
    );
    expect(await call()).toEqual([[{ m: 2 }]]);
  });

  test('result sets keep their places and types, beside outputs and a count', async () => {
    const table = await db.table('id int, f float');
    const name = await db.routine(
      'procedure',
      `(out total_rows int) begin
        select id from ${table.name}; insert into ${table.name} values (1, 1.2345678), (2, 0);
        select f from ${table.name} where id = 1; select 'a' as f; set total_rows = 2;
      end`,
    );
    expect(await conn.call(name, { totalRows: sql.out('int') })).toMatchObject({
      resultSets: [[], [{ f: 1.2345678 }], [{ f: 'a' }]],
      output: { totalRows: 2 },
    });
  });

  test('a function gives its value, also with the name of a built-in one', async () => {
    const { name: schema } = await db.database();
    await conn.execute`create function ${sql.id(schema, 'abs')} (n int) returns decimal(5,2) deterministic return n / 2`;
    expect(await conn.call(`${schema}.abs`, { n: -3 })).toMatchObject({
      returnValue: '-1.50',
      resultSets: [],
    });
  });

  test.runIf(db.traits.functionOutputs)('a function gives its value beside an OUT parameter', async () => {
    const name = await db.routine(
      'function',
      '(out n int) returns boolean deterministic begin set n = 7; return true; end',
    );
    expect(await conn.call(name, { n: sql.out('int') })).toMatchObject({
      returnValue: true,
      output: { n: 7 },
    });
  });

  test.each([
    [{ a: 1 }, 'MISSING_PARAMETER', /"o"/],
    [{ a: 1, o: sql.out('int'), z: 1 }, 'UNKNOWN_PARAMETER', /"z".*a, o/],
    [{ a: 1, A: 2, o: sql.out('int') }, 'INVALID_ARGUMENT', /same parameter/],
    [{ a: sql.out('int'), o: sql.out('int') }, 'INVALID_ARGUMENT', /"a" is an IN/],
    [{ a: 1, o: 5 }, 'INVALID_ARGUMENT', /"o" is an OUT/],
  ])('wrong arguments are named (%#)', async (args, code, message) => {
    const name = await db.routine('procedure', '(a int, out o int) set o = a');
    await expect(conn.call(name, args)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('a name is never a pattern or SQL', async () => {
    const name = await db.routine('procedure', '() select 1');
    for (const wrong of [`${name.slice(0, -1)}%`, `${name}\`(); --`])
      await expect(conn.call(wrong)).rejects.toThrow(/does not exist/);
  });
});
