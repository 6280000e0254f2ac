import { generatedNames, generateTypes, readSchema } from 'natty-sql/codegen';
import { expect, test } from 'vitest';
import { describeType, type TypeRow } from '../../packages/mssql/src/catalog/types.ts';
import { eachDatabase } from '../support/databases.ts';
import { Project } from './project.ts';
import { ownSchema } from './samples/sample.ts';

// Rows of a real SQL Server's sys.types, for types that Babelfish lacks or lists in another way.
test.each([
  [{ id: 189, name: 'timestamp' }, 189, 8, { kind: 'binary', length: null }],
  [{ id: 256, name: 'sysname' }, 231, 256, { kind: 'text', declared: 'nvarchar(128)' }],
  [{ id: 128, name: 'hierarchyid', isAssembly: true }, 240, 892, { kind: 'binary', type: 'hierarchyid' }],
  [{ id: 98, name: 'sql_variant' }, 98, 8016, { kind: 'other' }],
])('the type %j', (row, baseId, bytes, expected) => {
  const use = { typeId: row.id, baseId, bytes, digits: 0, scale: 0 };
  expect(describeType(use, new Map([[row.id, row as TypeRow]]))).toMatchObject(expected);
});

eachDatabase(
  (db) => {
    test('names keep their case, sizes are in characters, and included columns are no part of a key', async () => {
      await using own = await ownSchema(db);
      await own.run(
        `create type ${own.prefix}phone from nvarchar(12)`,
        `create table ${own.prefix}OrderLine (
          LineID int identity primary key, Phone ${own.prefix}phone, Note nvarchar(max), SeenAt datetime2(3))`,
        `create index ix on ${own.prefix}OrderLine (SeenAt desc, LineID) include (Phone)`,
      );
      expect((await readSchema(own.conn, own.filter)).tables).toMatchObject([
        {
          name: 'OrderLine',
          primaryKey: ['LineID'],
          indexes: [{ columns: ['SeenAt', 'LineID'] }],
          columns: [
            { name: 'LineID', identity: 'always' },
            { name: 'Phone', declared: `${own.prefix}phone`, type: 'nvarchar', length: 12 },
            { declared: 'nvarchar(max)', length: null },
            { declared: 'datetime2(3)', precision: 3 },
          ],
        },
      ]);
    });

    test("a parameter's default is found in the procedure's text, and nothing else is taken for one", async () => {
      await using own = await ownSchema(db);
      await own.run(`/* @a = 1 /* as */ */ create procedure ${own.prefix}[as]
          @a decimal(5, 2), -- = 1
          @B as varchar(20) = 'x, @c = as', @c int output, @d int=null, @e int
        as set @e = 1; set @c = 2`);
      const [procedure] = (await readSchema(own.conn, own.filter)).procedures;
      expect(procedure?.parameters.map(({ optional }) => optional)).toEqual([
        false,
        true,
        false,
        true,
        false,
      ]);
    });

    test('table-valued parameters, result sets and scalar functions go through generated code', async () => {
      await using own = await ownSchema(db);
      await own.run(
        `create type ${own.prefix}lines as table (item_id int not null, units int)`,
        `create procedure ${own.prefix}total @lines ${own.prefix}lines readonly, @extra int = 100
          as begin select sum(item_id * 10 + units) + @extra as n from @lines; return 7 end`,
        `create function ${own.prefix}half (@n int) returns decimal(5,1) as begin return @n / 2.0 end`,
        `create function ${own.prefix}listed () returns table as return select 1 as n`,
      );
      const options = { columns: 'camelCase' } as const;
      const schema = await readSchema(own.conn, own.filter);
      expect(schema.procedures.map(({ name }) => name)).toEqual(['half', 'total']);
      const [half = '', total = ''] = generatedNames(schema).procedures.values();
      const project = new Project({ 'db.ts': generateTypes(schema, options) });
      expect(project.compile(['db.ts'])).toEqual([]);

      const generated = await project.import('db.ts');
      expect((await generated[half](own.conn, { n: 3 })).returnValue).toBe('1.5');
      expect(await generated[total](own.conn, { lines: [{ units: 2, itemId: 3 }] })).toMatchObject({
        returnValue: 7,
        resultSets: [[{ n: 132 }]],
      });
    });
  },
  (db) => db.adapter === 'mssql',
);
