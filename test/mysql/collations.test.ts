import { sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { failureOf } from '../support/outcomes.ts';
import { eachPath } from './support.ts';

const MIX = "_utf8mb4'a' collate utf8mb4_swedish_ci = _utf8mb4'a' collate utf8mb4_polish_ci";

eachPath((db) => {
  const { conn } = db;

  async function myisam(columns: string): ReturnType<typeof db.table> {
    const table = await db.table(columns);
    await conn.execute`alter table ${table} engine = MyISAM`;
    return table;
  }

  /** Its literal keeps the collation that mysql2 logs in with. */
  async function viewOfMysql2(): Promise<unknown> {
    const view = db.unique('v');
    const raw = await db.raw();
    await raw.query(`create view ${view} as select case when rand() < 2 then 'a' else 'b' end as c`);
    db.cleanUp(`drop view ${view}`);
    return sql.id(view);
  }

  test.each([
    ['values', (table: unknown) => sql`insert into ${table} values (${1}, ${'a'}), (${2}, ${'b'})`, true],
    ['plain text', (table: unknown) => sql`insert into ${table} values (1, 'a'), (2, 'b')`, false],
  ])('a write of %s whose trigger meets a mix of collations runs once', async (_, insert, prepare) => {
    const table = await myisam('id int, s text');
    await conn.execute(
      sql.unsafe(`create trigger ${db.unique('g')} before insert on ${table.name} for each row
        if new.id = 2 then set new.s = (select 1 from dual where ${MIX}); end if`),
    );
    await using one = db.connect({ poolSize: 1 });
    expect((await failureOf(one.execute(insert(table), { prepare }))).message).toMatch(/mix of collations/);
    expect(await conn.queryColumn`select id from ${table}`).toEqual([1]);
  });

  test.for(['sql_notes = 0', 'max_error_count = 1', 'max_error_count = 0', "note_verbosity = ''"])(
    'with %s, a mix in a trigger is still told from one in the statement',
    async (setting, { skip }) => {
      const [table, view] = [await myisam('id int'), await viewOfMysql2()];
      await conn.execute(
        sql.unsafe(
          `create trigger ${db.unique('g')} after insert on ${table.name} for each row set @mix = ${MIX}`,
        ),
      );
      await using own = db.connect({ poolSize: 1 });
      await using one = await own.reserve();
      await one.execute(sql.unsafe(`set ${setting}`)).catch(() => skip('the server has no such variable'));
      const insert = one.execute`insert into ${table} select 1 from ${view} where c = ${'a'}`;
      expect((await failureOf(insert)).message).toMatch(/swedish/);
      expect((await failureOf(one.execute`insert into ${table} values (2)`)).message).toMatch(/swedish/);
      expect(await conn.queryColumn`select id from ${table}`).toEqual([1, 2]);
    },
  );

  test('a function that meets one runs once, also from behind a view', async () => {
    const [log, view] = [await myisam('id int'), db.unique('v')];
    const name = await db.routine(
      'function',
      `() returns int deterministic begin insert into ${log.name} values (1); return ${MIX}; end`,
    );
    await conn.execute`create view ${sql.id(view)} as select ${sql.id(name)}() as n`;
    db.cleanUp(`drop view ${view}`);
    await using one = db.connect({ poolSize: 1 });
    for (const read of [sql`select ${sql.id(name)}()`, sql`select n from ${sql.id(view)}`]) {
      await conn.execute`delete from ${log}`;
      expect((await failureOf(one.query(read))).message).toMatch(/mix of collations/);
      expect(await conn.queryColumn`select id from ${log}`).toEqual([1]);
    }
  });

  test.each([true, false])(
    'with `prepare: %s`, a statement that is itself refused for a mix is run again, and writes once',
    async (prepare) => {
      const [table, view] = [await myisam('s text'), await viewOfMysql2()];
      await using one = db.connect({ poolSize: 1, prepare });
      for (const where of [sql`c = 'a'`, sql`c = ${'a'}`, sql`c in ${['a', 'é']}`]) {
        const found = sql`select 1 from ${view} where ${where} limit ${1}`;
        expect(await one.queryColumn(found)).toEqual([1]);
        for (const write of [
          sql`insert into ${table} select c from ${view} where ${where}`,
          sql`update ${table} set s = concat(s, ${'!'}) where exists (${found})`,
          sql`delete from ${table} where s = 'a!' and exists (${found})`,
        ])
          expect((await one.execute(write)).rowsAffected).toBe(1);
      }
    },
  );

  test('so is a statement of any other sort', async () => {
    const [table, view] = [await db.table('id int primary key, s text'), await viewOfMysql2()];
    await using one = await conn.reserve();
    const found = sql`select c from ${view} where c = ${'a'}`;
    const list = Array.from({ length: 33_000 }, (_, at) => `x${at}`);
    for (const statement of [
      sql`select c from ${view} where c in ${list}`,
      sql`with w as (${found}) select * from w`,
      sql`${found} union all ${found}`,
      sql`${found} into @c`,
      sql`set @c = (${found})`,
      sql`create temporary table ${sql.id(db.unique('t'))} ${found}`,
      sql`insert into ${table} values (1, (${found}))`,
      sql`insert into ${table} values (1, '') on duplicate key update s = (${found})`,
      sql`insert into ${table} select 1, '' on duplicate key update s = (${found})`,
      sql`replace into ${table} select 1, c from (${found}) f`,
      sql`update ${table} set s = (${found})`,
      sql`update ${table} join ${view} on c = ${'a'} set s = c`,
      sql`update ${table}, ${view} set s = c = ${'a'}`,
      sql`delete from ${table} order by (${found}) limit 1`,
      sql`delete t from ${table} t join ${view} on c = ${'a'}`,
    ])
      await expect.soft(one.execute(statement)).resolves.toBeDefined();
  });
});
