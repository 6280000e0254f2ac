import { deepStrictEqual } from 'node:assert';
import { sql } from 'natty-sql';
import { describe, expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';
import { codeOf, collect, failureOf } from '../support/outcomes.ts';

const STORED = ['2024-05-06 07:08:09.123456', '2024-05-06 07:08:09.123457', '2024-05-06 07:08:09.124'];

eachDatabase((db) => {
  const { conn, types } = db;
  const filled = async (type: string, texts: string[]) => {
    const table = await db.table(`id int, at ${type}`);
    for (const [id, text] of texts.entries())
      await conn.execute(sql.unsafe(`insert into ${table.name} values (${id}, '${text}')`));
    return table;
  };

  describe.each(['timestamp', 'timestamptz'] as const)('a %s with microseconds', (kind) => {
    test('pages through every row once', async () => {
      const table = await filled(types[kind], STORED);
      const seen = [];
      for (let after = new Date(0); seen.length < 5; ) {
        const row = await conn.queryFirstOrDefault<{ id: number; at: Date }>`
          select id, at from ${table} where at > ${after} order by at`;
        if (!row) break;
        seen.push(row.id);
        after = row.at;
      }
      expect(seen).toEqual([0, 1, 2]);
    });

    test('is a plain Date, which forgets its finer digits once it is changed', async () => {
      const table = await filled(types[kind], STORED);
      const at = (await conn.executeScalar<Date>`select at from ${table} where id = 0`) as Date;
      deepStrictEqual(at, new Date('2024-05-06T07:08:09.123Z'));
      expect([Reflect.ownKeys(at), JSON.stringify(at)]).toEqual([[], '"2024-05-06T07:08:09.123Z"']);
      at.setUTCMilliseconds(124);
      expect(await conn.queryColumn`select id from ${table} where at = ${at}`).toEqual([2]);
    });

    test('is copied exactly from a stream, and found in a long list', async () => {
      const [table, twin] = [await filled(types[kind], STORED), await filled(types[kind], [])];
      const rows = await collect(conn.stream<{ id: number; at: Date }>`select * from ${table} order by id`);
      await conn.insertMany(twin, rows.values());
      const list = [rows[1]?.at, ...Array.from({ length: 3000 }, (_, n) => new Date(n * 1000))];
      expect(await conn.queryColumn`select id from ${twin} where at in ${list}`).toEqual([1]);
    });

    test("with timestamp: 'string', has every digit, and sql.typed takes it back", async () => {
      const table = await filled(types[kind], STORED);
      const texts = await conn.with({ timestamp: 'string' }).queryColumn`select at from ${table} order by id`;
      expect(texts).toEqual(STORED.map((text) => `${text.replace(' ', 'T')}Z`));
      for (const [id, text] of texts.entries())
        expect(
          await conn.queryColumn`select id from ${table} where at = ${sql.typed(text, 'timestamp')}`,
        ).toEqual([id]);
    });
  });

  describe('timeZone', () => {
    // Winter, summer, an hour that came twice, and one that never came.
    const clocks = [
      '2024-01-15 12:00:00',
      '2024-07-15 12:00:00.123456',
      '2024-10-27 02:30:00',
      '2024-03-31 02:30:00',
    ];

    test.each([
      [
        'Europe/Berlin',
        ['01-15T11:00:00.000', '07-15T10:00:00.123', '10-27T00:30:00.000', '03-31T01:30:00.000'],
      ],
      ['+05:30', ['01-15T06:30:00.000', '07-15T06:30:00.123', '10-26T21:00:00.000', '03-30T21:00:00.000']],
    ])('%s is the zone of a timestamp that is stored without one', async (timeZone, instants) => {
      const [table, twin] = [await filled(types.timestamp, clocks), await filled(types.timestamp, [])];
      const local = conn.with({ timeZone });
      const rows = await local.query<{ id: number; at: Date }>`select * from ${table} order by id`;
      expect(rows.map(({ at }) => at)).toEqual(instants.map((instant) => new Date(`2024-${instant}Z`)));
      for (const { id, at } of rows) {
        expect(await local.queryColumn`select id from ${table} where at = ${at} and at in ${[at]}`).toEqual([
          id,
        ]);
      }
      await local.insertMany(twin, rows);
      const stored = (from: unknown) =>
        conn.with({ timestamp: 'string' }).query`select * from ${from} order by id`;
      expect(await stored(twin)).toEqual(await stored(table));
      for (const given of [`2024-${instants[0]}Z`, clocks[0]])
        expect(
          await local.queryColumn`select id from ${table} where at = ${sql.typed(given, 'timestamp')}`,
        ).toEqual([0]);
    });

    test('must be a zone', () => {
      expect(() => conn.with({ timeZone: 'Europe/Atlantis' })).toThrow(/"timeZone" must be an IANA name/);
    });
  });

  describe.runIf(db.can.json)('JSON', () => {
    const holding = async (...texts: string[]) => {
      const table = await db.table(`id int, doc ${types.json}`);
      await conn.insertMany(
        table,
        texts.map((doc, id) => ({ id, doc })),
      );
      return table;
    };

    test("with json: 'text', is the stored text, which writes back as it is", async () => {
      const table = await holding('"123"', 'null', '[9007199254740993]');
      const twin = await db.table(`id int, doc ${types.json}`);
      const plain = conn.with({ json: 'text' });
      await plain.insertMany(twin, await plain.query`select * from ${table}`);
      expect(await plain.queryColumn`select doc from ${twin} order by id`).toEqual([
        '"123"',
        'null',
        '[9007199254740993]',
      ]);
    });

    test('refuses an integer that would be rounded, and names the way out', async () => {
      const error = await failureOf(conn.query`select doc from ${await holding('[9007199254740993]')}`);
      expect([error.code, error.message]).toEqual([
        'PRECISION_LOSS',
        expect.stringContaining("json: 'text'"),
      ]);
    });

    test('a writer for Object takes plain objects only', async () => {
      const table = await db.table(`doc ${types.json}, at ${types.timestamp}, bytes ${types.binary}`);
      const row = { doc: { a: 1 }, at: new Date(1e12), bytes: Buffer.of(1) };
      const writing = conn.with({ types: { writers: [[Object, sql.json]] } });
      await writing.execute`insert into ${table} ${sql.values(row)}`;
      expect(await conn.query`select * from ${table}`).toEqual([row]);
    });
  });

  test('a value that stands alone in ORDER BY is refused, also at a call site that has run before', async () => {
    const table = await filled(types.timestamp, STORED);
    const sorted = (by: unknown) => conn.queryColumn`select id from ${table} order by ${by} desc`;
    expect(await sorted(sql.id('id'))).toEqual([2, 1, 0]);
    expect([await codeOf(sorted('id')), await codeOf(sorted('id'))]).toEqual(['INVALID_SQL', 'INVALID_SQL']);
    expect(await conn.queryColumn`select id from ${table} order by abs(id - ${1}), id`).toEqual([1, 0, 2]);
  });
});
