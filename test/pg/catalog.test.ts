import { sql } from 'natty-sql';
import { readSchema } from 'natty-sql/codegen';
import { expect, test } from 'vitest';
import { onPostgres } from './support.ts';

onPostgres((db) => {
  test('a NOT NULL that is not valid yet leaves its column nullable', async ({ skip }) => {
    const version = await db.conn.executeScalar<number>`select current_setting('server_version_num')::int`;
    skip(Number(version) < 180_000, 'such a constraint came with PostgreSQL 18');
    const schema = db.unique('s');
    db.cleanUp(`drop schema ${schema} cascade`);
    const nullableAfter = async (script: string) => {
      await db.conn.execute(sql.unsafe(script));
      const { tables } = await readSchema(db.conn, { schemas: [schema] });
      return tables[0]?.columns.map(({ nullable }) => nullable);
    };
    expect(
      await nullableAfter(`create schema ${schema}; create table ${schema}.t (a int, b int not null);
        insert into ${schema}.t values (null, 1); alter table ${schema}.t add constraint n not null a not valid`),
    ).toEqual([true, false]);
    expect(
      await nullableAfter(`delete from ${schema}.t; alter table ${schema}.t validate constraint n`),
    ).toEqual([false, false]);
  });
});
