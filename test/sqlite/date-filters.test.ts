import type Sqlite from 'better-sqlite3';
import { type Fragment, sql } from 'natty-sql';
import { sqlite } from 'natty-sql/sqlite';
import { describe, expect, test } from 'vitest';
import { seeded } from '../conformance/laws/subject.ts';
import { sqliteDrivers } from '../support/databases/sqlite.ts';
import { collect } from '../support/outcomes.ts';

const REFUSED = { code: 'UNSUPPORTED_VALUE' };
const day = (n: number) => new Date(Date.UTC(2024, 2, n));
const [first, second, third] = [day(1), day(2), day(3)];
const many = Array.from({ length: 1100 }, (_, n) => day(n + 2));

/** Row 4 is later than the others, and SQLite puts its number before them. */
const SETTINGS = sql`
  create table s (id integer primary key, kind text, value, made datetime);
  create table k (kind text, dated int); create view dated as select * from s where kind = 'date';
  insert into k values ('date', 1), ('count', 0);
  insert into s values (1, 'date', ${first}, ${third}), (2, 'date', ${second}, ${third}),
    (3, 'date', ${third}, ${third}), (4, 'count', 1900000000, ${first})`;

const ANSWERED: [Fragment, number[]][] = [
  [sql`select id from s where kind = 'date' and value < ${second}`, [1]],
  [sql`select id from s where ${second} <= value and kind = ${'date'} order by id limit 5`, [2, 3]],
  [sql`select id from s where typeof(value) = 'text' and value between ${first} and ${second}`, [1, 2]],
  [sql`select id from s where (id between 1 and 3) and ((value <> ${second}))`, [1, 3]],
  [sql`select id from s where kind = 'date' and value in ${[first, third]}`, [1, 3]],
  [sql`select id from s where kind = 'date' and value not in ${many}`, [1]],
  [sql`select id from s where kind = 'date' and value < ${second} or kind = 'count' and value > 5`, [1, 4]],
  [sql`select id from s where kind = 'count' or value > ${second}`, [3, 4]],
  [sql`select id from s where made > ${second} and value < ${second}`, [1]],
  [sql`select id from s where id < 4 and value > ${first} and value < ${third}`, [2]],
  [sql`select id from s where case when id < 4 and 1 then value end < ${second}`, [1]],
  [sql`select id from s where id < 4 and value < datetime(${first}, '+1 day')`, [1]],
  [sql`select id from s join k using (kind) where dated and s.value < ${second}`, [1]],
  [sql`select id from dated where value < ${second}`, [1]],
  [sql`with d as (select * from s where id < 4) select id from d where value < ${second}`, [1]],
  [sql`with d as (select * from s where id < 4 and value < ${second}) select id from d`, [1]],
  [sql`select id from s where id in (select id from dated where value = ${second})`, [2]],
  [sql`select 0 union select id from s where id < 4 and value < ${second} union select 9`, [0, 1, 9]],
  [sql`update or abort s as x set kind = kind where x.id < 4 and value < ${second} returning id`, [1]],
  [sql`delete from s where kind = 'date' and value < ${second} returning id`, [1]],
];

const UNANSWERED = [
  sql`select id from s where id > 1 and value < ${second}`,
  sql`select id from s where value > ${first} and value < ${third}`,
  sql`select id from s where kind = 'date' and id > 0 or value < ${second}`,
  sql`select id from s where not (kind = 'date' or value < ${second})`,
  sql`select id from s where made = iif(value < ${second}, made, null)`,
  sql`select id from s where ${second} between value and made`,
  sql`select id from s where id < 4 and made = (select max(made) from s b where b.value < ${second})`,
  sql`select id from s where id < 4 and exists (select 1 from s b where b.id > s.id and value < ${second})`,
  sql`select id from s where id < 4 union select id from s group by id having value < ${second}`,
  sql`select id from s where id < 4 + (random() & 1) and value < ${second}`,
  sql`select id from (with dated as (select * from s) select id from dated where value < ${second})`,
  sql`with n (i) as (select 1 union all select i + 1 from n)
    select id from n cross join s where id = 1 and value < ${second} limit 1`,
];

