// A value that Natty read finds its own row, and writes back unchanged. The server is the judge of both.
import { type Fragment, sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { eachDatabase, type TestDatabase } from '../../support/databases.ts';
import { type ColumnCase, type Subject, seeded } from './subject.ts';
import { exceptionsFor, expectOnlyListed, subjectOf } from './subjects.ts';

const RANDOM_VALUES = 8;

const COMPARISONS: Record<string, (value: unknown, list: unknown) => Fragment> = {
  '=': (value) => sql`v = ${value}`,
  in: (_, list) => sql`v in ${list}`,
  '>=': (value) => sql`v >= ${value}`,
  '>': (value) => sql`v > ${value}`,
  between: (value) => sql`v between ${value} and ${value}`,
};

/** The checks that fail for one type, each with its first problem. */
async function check(db: TestDatabase, subject: Subject, column: ColumnCase) {
  const { type, label = type, send = (value: unknown) => value, exactly = subject.exactly } = column;
  const conn = db.conn.with(column.options ?? {});
  const random = seeded(15);
  const literals = [...column.literals];
  for (let n = 0; column.random && n < RANDOM_VALUES; n++) literals.push(column.random(random));
  const [table, twin] = [await db.table(`id int, v ${type}`), await db.table(`id int, v ${type}`)];
  for (const [id, literal] of literals.entries())
    await conn.execute(sql.unsafe(`insert into ${table.name} (id, v) values (${id}, ${literal})`));

  const failures = new Map<string, string>();
  let count = 0;
  const attempt = async (name: string, id: number, work: () => Promise<unknown>) => {
    const key = `${label}: ${name}`;
    count++;
    await work().catch(
      (error) => failures.has(key) || failures.set(key, `${literals[id]}: ${error.message}`),
    );
  };
  const idsWhere = (filter: Fragment) =>
    conn.queryColumn`select id from ${table} where ${filter} order by id`;
  const isCopied = async (id: number) => {
    const same = sql.unsafe(`${exactly('a.v')} = ${exactly('b.v')}`);
    const found = await conn.queryColumn`
      select a.id from ${table} a join ${twin} b on a.id = b.id where a.id = ${id} and ${same}`;
    expect(found, 'the copy differs').toEqual([id]);
  };

  const rows: { id: number; v: unknown }[] = [];
  for (const id of literals.keys()) {
    await attempt('read', id, async () => {
      const value = await conn.executeScalar`select v from ${table} where id = ${id}`;
      rows.push({ id, v: send(value as never) });
    });
  }
  for (const { id, v } of rows) {
    const stored = sql`(select v from ${table} where id = ${id})`;
    for (const [name, compare] of Object.entries(COMPARISONS)) {
      if (column.equality === false || (column.order === false && name !== '=' && name !== 'in')) continue;
      await attempt(name, id, async () =>
        expect(await idsWhere(compare(v, [v, v]))).toEqual(await idsWhere(compare(stored, stored))),
      );
    }
    await attempt('write', id, async () => {
      await conn.execute`insert into ${twin} (id, v) values (${id}, ${v})`;
      await isCopied(id);
    });
  }
  await conn.execute`delete from ${twin}`;
  await attempt('insertMany', 0, async () => {
    await conn.insertMany(twin, rows);
    for (const { id } of rows) await isCopied(id);
  });
  return { failures, count };
}

eachDatabase((db) => {
  const open = subjectOf(db);

  test('each value of each type finds its row, and is copied exactly', async ({ annotate }) => {
    const subject = await open();
    const listed = exceptionsFor(1, subject);
    const failures = new Map<string, string>();
    let count = 0;
    for (const column of subject.columns) {
      const result = await check(db, subject, column);
      const names = [...result.failures.keys()];
      count += result.count;
      for (const [name, problem] of result.failures) failures.set(name, problem);
      for (const { cases, remedy } of listed) {
        if (!remedy || !names.some((name) => cases.test(name))) continue;
        const left = (await check(db, subject, { ...column, ...remedy })).failures;
        expect([...left].filter(([name]) => cases.test(name))).toEqual([]);
      }
    }
    expectOnlyListed(failures, listed);
    await annotate(
      `${subject.server}: ${subject.columns.length} types, ${count} checks, ${listed.length} exceptions`,
    );
  }, 300_000);
});
