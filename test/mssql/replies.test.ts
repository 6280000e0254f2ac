import fc from 'fast-check';
import { NattyError, sql } from 'natty-sql';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Tape } from '../../packages/mssql/src/wire/tape.ts';
import { seeded } from '../conformance/laws/subject.ts';
import { codeOf, collect, failureOf } from '../support/outcomes.ts';
import { Peer } from './peer/peer.ts';
import * as tds from './peer/tokens.ts';

const { done, doneInProc, doneProc, int, nvarchar, rows } = tds;

test('each result set keeps its place, empty or not, and counts between them make none', async () => {
  const peer = await Peer.start();
  peer.reply(rows({ a: int }), done('update', 2), rows({ b: nvarchar }, ['x'], [null]), rows({ a: int }));
  expect(await peer.connect().queryMultiple`exec p`).toEqual([[], [{ b: 'x' }, { b: null }], []]);
});

test('the pieces of a FOR JSON document are one value', async () => {
  const peer = await Peer.start();
  peer.reply(rows({ 'JSON_F52E2B61-18A1-11d1-B105-00805F49916B': nvarchar }, ['[{"a"'], [':1}]']));
  expect(await peer.connect().executeScalar`select a from t for json path`).toBe('[{"a":1}]');
});

test('PRINT reaches onMessage, whose own failure changes nothing', async () => {
  const peer = await Peer.start();
  const messages: unknown[] = [];
  const conn = peer.connect({
    onMessage(message) {
      messages.push(message);
      throw new Error('from the listener');
    },
  });
  peer.reply(tds.print('one'), tds.print('two', 'p'), rows({ a: int }, [1]));
  expect(await conn.executeScalar`exec p`).toBe(1);
  expect(messages).toEqual([
    { text: 'one', number: 0, severity: 0, procedure: undefined, line: 3 },
    { text: 'two', number: 0, severity: 0, procedure: 'p', line: 3 },
  ]);
});

describe('rowsAffected', () => {
  const rowcount = (count: number) => rows({ natty_rows: int }, [count]);

  test.each([
    ['a SELECT', 'select a from t', [rows({ a: int }, [1], [2])], 0],
    ['a write under NOCOUNT', 'set nocount on update t set a = 1', [done('update'), rowcount(3)], 3],
    ['a write with a trigger', 'delete from t', [doneInProc('insert', 50), done('delete', 2)], 2],
    [
      'a write and then a query',
      'insert t values (1); select 1',
      [doneInProc('insert', 50), doneInProc('insert', 1), doneInProc('select', 1), doneProc()],
      1,
    ],
    [
      'writes with triggers and an assignment',
      'delete t; set @x = 1; merge t using u on 1 = 1 when matched then delete;',
      [doneInProc('insert', 50), done('delete', 2), done('select', 1), done('merge', 4)],
      6,
    ],
    [
      "a procedure's writes",
      'exec p',
      [doneInProc('insert', 2), doneInProc('select', 9), doneInProc('update', 3), doneProc('exec')],
      5,
    ],
    ['a procedure that matches no row', 'exec p', [doneInProc('update', 0), doneProc('exec')], 0],
    ['a procedure that may have hidden a write', 'exec p', [doneInProc('select', 9), doneProc('exec')], -1],
    [
      'a procedure under NOCOUNT, and a query after it',
      'declare @r int; exec @r = p; select @r',
      [doneProc('exec'), rows({ r: int }, [0])],
      -1,
    ],
    ['a procedure under NOCOUNT', 'exec p', [doneProc('exec')], -1],
    ['writes that NOCOUNT hides', 'set nocount on; delete t; delete u', [done('delete'), done('delete')], -1],
  ])('of %s', async (_, text, tokens, rowsAffected) => {
    const peer = await Peer.start();
    peer.reply(...tokens);
    expect(await peer.connect().execute(sql.unsafe(text))).toEqual({ rowsAffected });
  });

  test("Natty's own result set is not the caller's", async () => {
    const peer = await Peer.start();
    peer.reply(tds.columns({ id: int }), tds.row({ id: int }, [7]), done('insert', 1), rowcount(1));
    expect(
      await peer.connect().queryMultiple`set nocount on insert t output inserted.id default values`,
    ).toEqual([[{ id: 7 }]]);
  });
});

