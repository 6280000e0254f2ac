import { sql } from 'natty-sql';
import { type GenerateOptions, generatedNames, generateTypes, readSchema } from 'natty-sql/codegen';
import { expect, test } from 'vitest';
import crud from '../../examples/templates/crud.ts';
import { eachDatabase } from '../support/databases.ts';
import { Project } from './project.ts';
import { ownSchema, sampleFor } from './samples/sample.ts';

/** An expression of exactly a value's type, so that the compiler can compare it with a generated one. */
function expression(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Date) return 'new Date()';
  if (Buffer.isBuffer(value)) return 'Buffer.alloc(0)';
  if (Array.isArray(value)) return `[${value.map(expression)}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'undefined';
  if (Object.getOwnPropertySymbols(value).length > 0) return 'sql.json(0)';
  return `{\n${Object.entries(value)
    .map(([key, cell]) => `${JSON.stringify(key)}: ${expression(cell)},\n`)
    .join('')}}`;
}

function claims(...pairs: [type: string, value: unknown][]) {
  const lines = pairs.map(([type, value], at) => `export const value${at}: ${type} = ${expression(value)};`);
  return `import type * as db from './db.ts';\nimport { sql } from 'natty-sql';\nvoid sql;\n${lines.join('\n')}`;
}

eachDatabase((db) => {
  const sample = sampleFor(db);

  test('for every column type, what Natty returns matches the generated types, and writes back', async () => {
    await using own = await ownSchema(db);
    const columns = sample.columns.map(([type], at) => `col_${at} ${type} null`);
    await own.run(
      `create table ${own.prefix}every (${columns})`,
      `create view ${own.prefix}seen as select * from ${own.prefix}every`,
    );
    const [table, view] = [sql.unsafe(`${own.prefix}every`), sql.unsafe(`${own.prefix}seen`)];
    const values = Object.fromEntries(sample.columns.map(([, value], at) => [`col_${at}`, value]));
    await own.conn.execute`insert into ${table} ${sql.values(values)}`;
    await own.conn.execute`insert into ${table} (col_0) values (null)`;
    const schema = await readSchema(own.conn, own.filter);
    const [every, seen] = [...generatedNames(schema).tables.values()];

    const members = sample.columns.map(
      ([, , reads], at) => `  col_${at}: ${reads === 'unknown' ? reads : `${reads} | null`};`,
    );
    expect(generateTypes(schema)).toContain(`export interface ${every?.row} {\n${members.join('\n')}\n}`);

    const choices: GenerateOptions[] = [
      {},
      { bigint: 'bigint', decimal: 'number', columns: 'camelCase' },
      { bigint: 'string' },
      { timestamp: 'string', json: 'text' },
    ];
    for (const options of choices) {
      const conn = own.conn.with(options);
      const rows = await conn.query`select * from ${table}`;
      expect(rows).toHaveLength(2);
      const project = new Project({
        'db.ts': generateTypes(schema, options),
        'values.ts': claims(
          [`db.${every?.row}[]`, rows],
          [`db.${seen?.row}[]`, await conn.query`select * from ${view}`],
          [`db.${every?.insert}`, options.columns ? {} : values],
        ),
      });
      project.write(
        'copy.ts',
        `import { ${every?.row} as Every } from './db.ts';
        export const copy = (rows: Every[], row: Every): unknown[] => [Every.values(rows), Every.set(row)];`,
      );
      expect(project.compile(['db.ts', 'values.ts', 'copy.ts'])).toEqual([]);

      const { [`${every?.row}`]: Every } = await project.import('db.ts');
      const trial = await conn.begin();
      try {
        await trial.execute`delete from ${table}`;
        await trial.execute`insert into ${table} ${Every.values(rows)}`;
        expect(await trial.query`select * from ${table}`).toEqual(rows);
        await trial.execute`update ${table} set ${Every.set(rows[0])}`;
        expect(await trial.query`select * from ${table}`).toEqual([rows[0], rows[0]]);
      } finally {
        await trial.rollback();
      }
    }
  });

  test.runIf(sample.procedure)("a procedure's function runs, and gives what its type says", async () => {
    await using own = await ownSchema(db);
    await own.run(sample.procedure?.(own.name) as string);
    const schema = await readSchema(own.conn, own.filter);
    expect(schema.procedures).toMatchObject([
      {
        name: 'add_up',
        kind: 'procedure',
        parameters: [
          { name: 'first_term', mode: 'in', kind: 'integer', optional: false },
          { name: 'second_term', mode: 'in', kind: 'decimal' },
          { name: 'the_sum', mode: expect.stringMatching(/out$/), kind: 'decimal' },
          { name: 'label', mode: 'inout', kind: 'text' },
        ],
      },
    ]);

    const options = { columns: 'camelCase', decimal: 'number' } as const;
    const [name = ''] = generatedNames(schema, options).procedures.values();
    const project = new Project({ 'db.ts': generateTypes(schema, options) });
    const takesSum = schema.procedures[0]?.parameters[2]?.mode === 'inout';
    const args = { firstTerm: 2, secondTerm: 1.25, label: 'hi', ...(takesSum && { theSum: null }) };
    const result = await (await project.import('db.ts'))[name](own.conn.with(options), args);
    expect(result.output).toEqual({ theSum: 3.25, label: 'hi!' });

    project.write(
      'values.ts',
      claims([`Parameters<typeof db.${name}>[1]`, args], [`Awaited<ReturnType<typeof db.${name}>>`, result]),
    );
    expect(project.compile(['db.ts', 'values.ts'])).toEqual([]);
  });

  test.each<GenerateOptions>([{}, { columns: 'camelCase' }])(
    'the CRUD template runs, with %j',
    async (options) => {
      await using own = await ownSchema(db);
      const columns = ['ShopID', 'line no', 'UnitPrice', 'unit_price', "it's `${odd}`"];
      const quoted = columns.map((name) => own.conn.dialect.quote(name));
      await own.run(
        `create table ${own.prefix}stock (${quoted.map((name) => `${name} integer not null`)},
        primary key (${quoted.slice(0, 2)}))`,
        `create table ${own.prefix}tally (units integer)`,
      );
      const schema = await readSchema(own.conn, own.filter);
      const files = Object.entries(await crud(schema, options)).map(([path, text]) => [path, String(text)]);
      const project = new Project(Object.fromEntries(files));
      expect(project.compile(['db.ts', 'repositories.ts'], { isolatedDeclarations: false })).toEqual([]);

      const [names] = generatedNames(schema, options).tables.values();
      const keys = options.columns ? ['shopID', 'line no', 'unitPrice_2', 'unitPrice', columns[4]] : columns;
      const row = (...cells: (number | undefined)[]) =>
        Object.fromEntries(cells.map((cell, at) => [keys[at], cell]));
      const { [`${names?.row}Repository`]: Repository } = await project.import('repositories.ts');
      const stock = new Repository(own.conn.with(options));

      await stock.insert(row(1, 2, 30, 40, 50));
      await stock.insert(row(1, 1, 3, 4, 5));
      expect(await stock.update(row(1, 2), row(undefined, undefined, 31))).toBe(true);
      expect(await stock.list()).toEqual([row(1, 1, 3, 4, 5), row(1, 2, 31, 40, 50)]);
      expect([await stock.delete(row(1, 1)), await stock.delete(row(1, 1))]).toEqual([true, false]);
      expect([await stock.find(row(1, 1)), await stock.find(row(1, 2))]).toEqual([
        undefined,
        row(1, 2, 31, 40, 50),
      ]);
    },
  );
});
