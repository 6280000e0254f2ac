import { readFileSync } from 'node:fs';
import { sql } from 'natty-sql';
import {
  type GenerateOptions,
  generatedNames,
  generateTypes,
  parseSchema,
  readSchema,
} from 'natty-sql/codegen';
import { sqlite } from 'natty-sql/sqlite';
import { expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';
import { repoPath } from '../support/repo.ts';
import { Project } from './project.ts';
import { ownSchema } from './samples/sample.ts';

const shop = parseSchema(readFileSync(repoPath('test/codegen/fixtures/schema-v1.json')));

test('a type of your own is used for reading and writing', () => {
  const options: GenerateOptions = {
    columnTypes: { 'product.doc': "import('./own.ts').Doc", 'public.product.name': "'Tea' | 'Cocoa'" },
    sqlTypes: { NUMERIC: "import('./own.ts').Money" },
  };
  const project = new Project({
    'db.ts': generateTypes(shop, options),
    'own.ts': 'export interface Doc { size: number }\nexport class Money { cents = 0 }',
    'use.ts': `import { sql } from 'natty-sql';
      import { Product } from './db.ts';
      import { Money } from './own.ts';
      declare const row: Product;
      export const read: [number | undefined, number] = [row.doc?.size, row.unit_price.cents];
      Product.values([row, { ...row, name: 'Cocoa' }]);
      Product.values({ name: sql\`upper(\${'tea'})\`, doc: { size: 1 }, tags: ['a'], unit_price: new Money() });
      Product.set({ doc: sql.json(null), unit_price: sql\`default\` });
      // @ts-expect-error It may be null.
      row.doc.size;
      // @ts-expect-error Not of that shape.
      Product.set({ doc: { size: 'big' } });
      // @ts-expect-error Not of that type.
      Product.set({ name: 'Milk' });
      // @ts-expect-error It has no default.
      Product.values({ doc: null });`,
  });
  expect(project.compile(['db.ts', 'use.ts'])).toEqual([]);
});

test.each<[GenerateOptions, string]>([
  [{}, 'place: string | null'],
  [{ sqlTypes: { text: 'A' } }, 'tags: (A | null)[] | null'],
  [{ sqlTypes: { text: 'A' }, columnTypes: { '*.tags': 'B[]' } }, 'tags: B[] | null'],
  [{ columnTypes: { '*.id': 'A', 'Product.ID': 'B' } }, 'id: B'],
  [{ sqlTypes: { 'numeric(10, 2)': 'A', numeric: 'B' } }, 'unit_price: A'],
  [{ sqlTypes: { 'timestamp with time zone': 'A' } }, 'written_at: A | null'],
  [{ sqlTypes: { timestamptz: 'A' } }, 'written_at: A | null'],
  [{ sqlTypes: { mood: 'A' } }, 'mood: A'],
  [{ sqlTypes: { bigint: 'A' } }, 'total: A | null'],
])('%j gives %s', (options, member) => {
  expect(generateTypes(shop, options)).toContain(`  ${member};`);
});

test.each([
  [{ columnTypes: { 'product.gone': 'A' } }, 'there is no such column'],
  [{ columnTypes: { doc: 'A' } }, 'Write table.column'],
  [{ sqlTypes: { numeric: Number } }, 'a TypeScript type, as text'],
  [{ sqlTypes: new Map() }, 'must be an object'],
])('%o is refused', (options, message) => {
  expect(() => generateTypes(shop, options as GenerateOptions)).toThrow(message);
});

test('on SQLite, a type is a string if its column stores text', async () => {
  await using conn = sqlite(':memory:');
  await conn.execute`create table t (a citext, b varying character(9), c inet, d point_text)`;
  await conn.execute`insert into t values (1, 1, 1, 1)`;
  expect(await conn.query`select * from t`).toEqual([{ a: '1', b: '1', c: 1, d: 1 }]);
  const warnings: string[] = [];
  const options = { columnTypes: { 't.d': 'D' }, warn: (text: string) => warnings.push(text) };
  expect(generateTypes(await readSchema(conn), options)).toContain(
    '  a: string | null;\n  b: string | null;\n  c: unknown;\n  d: D | null;',
  );
  expect(warnings).toEqual([expect.stringContaining('"inet" is not known')]);
});

class Money {
  constructor(readonly text: string) {}
}

eachDatabase(
  (db) => {
    test('values takes any JSON that was read, a class with a writer, and fragments', async () => {
      await using own = await ownSchema(db);
      await own.run(
        `create table ${own.prefix}doc (id int, body ${db.types.json} not null, price decimal(8,2))`,
      );
      const schema = await readSchema(own.conn, own.filter);
      const [names] = generatedNames(schema).tables.values();
      const generated = await new Project({ 'db.ts': generateTypes(schema) }).import('db.ts');
      const Doc = generated[`${names?.row}`];
      const conn = own.conn.with({ types: { writers: [[Money, ({ text }: Money) => text]] } });

      const bodies = ['123', 123, null, 'null', true, [], [[1]], {}, { toJSON: 1 }];
      const rows = bodies.map((body, id) => ({ id, body, price: new Money('1.50') }));
      await conn.execute`insert into ${Doc.table} ${Doc.values(rows)}`;
      expect(await conn.query`select body, price from ${Doc.table} order by id`).toEqual(
        bodies.map((body) => ({ body, price: '1.50' })),
      );
      await conn.execute`update ${Doc.table} set ${Doc.set({ body: sql`'[7]'`, id: sql`id + ${10}` })} where id = 0`;
      expect(await conn.query`select body from ${Doc.table} where id = 10`).toEqual([{ body: [7] }]);
    });
  },
  (db) => db.can.json,
);