describe.each(Object.entries(sqliteDrivers))('%s', (_, open) => {
  const connect = async (script: Fragment, dates?: 'iso' | 'epoch-seconds') => {
    const conn = sqlite(open(':memory:') as Sqlite.Database, { dates });
    await conn.execute(script);
    return conn;
  };

  test.each(ANSWERED)('a filter keeps the numbers of a column from a Date %#', async (statement, ids) => {
    await using conn = await connect(SETTINGS);
    expect(await conn.queryColumn(statement)).toEqual(ids);
  });

  test.each(UNANSWERED)('a filter that may let a number through does not %#', async (statement) => {
    await using conn = await connect(SETTINGS);
    await expect(conn.query(statement)).rejects.toMatchObject(REFUSED);
  });

  test('the filter is judged with the values and the rows of each run', async () => {
    await using conn = await connect(SETTINGS);
    const before = (kind: string) => sql`select id from s where kind = ${kind} and value < ${second}`;
    expect(await collect(conn.stream(before('date')))).toEqual([{ id: 1 }]);
    await expect(conn.query(before('count'))).rejects.toMatchObject(REFUSED);
    await conn.execute`update s set kind = 'date'`;
    await expect(conn.query(before('date'))).rejects.toMatchObject(REFUSED);
  });

  test('under an epoch form, a filter keeps text from a Date', async () => {
    await using conn = await connect(
      sql`${SETTINGS}; update s set value = 'v2' where id = 4`,
      'epoch-seconds',
    );
    expect(await conn.queryColumn`select id from s where id < 4 and value > ${second}`).toEqual([3]);
    await expect(conn.query`select id from s where value > ${second}`).rejects.toMatchObject(REFUSED);
  });

  test('a row that holds no JSON does not hide the numbers in the others', async () => {
    for (const index of [sql``, sql`create index i on t (doc ->> 'at') where kind = 1`]) {
      await using conn = await connect(sql`create table t (kind, doc);
        insert into t values (1, '{"at": 1900000000}'), (2, 'plain'); ${index}`);
      for (const path of [sql`doc ->> 'at'`, sql`json_extract(doc, '$.at')`])
        await expect(conn.query`select 1 from t where kind = 1 and ${path} < ${first}`).rejects.toMatchObject(
          REFUSED,
        );
    }
  });

  test.each([undefined, 'iso'] as const)(
    'under dates: %s, random conditions on mixed forms give the rows that the instants do, or an error',
    async (dates) => {
      const random = seeded(7);
      const pick = <T>(items: readonly T[]) => items[random(items.length)] as T;
      const instant = () => pick([0, 0, 450, 120_000, 120_456, 1_000_000]);
      const iso = (micros: number) =>
        `2024-03-01T00:00:0${Math.floor(micros / 1e6)}.${String(micros % 1e6).padStart(6, '0')}`;
      const trimmed = (micros: number) => iso(micros).replace(/0{1,3}$/, '');
      const forms = [
        (micros: number) => `${trimmed(micros)}Z`,
        (micros: number) => trimmed(micros).replace('T', ' '),
        (micros: number) =>
          trimmed(micros)
            .replace('T', ' ')
            .replace(/\.000$/, ''),
        (micros: number) => `${iso(micros)}Z`,
        (micros: number) => micros + 1,
      ];
      const date = (micros: number) => sql.typed(`${iso(micros)}Z`, 'timestamp');
      /** The same condition, on the stored forms and on plain numbers. */
      const condition = (depth: number): Fragment[] => {
        const [a, b, kind] = [instant(), instant(), random(3)];
        const operator = sql.unsafe(pick(['<', '<=', '>', '>=', '=', '<>']));
        const sides = [
          [sql`v`, date(a), date(b)],
          [sql`micros`, a, b],
        ];
        const choice = random(depth > 0 ? 12 : 6);
        if (choice < 2) return sides.map(() => sql`kind ${operator} ${kind}`);
        if (choice === 2) return sides.map(([v, x]) => sql`${v} ${operator} ${x}`);
        if (choice === 3) return sides.map(([v, x]) => sql`${x} ${operator} ${v}`);
        if (choice === 4) return sides.map(([v, x, y]) => sql`${v} between ${x} and ${y}`);
        if (choice === 5) return sides.map(([v, x, y]) => sql`${v} in (${x}, ${y})`);
        const [left, right] = [condition(depth - 1), condition(depth - 1)];
        const joint = sql.unsafe(pick(['and', 'and', 'or', 'and not']));
        return left.map((one, at) =>
          choice % 2 ? sql`(${one} ${joint} ${right[at]})` : sql`${one} ${joint} ${right[at]}`,
        );
      };
      await using conn = await connect(sql`create table t (id integer primary key, kind, v, micros)`, dates);
      let answered = 0;
      for (let round = 0; round < 500; round++) {
        const written = [pick(forms), pick(forms), pick(forms)];
        const rows = Array.from({ length: 1 + random(4) }, (_, id) => {
          const [kind, micros] = [random(3), instant()];
          return { id, kind, v: written[kind]?.(micros), micros };
        });
        await conn.execute`delete from t; insert into t ${sql.values(rows)}`;
        const statements = condition(2).map((filter) => sql`select id from t where ${filter}`);
        const [found, right] = await Promise.all(
          statements.map((each) => conn.queryColumn(each).catch((error) => error)),
        );
        if (found instanceof Error) expect(found).toMatchObject(REFUSED);
        else expect(found, JSON.stringify([rows, statements[1]?.toSql(conn.dialect)])).toEqual(right);
        if (!(found instanceof Error)) answered++;
      }
      expect(answered).toBeGreaterThan(250);
    },
  );

  test('a whole second finds its text that ends in .000, also beside one that does not', async () => {
    await using conn = await connect(sql`create table t (id, at);
      insert into t values (1, '2024-03-01 00:00:00.000'), (2, '2024-03-01 00:00:00.120')`);
    const ids = (filter: Fragment) => conn.queryColumn`select id from t where ${filter}`;
    expect([await ids(sql`at = ${first}`), await ids(sql`at > ${first}`)]).toEqual([[1], [2]]);
    await conn.execute`insert into t values (3, ${first})`;
    expect([await ids(sql`at >= ${first}`), await ids(sql`at <= ${first}`)]).toEqual([
      [1, 2, 3],
      [1, 3],
    ]);
    await expect(ids(sql`at = ${first}`)).rejects.toMatchObject(REFUSED);
  });
});

