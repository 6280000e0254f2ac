import { readFileSync } from 'node:fs';
import { sql } from 'natty-sql';
import { generateTypes, parseSchema } from 'natty-sql/codegen';
import { expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';
import { repoPath } from '../support/repo.ts';
import { Project } from './project.ts';

const fixture = (name: string) => readFileSync(repoPath('test/codegen/fixtures', name), 'utf8');

// The first is what version 0.1.0 generated from the schema file. Never edit it.
const VERSIONS = Object.entries({
  before: fixture('first-release.ts.txt'),
  now: generateTypes(parseSchema(fixture('schema-v1.json')), { columns: 'camelCase' }),
});

const PROGRAM = `import { type Queryable, sql } from 'natty-sql';
  import * as db from './db.ts';

  function add<Row, Insert>(conn: Queryable, into: db.$Table<Row, Insert>, rows: Insert[]): Promise<unknown> {
    return conn.execute\`insert into \${into.table} \${into.values(rows)}\`;
  }

  function change<Row, Insert>(conn: Queryable, of: db.$Table<Row, Insert>, to: Partial<Insert>): Promise<unknown> {
    return conn.execute\`update \${of.table} set \${of.set(to)}\`;
  }

  export async function main(conn: Queryable): Promise<unknown> {
    const tea: db.ProductInsert = { name: 'Tea', tags: sql.array(['a']), doc: sql.json('123'), place: '(1,2)' };
    await add(conn, db.Product, [tea]);
    await change(conn, db.Product, { unitPrice: '3.50' });
    const { output } = await db.addStock(conn, { productId: 1, total: 5n, units: 2 });
    return [await conn.query<db.Product>\`select * from \${db.Product.table}\`, output];
  }`;

test.each(VERSIONS)('a program compiles with the code generated %s', (_, generated) => {
  expect(new Project({ 'db.ts': generated, 'main.ts': PROGRAM }).compile(['db.ts', 'main.ts'])).toEqual([]);
});

eachDatabase(
  (db) => {
    test.each(VERSIONS)('and runs with the code generated %s', async (_, generated) => {
      const { main } = await new Project({ 'db.ts': generated, 'main.ts': PROGRAM }).import('main.ts');
      await using tx = await db.conn.with({ columns: 'camelCase' }).begin();
      await tx.execute(
        sql.unsafe(`
          create table public.product (
            id int generated always as identity, name text not null, unit_price numeric(8,2) not null default 0,
            tags text[], doc jsonb, place point, "GrossPrice" numeric generated always as (unit_price * 2) stored);
          create procedure public.add_stock(product_id int, inout total bigint, out note text, units int default 1)
            language plpgsql as $$ begin total := total + units; note := 'ok'; end $$`),
      );
      const tea = { id: 1, name: 'Tea', tags: ['a'], doc: '123', place: '(1,2)' };
      expect(await main(tx)).toEqual([
        [{ ...tea, unitPrice: '3.50', grossPrice: '7.00' }],
        { total: 7, note: 'ok' },
      ]);
    });
  },
  (db) => db.adapter === 'pg',
);
