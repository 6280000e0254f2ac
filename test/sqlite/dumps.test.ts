import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from 'natty-sql';
import { sqlite } from 'natty-sql/sqlite';
import { expect, onTestFinished, test } from 'vitest';
import { findBinary } from '../support/servers/find-binary.ts';

const shell = findBinary('sqlite3');

const SOURCE = `
  create table "odd; name" (id integer primary key autoincrement, [a b] text, bytes blob, n real, big int);
  insert into "odd; name" values
    (1, 'it''s; -- 😀 $<x> ? \\' || char(13, 10, 9, 65533) || '.quit', x'89504e47ff00', 0.1, 9223372036854775807),
    (2, '', x'', 1e999, -9223372036854775808), (5, null, null, -2.5e-9, null);
  create table child (id primary key, parent references "odd; name", twice as (id * 2)) without rowid;
  insert into child (id, parent) values (1, 5), ('two', 1);
  create index by_parent on child (parent) where parent > 0;
  create view seen as select case when id then 1 end as "end" from child;
  create trigger noted after insert on child begin update child set parent = 2; select 1; end;
  create virtual table search using fts5(body);
  insert into search values ('steel bolt');
  analyze;`;

test.runIf(shell)('.dump loads as it does in the sqlite3 shell', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'natty-dump-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const run = (file: string, input: string) =>
    execFileSync(shell as string, ['-bail', join(folder, file)], { input, encoding: 'utf8' });
  const dump = run('source', `${SOURCE}\n.dump`);
  expect(dump).toContain("X'89504e47ff00'");

  run('native', dump);
  {
    await using conn = sqlite(join(folder, 'natty'));
    await conn.execute(sql.unsafe(dump));
  }
  // Builds of SQLite differ in how many tables of statistics they make, and each brings such a line.
  const contentsOf = (file: string) => run(file, '.dump').replaceAll('ANALYZE sqlite_schema;\n', '');
  expect(contentsOf('natty')).toBe(contentsOf('native'));
  expect(run('natty', "pragma integrity_check; select * from search('steel');")).toBe('ok\nsteel bolt\n');
});

test('a placeholder in the last statement stops the first', async () => {
  await using conn = sqlite(':memory:');
  await expect(conn.execute(sql.unsafe('create table t (n);\ninsert into t values (1, ?);'))).rejects.toThrow(
    /placeholder.*line 2 of the script/,
  );
  expect(await conn.query`select name from sqlite_schema`).toEqual([]);
});
