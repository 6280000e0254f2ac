import { sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { failureOf } from '../support/outcomes.ts';
import { Peer } from './peer/peer.ts';
import * as tds from './peer/tokens.ts';

async function sentFor(text: string, earlier = 'print 1') {
  const peer = await Peer.start();
  await using reserved = await peer.connect().reserve();
  await reserved.execute(sql.unsafe(earlier));
  await reserved.execute(sql.unsafe(text));
  return peer.log[1] as string;
}

test.each([
  'select a from t union all select b from u order by 1 offset 1 rows fetch next 2 rows only;',
  'select t.update, [delete] from #insert t inner merge join u on 1 = 1 where a in (select 1) -- ; delete t',
  'set showplan_xml on',
  'grant select, insert, update on t to someone',
  'alter table t add foreign key (a) references u on delete set null on update cascade',
  'alter database shop set single_user with rollback immediate',
  'sp_help t',
  'drop table if exists t',
  'create procedure p as begin set nocount on; update t set a = 1; select 1; end',
  '/* header */ CREATE OR ALTER VIEW v AS SELECT 1 a',
  'alter trigger g on t after insert, update as delete u',
  'create schema s create table t (a int) grant select on t to someone',
])('is sent as it is: %s', async (text) => {
  expect(await sentFor(text)).toBe(text);
});

test.each([
  'insert t select 1 union select 2',
  'with c as (select 1 a) update t set a = (select a from c) -- a comment',
  'merge t using u on 1 = 1 when matched then update set a = 1 when not matched then insert values (1);',
  'select a into #t from t',
])('a single write is followed by its count, once NOCOUNT may be on: %s', async (text) => {
  expect(await sentFor(text)).toBe(text);
  expect(await sentFor(text, 'set xact_abort, nocount on')).toBe(`${text}\n;select @@rowcount as natty_rows`);
});

test.each([
  'select 1; select 2',
  'insert t values (1) select scope_identity()',
  'insert t select 1 select 2',
  'update t set a = 1 set @x = 2',
  'set xact_abort on delete t',
  'exec p exec q',
  'alter schema s transfer t; drop table u',
])('several statements stop at the first error: %s', async (text) => {
  const sent = await sentFor(text);
  expect(sent).toContain(`begin try ${text}\n`);
  expect(sent).toMatch(/^[^\n]*\n.* end try begin catch .*throw; end catch$/);
});

test("a procedure's transaction is undone, since TRY skips the procedure's own ROLLBACK", async () => {
  expect(await sentFor('exec p; select 1')).toContain(
    'begin catch if @natty_depth = 0 and @@trancount > 0 rollback;',
  );
});

test('NOCOUNT is off from the login, and where it may be on it is suspended for several writes', async () => {
  const peer = await Peer.start();
  await peer.connect().execute`print 1`;
  expect(peer.lines[0]?.greeting).toMatch(/set nocount off$/);
  expect(await sentFor('delete a; delete b', 'set nocount on')).toMatch(
    /set nocount off;begin try delete a.*set nocount on end try/s,
  );
});

test('GO cuts a script into batches, and the first failure ends it', async () => {
  const peer = await Peer.start();
  peer.reply(tds.done());
  peer.reply(tds.error(208, "Invalid object name 't'."), tds.doneWithError);
  const script =
    "\ufeffprint 'a\r\nGO\r\n'\r\n go -- one\r\ncreate view v as select * from t\r\nGO\r\nprint 3\r\nGO";
  await failureOf(peer.connect().execute(sql.unsafe(script)));
  expect(peer.log.map((text) => text.trim())).toEqual([
    "print 'a\r\nGO\r\n'",
    'create view v as select * from t',
  ]);
});

test.each(['GO 5', ':setvar', ':r', ':on error', '!!'])("sqlcmd's %s is refused by name", async (command) => {
  const peer = await Peer.start();
  const script = `print 1\n${command}${command.startsWith(':') ? ' x' : ''}\nprint 2`;
  expect(await failureOf(peer.connect().execute(sql.unsafe(script)))).toMatchObject({
    code: 'UNSUPPORTED',
    message: expect.stringContaining(command),
  });
  expect(peer.requests).toEqual([]);
});

test('a batch is one transaction, and its error says which statement failed', async () => {
  const peer = await Peer.start();
  peer.reply(tds.done());
  peer.reply(tds.error(2627, 'Violation of PRIMARY KEY constraint.'), tds.doneWithError);
  const batch = peer.connect().batch([sql`delete a`, sql`delete b`, sql`delete c`]);
  expect(await failureOf(batch)).toMatchObject({ code: 'UNIQUE_VIOLATION', index: 1 });
  expect(peer.log.map((text) => text.slice(0, 8))).toEqual([
    'begin',
    'delete a',
    'delete b',
    'select @',
    'rollback',
  ]);
});

test.each([
  ['set rowcount 1; select * from t', 2],
  ['use other; select 1', 2],
  ['set transaction isolation level serializable select 1', 2],
  ['select a into #t from t; select * from #t', 2],
  ['create table #t (a int)\nGO\nselect * from #t', 2],
  ["exec sp_set_session_context 'tenant', 7; select 1", 2],
  ['set rowcount 1; set language us_english', 1],
  ['declare @a int; set @a = 1; update t set a = @a; select a into u from t; select 1', 1],
])('after %j, the pool has opened %i connections for its next caller', async (text, lines) => {
  const peer = await Peer.start();
  const conn = peer.connect();
  await conn.execute(sql.unsafe(text));
  await conn.execute`update t set a = 1`;
  expect(peer.lines).toHaveLength(lines);
});

test('a setting beside parameters costs no connection, since sp_executesql ends it', async () => {
  const peer = await Peer.start();
  const conn = peer.connect();
  await conn.query`set rowcount 1; select ${1}`;
  await conn.query`select 1`;
  expect(peer.lines).toHaveLength(1);
});
