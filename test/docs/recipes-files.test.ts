import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import Sqlite from 'better-sqlite3';
import { type Statement, sql } from 'natty-sql';
import { format, type Options } from 'prettier';
import { expect, test } from 'vitest';
import { codeOf } from '../support/outcomes.ts';
import { inNewFolder, recipe } from './recipes.ts';
import { runBlock } from './run-block.ts';

inNewFolder();

test.each([
  ['text', '2023-03-10 13:14:15', '2024-03-10 13:14:15'],
  ['iso', '2023-03-10T13:14:15.000Z', '2024-03-10T13:14:15.000Z'],
  ['epoch-ms', 1678454055000, 1710076455000],
  ['epoch-seconds', 1678454055, 1710076455],
])("another tool's SQLite file, with dates as %s", async (form, old, recent) => {
  rmSync('theirs.db', { force: true });
  const theirs = new Sqlite('theirs.db');
  theirs.exec('create table product (id integer primary key, added datetime not null)');
  theirs.prepare('insert into product values (1, ?), (2, ?)').run(old, recent);
  theirs.close();

  const code = recipe("Another tool's SQLite file");
  expect(await runBlock(code.replace('epoch-ms', form), {})).toMatchObject({
    recent: [{ id: 2, added: new Date('2024-03-10T13:14:15Z') }],
  });
  if (form !== 'epoch-ms') expect(await codeOf(runBlock(code, {}))).toBe('UNSUPPORTED_VALUE');
});

/** Formats a statement as the recipe says, and gives the SQL that Natty makes of the result. */
async function formatted(changes: Options): Promise<string> {
  const options = { ...JSON.parse(recipe('Prettier')), parser: 'typescript', ...changes };
  // Prettier looks for a plug-in from the current folder.
  const plugins = options.plugins.map((name: string) => createRequire(import.meta.url).resolve(name));
  const source = `const statement = sql\`select id from product where id in \${[1]} and price<$<max_price2> /**filters**/ order by id\`;`;
  const code = await format(source, { ...options, plugins });
  const { statement } = await runBlock<{ statement: Statement }>(code, {});
  const search = sql.builder`${statement.bind({ max_price2: 5 })}`.where`name = ${'Tea'}`;
  return search.toSql().text;
}

test.each(['postgresql', 'mysql', 'mariadb', 'sqlite', 'transactsql'])(
  'Prettier keeps parameters and slots, as %s',
  async (language) => {
    const text = await formatted({ language });
    expect(text).toMatch(/select\n +id\n/);
    expect(text.replace(/\s+/g, ' ')).toMatch(/ id in \(@p0\) and price < @\w+ AND name = @p\d order by id/);
  },
);

test('without paramTypes, Prettier breaks a named parameter', async () => {
  expect(await formatted({ language: 'mysql', paramTypes: undefined })).toContain('$ < max_price2 >');
});
