import { generateTypes, readSchema } from 'natty-sql/codegen';
import { expect, test } from 'vitest';
import { type ColumnRow, describeColumn } from '../../packages/mysql/src/catalog/types.ts';
import { eachDatabase } from '../support/databases.ts';
import { Project } from './project.ts';
import { ownSchema } from './samples/sample.ts';

// MariaDB never gives these forms, which are those of MySQL 8.
test.each([
  ['varchar', "it's", '', { default: "'it''s'", computed: false }],
  ['varchar', 'NULL', '', { default: "'NULL'" }],
  ['int', '3', '', { default: '3' }],
  ['timestamp', 'CURRENT_TIMESTAMP', 'DEFAULT_GENERATED', { default: 'CURRENT_TIMESTAMP', computed: false }],
  ['json', null, 'VIRTUAL GENERATED', { kind: 'json', default: null, computed: true }],
])("MySQL's %s with default %s and extra %j", (type, fallback, extra, expected) => {
  expect(describeColumn({ type, declared: type, fallback, extra } as ColumnRow, false, false)).toMatchObject(
    expected,
  );
});

eachDatabase(
  (db) => {
    const within = (database: string) =>
      db.connect({}, Object.assign(new URL(db.url), { pathname: `/${database}` }).href);

    test("two databases with one schema give one file, which does not hold either's name", async () => {
      const files = [];
      for (let copy = 0; copy < 2; copy++) {
        await using own = await ownSchema(db);
        await own.run(
          `create table ${own.prefix}t (id int primary key, up int, foreign key (up) references ${own.prefix}t (id))`,
        );
        await using conn = within(own.name);
        files.push(await readSchema(conn));
      }
      expect(files[0]).toEqual(files[1]);
      expect(files[0]?.tables).toMatchObject([{ schema: null, referencedBy: [{ from: { schema: null } }] }]);
    });

    test('a connection with no database needs a schema to be named', async () => {
      await using conn = within('');
      await expect(readSchema(conn)).rejects.toThrow('has no database');
    });

    test('invisible columns, defaults, wide bits, and values that the catalog garbles', async () => {
      await using own = await ownSchema(db);
      await own.run(
        `create table ${own.prefix}t (
          id int invisible auto_increment primary key, a varchar(5) default 'NULL', b bit(64), e enum('🙂'))`,
        `create view ${own.prefix}v as select json_object('a', a) as doc, json_unquote(a) as plain from ${own.prefix}t`,
      );
      const [table, view] = (await readSchema(own.conn, own.filter)).tables;
      expect(table).toMatchObject({
        primaryKey: [],
        columns: [{ default: "'NULL'" }, { kind: 'integer', wide: true }, { kind: 'text' }],
      });
      expect(table?.columns[2]?.values ?? ['🙂']).toEqual(['🙂']);
      expect(view?.columns.map(({ kind }) => kind)).toEqual(['json', 'text']);
    });

    test('functions, flags and unsigned integers go through generated code', async () => {
      await using own = await ownSchema(db);
      await own.run(
        `create function ${own.prefix}half(n int) returns decimal(5,1) deterministic comment 'Halves.' return n / 2`,
        `create procedure ${own.prefix}bump(inout n int unsigned, out done boolean, out size enum('s', 'l'))
          set n = n + 1, done = true, size = 'l'`,
      );
      await using conn = within(own.name);
      const generated = generateTypes(await readSchema(conn));
      expect(generated).toContain('/** Halves. */\nexport function half');
      const { half, bump } = await new Project({ 'db.ts': generated }).import('db.ts');
      expect((await half(conn, { n: 3 })).returnValue).toBe('1.5');
      expect((await bump(conn, { n: 4e9 })).output).toEqual({ n: 4e9 + 1, done: true, size: 'l' });
    });
  },
  (db) => db.adapter === 'mysql',
);
