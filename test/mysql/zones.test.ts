import { type Queryable, type Statement, sql } from 'natty-sql';
import { describe, expect, test } from 'vitest';
import { collect, failureOf } from '../support/outcomes.ts';
import { eachPath } from './support.ts';

const [WINTER, SUMMER] = [new Date('2024-01-15T11:00:00Z'), new Date('2024-07-15T10:00:00Z')];

eachPath((db) => {
  const { conn } = db;
  const berlin = conn.with({ timeZone: 'Europe/Berlin' });
  const asStored = (table: unknown) =>
    conn.query`select cast(dt as char) dt, cast(unix_timestamp(ts) as signed) ts from ${table} order by ts, dt`;
  const noon = (date: Date) => ({
    dt: `${date.toISOString().slice(0, 10)} 12:00:00`,
    ts: date.getTime() / 1000,
  });

  describe('under timeZone', () => {
    test('a DATETIME gets the wall clock and a TIMESTAMP the instant, in one statement', async () => {
      const table = await db.table('dt datetime, ts timestamp null');
      for (const at of [WINTER, SUMMER]) await berlin.execute`insert into ${table} values (${at}, ${at})`;
      expect(await asStored(table)).toEqual([noon(WINTER), noon(SUMMER)]);
      const select = sql`select * from ${table} where dt = ${SUMMER} and ts = ${SUMMER}`;
      expect(await berlin.query(select)).toEqual([{ dt: SUMMER, ts: SUMMER }]);
      expect(await collect(berlin.stream(select))).toEqual([{ dt: SUMMER, ts: SUMMER }]);
    });

    test('Dates from both sides of a change of the clocks serve either type, but not both at once', async () => {
      await using one = await berlin.reserve();
      const table = sql.id(db.unique('t'));
      await one.execute`create temporary table ${table} (dt datetime, ts timestamp null)`;
      for (const at of [WINTER, SUMMER]) await one.execute`insert into ${table} values (${at}, ${at})`;
      for (const column of [sql`dt`, sql`t.\`ts\``])
        expect(
          await one.query`select dt, ts from ${table} t where ${column} in ${[WINTER, SUMMER]}`,
        ).toHaveLength(2);
      for (const both of [
        sql`insert into ${table} values (${WINTER}, ${SUMMER})`,
        sql`delete from ${table} where dt = ${WINTER} or ts = ${SUMMER}`,
      ])
        expect((await failureOf(one.execute(both))).message).toMatch(/Split the statement/);
    });

    test.each([2, 1, 0])(
      '`sql_select_limit` = %i hides no TIMESTAMP from the look at the columns',
      async (limit) => {
        const [raw, table] = [await db.raw(), await db.table('a int, b int, dt datetime, ts timestamp null')];
        await raw.query(`set sql_select_limit = ${limit}`);
        await db.open(raw).with({ timeZone: 'Europe/Berlin' })
          .execute`insert into ${table} (ts) values (${WINTER}), (${SUMMER})`;
        expect(await asStored(table)).toEqual([WINTER, SUMMER].map((at) => ({ ...noon(at), dt: null })));
      },
    );

    test.each([
      ['the call', () => db.connect().with({ timeZone: 'Europe/Berlin' })],
      ['the factory', () => db.connect({ timeZone: 'Europe/Berlin' })],
    ])("of %s, a procedure's arguments and outputs go by their types", async (_, open) => {
      const table = await db.table('dt datetime, ts timestamp null');
      const name = await db.routine(
        'procedure',
        `(inout a datetime, inout b timestamp, c timestamp) insert into ${table.name} values (a, b), (a, c)`,
      );
      const local = open();
      const { output } = await local.call(name, {
        a: sql.inout(WINTER, 'datetime'),
        b: sql.inout(SUMMER, 'timestamp'),
        c: WINTER,
      });
      await local.close();
      expect(output).toEqual({ a: WINTER, b: SUMMER });
      expect(await asStored(table)).toEqual([noon(WINTER), { ...noon(WINTER), ts: noon(SUMMER).ts }]);
    });

    test("of the factory, the server's own clock shows that zone", async () => {
      await using local = db.connect({ timeZone: 'Europe/Berlin' });
      const table = await db.table(
        'dt datetime, made datetime(6) default current_timestamp(6), ts timestamp(6) default current_timestamp(6)',
      );
      for (const at of [WINTER, SUMMER]) await local.execute`insert into ${table} (dt) values (${at})`;
      const rows = await local.query`select * from ${table} order by dt`;
      expect(rows.map(({ dt }) => dt)).toEqual([WINTER, SUMMER]);
      expect(rows.map(({ made }) => made)).toEqual(rows.map(({ ts }) => ts));
      expect(await local.executeScalar`select from_unixtime(1000000)`).toEqual(new Date(1e9));
    });
  });

  describe('a zone that is set', () => {
    const isMariadb = async () => /mariadb/i.test(String(await conn.executeScalar`select version()`));
    const ofSummer = async () => {
      const table = await db.table('id int, dt datetime, ts timestamp null');
      await conn.execute`insert into ${table} values (1, ${SUMMER}, ${SUMMER})`;
      return table;
    };

    test('by a function or a trigger is followed from the next statement on', async () => {
      const [table, watched] = [await ofSummer(), await db.table('id int, ts timestamp null')];
      const body = "begin set time_zone = '+09:00'; return 1; end";
      const name = await db.routine('function', `() returns int deterministic ${body}`);
      await conn.execute`create trigger ${sql.id(db.unique('g'))} after insert on ${watched} for each row
        if new.id = 2 then set time_zone = '+09:00'; end if`;
      const add = (id: number) => sql`insert into ${watched} values (${id}, ${WINTER})`;
      // MySQL does not tell of a change at the end of rows.
      const reads = [
        (one: Queryable) => one.query`select ${sql.id(name)}()`,
        (one: Queryable) => one.call(name),
      ];
      for (const setZone of [
        ...((await isMariadb()) ? reads : []),
        (one: Queryable) => one.execute`do ${sql.id(name)}()`,
        (one: Queryable) => one.execute(add(2)),
        (one: Queryable) => one.batch([add(2), add(1), add(1)]),
        (one: Queryable) => one.batch([add(1), add(1), add(2)]),
      ]) {
        await using one = db.connect({ poolSize: 1 });
        await setZone(one);
        expect(await one.queryColumn`select ts from ${table} where ts = ${SUMMER}`).toEqual([SUMMER]);
        expect(await one.queryColumn`select ts from ${table}`).toEqual([SUMMER]);
      }
      expect(await conn.queryColumn`select distinct ts from ${watched}`).toEqual([WINTER]);
    });

    /** A statement under a zone of its own, in the server's way. */
    async function under(): Promise<(zone: string, verb: string, rest: Statement) => Statement> {
      const hasHints = !(await isMariadb());
      return (zone, verb, rest) =>
        sql`${sql.unsafe(hasHints ? `${verb} /*+ SET_VAR(time_zone = '${zone}') */` : `set statement time_zone = '${zone}' for ${verb}`)} ${rest}`;
    }

    test.each(['+09:00', '-3:30', '+00:00'])('to %s for one statement shifts no value', async (zone) => {
      const [table, inZone, raw] = [await ofSummer(), await under(), await db.raw()];
      await raw.query("set time_zone = '+02:00'");
      const hour = { '+09:00': 19, '-3:30': 6 }[zone] ?? 10;
      const select = inZone(zone, 'select', sql`dt, ts, hour(ts) as h from ${table} where id = 1`);
      const rows = [{ dt: SUMMER, ts: SUMMER, h: hour }];
      for (const one of [conn, db.open(raw)]) {
        expect(await one.query(select)).toEqual(rows);
        expect(await one.queryMultiple(sql`${select}; ${select}`)).toEqual([rows, rows]);
        for (const column of [sql`dt`, sql`ts`]) {
          await one.execute(inZone(zone, 'insert', sql`into ${table} (id, ${column}) values (2, ${WINTER})`));
          const added = sql`from ${table} where id = 2 and ${column} = ${WINTER}`;
          expect(await one.queryColumn(inZone(zone, 'select', sql`${column} ${added}`))).toEqual([WINTER]);
          expect((await conn.execute`delete ${added}`).rowsAffected).toBe(1);
        }
      }
      const both = conn.execute(inZone(zone, 'insert', sql`into ${table} values (3, ${WINTER}, ${WINTER})`));
      if (zone === '+00:00') await both;
      else expect((await failureOf(both)).code).toBe('UNSUPPORTED_VALUE');
    });

    test('by name for one statement refuses a TIMESTAMP, and nothing else', async () => {
      const [table, inZone] = [await ofSummer(), await under()];
      const select = (rest: Statement) => conn.queryColumn(inZone('SYSTEM', 'select', rest));
      expect(await select(sql`dt from ${table} where dt = ${SUMMER}`)).toEqual([SUMMER]);
      expect((await failureOf(select(sql`ts from ${table}`))).code).toBe('INVALID_ROW');
      expect((await failureOf(select(sql`id from ${table} where ts = ${SUMMER}`))).code).toBe(
        'UNSUPPORTED_VALUE',
      );
    });

    test('in a string, or in a comment that is no hint, is none', async () => {
      const table = await ofSummer();
      const row = await conn.querySingle`select /* SET_VAR(time_zone = 'SYSTEM') */ ts,
        "/*+ SET_VAR(time_zone = 'SYSTEM') */" as s from ${table}`;
      expect(row.ts).toEqual(SUMMER);
    });
  });

  test("outside UTC, the select list's stored timestamps do not change which rows match", async () => {
    const [raw, table] = [await db.raw(), await db.table('id int, dt datetime, ts timestamp null')];
    const at = new Date('2024-01-15T08:00:00Z');
    await conn.execute`insert into ${table} values (1, ${at}, ${at})`;
    await raw.query("set time_zone = '+09:00'");
    const matching = (list: string) =>
      db.open(raw).query`select ${sql.unsafe(list)} from ${table} where hour(ts) = 17`;
    expect([await matching('id'), await matching('dt'), await matching('ts')]).toEqual([
      [{ id: 1 }],
      [{ dt: at }],
      [{ ts: at }],
    ]);
  });

  test.each(['Z', 'local', '+05:30'])(
    'microseconds go back through a connection whose timezone is %s',
    async (timezone) => {
      const table = await db.table('at datetime(6)');
      await conn.execute`insert into ${table} values ('2024-05-06 07:08:09.001001'), ('2024-05-06 07:08:09.001')`;
      const own = db.open(await db.raw({ timezone }), { timeZone: 'UTC' });
      const at = await own.executeScalar`select max(at) from ${table}`;
      expect(await own.queryColumn`select microsecond(at) from ${table} where at = ${at}`).toEqual([1001]);
    },
  );
});