describe('decimals', () => {
  test('each is exact, up to 38 digits', async () => {
    const peer = await Peer.start();
    const conn = peer.connect();
    const units = fc.oneof(
      fc.bigInt(-(10n ** 15n), 10n ** 15n),
      fc.bigInt(2n ** 48n, 2n ** 54n),
      fc.bigInt(-(10n ** 38n) + 1n, 10n ** 38n - 1n),
    );
    const property = fc.asyncProperty(units, fc.integer({ min: 0, max: 38 }), async (value, scale) => {
      peer.reply(rows({ amount: tds.decimal(scale) }, [value]));
      const digits = String(value < 0n ? -value : value).padStart(scale + 1, '0');
      const exact =
        (value < 0n ? '-' : '') + (scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
      expect(await conn.executeScalar`select amount`).toBe(exact);
    });
    await fc.assert(property, { seed: 3, numRuns: 1500 });
  });

  test('money has four places', async () => {
    const peer = await Peer.start();
    peer.reply(rows({ m: tds.money }, [199_900n], [-1n], [999_999_999_999_999n]));
    expect(await peer.connect().queryColumn`select m`).toEqual(['19.9900', '-0.0001', '99999999999.9999']);
  });

  test('a long one is exact beside every kind of cell, wherever the packets end', async () => {
    const peer = await Peer.start();
    const conn = peer.connect();
    const layout = {
      a: tds.udt,
      b: tds.typedXml,
      c: tds.varcharMax,
      d: nvarchar,
      e: tds.fixedMoney,
      f: int,
      g: int,
      h: int,
      rate: tds.decimal(19),
    };
    const cells = ['58', '3c00', '6162', 'x', -(2n ** 63n), 1, 2, 3, 490_560n * 10n ** 19n + 1n];
    const holes = cells.map((cell, at) => (at < 4 ? null : cell));
    const reply = Buffer.concat([
      tds.print('first'),
      done('update', 1),
      tds.columns(layout),
      tds.row(layout, cells),
      tds.row(layout, holes),
      tds.sparseRow(layout, holes),
      done('select', 3),
    ]);
    for (const size of [1, 2, 3, 7, 64, reply.length]) {
      peer.step((line) => {
        for (let at = 0; at < reply.length; at += size) line.part(reply.subarray(at, at + size));
        line.end(done());
      });
      expect(await conn.query`select * from t`).toMatchObject(
        Array(3).fill({ e: '-922337203685477.5808', rate: '490560.0000000000000000001' }),
      );
    }
  });

  test('a long one is exact in a stream, in an output, and for a reader', async () => {
    const peer = await Peer.start();
    const conn = peer.connect();
    const units = Array.from({ length: 3000 }, (_, at) => 10n ** 37n + BigInt(at));
    peer.reply(rows({ n: tds.decimal(0) }, ...units.map((n) => [n])));
    const read =
      await collect(conn.with({ types: { readers: { numeric: BigInt } } }).stream`select n from t`);
    expect(read).toEqual(units.map((n) => ({ n })));
    peer.reply(tds.returnStatus(0), tds.output('p0', tds.decimal(2), 10n ** 30n + 1n), doneProc());
    const { output } = await conn.bind({ n: sql.out('decimal(38,2)') }).execute`set $<n> = 1; return`;
    expect(output).toEqual({ n: `1${'0'.repeat(28)}.01` });
  });

  test("one that cannot be read again names its column and the ways out, and does not reach a user's reader as digits", async () => {
    const peer = await Peer.start();
    const conn = peer.connect();
    const take = vi.spyOn(Tape.prototype, 'take').mockImplementation((length) => Buffer.alloc(length, 1));
    onTestFinished(() => take.mockRestore());
    for (const readers of [undefined, { numeric: (text: string) => Number(text) }]) {
      peer.reply(rows({ rate: tds.decimal(18) }, [79_203n * 10n ** 16n]));
      expect(await failureOf(conn.with({ types: { readers } }).query`select rate`)).toMatchObject({
        code: 'PRECISION_LOSS',
        message: expect.stringMatching(/rate.*cast\(column as varchar/s),
      });
    }
  });
});

test('a byte that its code page leaves out is the control character of that number, or else an error', async () => {
  const peer = await Peer.start();
  const conn = peer.connect();
  peer.reply(rows({ a: tds.varchar, b: tds.varcharMax }, ['6181809d', '8d8f90e9']));
  expect(await conn.query`select a, b from t`).toEqual([{ a: 'a\u0081€\u009d', b: '\u008d\u008f\u0090é' }]);
  peer.reply(rows({ name: tds.greek }, ['e1aa']));
  expect(await failureOf(conn.query`select name from t`)).toMatchObject({
    code: 'INVALID_ROW',
    message: expect.stringMatching(/name.*code page/s),
  });
});

test('a UTF-8 string keeps a byte order mark at its start', async () => {
  const peer = await Peer.start();
  const texts = ['\ufeffa', '\ufeff', '\ufeff\ufeffé', '\ufeff\ufffd', 'a\ufeff', 'abc', ''];
  peer.reply(rows({ s: tds.utf8 }, ...texts.map((text) => [Buffer.from(text).toString('hex')])));
  expect(await peer.connect().query`select s from t`).toEqual(texts.map((s) => ({ s })));
});

test('each call settles, whatever is cut from or changed in its reply', async () => {
  const peer = await Peer.start();
  const conn = peer.connect();
  const random = seeded(16);
  const layout = { a: tds.decimal(4), b: tds.varcharMax, c: nvarchar, d: tds.datetime2 };
  const whole = Buffer.concat([
    tds.print('a'),
    rows(layout, [10n ** 30n, '81', 'x', [1, 1]], [null, null, null, null]),
  ]);
  const outcomes = new Set<string>();
  for (let round = 0; round < 200; round++) {
    const reply = Buffer.from(round % 4 === 0 ? whole.subarray(0, 1 + random(whole.length)) : whole);
    if (round % 4 > 0) reply[random(reply.length)] = random(256);
    peer.reply(reply);
    const error = await conn.query`select * from t`.then(
      () => undefined,
      (thrown) => thrown,
    );
    if (error) expect(error).toBeInstanceOf(NattyError);
    outcomes.add(error?.code ?? 'rows');
  }
  expect([...outcomes]).toEqual(expect.arrayContaining(['rows', 'CONNECTION_LOST']));
});

test('a datetime2 is a Date, and a reader gets all its digits', async () => {
  const peer = await Peer.start();
  const conn = peer.connect();
  const last = rows({ at: tds.datetime2 }, [[3_652_058, 863_999_999_999]], [[0, 100]]);
  peer.reply(last);
  expect(await conn.queryColumn`select at`).toEqual([
    new Date('9999-12-31T23:59:59.999Z'),
    new Date('0001-01-01T00:00:00Z'),
  ]);
  peer.reply(last);
  expect(await conn.with({ types: { readers: { datetime2: String } } }).queryColumn`select at`).toEqual([
    '9999-12-31 23:59:59.9999999',
    '0001-01-01 00:00:00.00001',
  ]);
});

describe('errors', () => {
  const conflict = (verb: string, kind: string, name: string, table: string) =>
    `The ${verb} statement conflicted with the ${kind} constraint "${name}". The conflict occurred in database "shop", table "dbo.${table}", column 'id'.`;

  test.each([
    [
      2627,
      "Violation of PRIMARY KEY constraint 'PK_user'. Cannot insert duplicate key in object 'dbo.user'. The duplicate key value is (secret column 'x').",
      'UNIQUE_VIOLATION',
      'PK_user',
      'user',
      undefined,
    ],
    [
      2601,
      "Cannot insert duplicate key row in object 'dbo.user' with unique index 'IX_mail'. The duplicate key value is (secret).",
      'UNIQUE_VIOLATION',
      'IX_mail',
      'user',
      undefined,
    ],
    [
      515,
      "Cannot insert the value NULL into column 'name', table 'shop.dbo.user'; column does not allow nulls. INSERT fails.",
      'NOT_NULL_VIOLATION',
      undefined,
      'user',
      'name',
    ],
    [547, conflict('INSERT', 'CHECK', 'foreign key', 'user'), 'CHECK_VIOLATION', 'foreign key', 'user', 'id'],
    [
      547,
      conflict('INSERT', 'FOREIGN KEY', 'FK check', 'parent'),
      'FOREIGN_KEY_VIOLATION',
      'FK check',
      undefined,
      undefined,
    ],
    [547, conflict('DELETE', 'REFERENCE', 'FK_a', 'check'), 'FOREIGN_KEY_VIOLATION', 'FK_a', 'check', 'id'],
    [
      547,
      'Die INSERT-Anweisung steht in Konflikt mit der CHECK-Einschränkung "CK_a".',
      'CHECK_VIOLATION',
      undefined,
      undefined,
      undefined,
    ],
    [1205, 'Transaction (Process ID 52) was deadlocked.', 'DEADLOCK', undefined, undefined, undefined],
    [1222, 'Lock request time out period exceeded.', 'LOCK_TIMEOUT', undefined, undefined, undefined],
    [
      3960,
      'Snapshot isolation transaction aborted due to update conflict.',
      'SERIALIZATION_FAILURE',
      undefined,
      undefined,
      undefined,
    ],
    [
      2628,
      "String or binary data would be truncated in table 'shop.dbo.t', column 'a'. Truncated value: 'secret'.",
      'DATABASE_ERROR',
      undefined,
      undefined,
      undefined,
    ],
  ])('%i: %s', async (number, words, ...expected) => {
    const peer = await Peer.start();
    peer.reply(tds.error(number, words), tds.doneWithError);
    const error = await failureOf(peer.connect().execute`delete t`);
    expect([error.code, error.constraint, error.table, error.column]).toEqual(expected);
    expect(error.message).not.toContain('secret');
    expect(error.cause).toMatchObject({ number });
  });

  test('several in one reply become one, with all their messages', async () => {
    const peer = await Peer.start();
    peer.reply(
      tds.error(1767, 'Foreign key references an invalid table.'),
      tds.error(1750, 'Could not create constraint.'),
      tds.doneWithError,
    );
    expect(await failureOf(peer.connect().execute`create table t (a int references u)`)).toMatchObject({
      code: 'DATABASE_ERROR',
      message: 'Foreign key references an invalid table.\nCould not create constraint.',
    });
  });

  test('one that follows rows fails the call, and the connection goes on', async () => {
    const peer = await Peer.start();
    const conn = peer.connect();
    peer.reply(
      tds.columns({ a: int }),
      tds.row({ a: int }, [1]),
      tds.error(8134, 'Divide by zero error encountered.'),
      tds.doneWithError,
    );
    expect(await codeOf(conn.queryFirst`select 1 / a from t`)).toBe('DATABASE_ERROR');
    peer.reply(rows({ a: int }, [2]));
    expect(await conn.executeScalar`select 2`).toBe(2);
    expect(peer.lines).toHaveLength(1);
  });
});