test.each([
  sql`insert into t values (datetime(${second}))`,
  sql`insert into t values (${sql.typed('2024-03-02T00:00:00.000456Z', 'timestamp')})`,
  sql`insert into t (at) select at from old.t where ${1}`,
])('a write of its own that brings another form is noticed %#', async (write) => {
  await using conn = sqlite(':memory:', { dates: 'iso' });
  await conn.execute`attach ':memory:' as old; create table t (at); create table old.t (at);
    insert into main.t values (${first}); insert into old.t values ('2024-03-02 00:00:00')`;
  const since = () => conn.executeScalar`select count(*) from main.t where at >= ${second}`;
  expect(await since()).toBe(0);
  await conn.execute(write);
  expect(await since()).toBe(1);
});

test('two Dates whose ISO texts sort against their instants are not compared with each other', async () => {
  await using conn = sqlite(':memory:', { dates: 'iso' });
  const finer = sql.typed('2024-03-01T00:00:00.00045Z', 'timestamp');
  await conn.execute`create table t (at); insert into t values (${finer})`;
  const before = (date: Date) =>
    conn.executeScalar`select count(*) from t where at = ${finer} and at < ${date}`;
  expect(await before(second)).toBe(1);
  await expect(before(first)).rejects.toMatchObject(REFUSED);
});

test('a column is followed through many subqueries that each use it several times', async () => {
  await using conn = sqlite(':memory:');
  await conn.execute`create table c0 (at); insert into c0 values (1900000000)`;
  const steps = Array.from(
    { length: 30 },
    (_, n) =>
      `c${n + 1} as materialized (select case when at < 0 then at + at when at = 0 then at else at end as at from c${n})`,
  );
  await expect(
    conn.query`with ${sql.unsafe(steps.join())} select * from c30 where at < ${first}`,
  ).rejects.toMatchObject(REFUSED);
  const names = [...'abcdefghijkl'];
  await expect(
    conn.query`with r (n, ${sql.unsafe(names.join())}) as (
      select 0, ${sql.unsafe(names.map(() => 'at').join())} from c0 union all
      select n + 1, ${sql.unsafe(names.map((name) => `coalesce(${name}, ${names})`).join())} from r where n < 2
    ) select n from r where a < ${first}`,
  ).rejects.toMatchObject(REFUSED);
});
