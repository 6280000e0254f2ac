import { execFileSync } from 'node:child_process';
import { sql } from 'natty-sql';
import { expect, test, vi } from 'vitest';
import { eachPath } from './support.ts';

const INSERT = String.raw`
  insert into item (name, at, bytes) values ('it''s \\ "😀"; -- \n/* $<x> ?', '2024-03-10 02:30:00', x'00ff');`;

/** No DELIMITER, as a migration is written for a driver. */
const schemaWith = (block: string) => `
  create table item (id int auto_increment primary key, name text, at timestamp null, bytes blob); # it's a table
  create table log (note text);
  create view named as select name from item;
  create definer = current_user() trigger on_item after insert on item for each row
    if new.id > 0 then insert into log values ('a;b'); end if;
  create procedure total(out n int) outer_block: begin
    declare i int default 0;
    declare continue handler for not found begin set i = 1; end;
    repeat set i = i + 1; until i > 2 end repeat;
    case i when 3 then select count(*) into n from item; else set n = -1; end case;
  end outer_block;
  create function twice(n int) returns int deterministic return n * 2;
  create function greet() returns text deterministic begin return 'héllo;'; end;
  create event tidy on schedule every 1 day disable do begin delete from log; delete from log; end;
  ${block}
  insert into item (name) values ('DELIMITER ;;');`;

eachPath((db) => {
  const dumpTool = db.traits.dumpTool();
  const schema = schemaWith(
    db.traits.anonymousBlocks
      ? `begin not atomic ${INSERT} end;`
      : `create procedure fill() begin ${INSERT} end; call fill(); drop procedure fill;`,
  );

  async function contentsOf(url: string) {
    await using conn = db.connect({}, url);
    await conn.execute`insert into item (name) values ('new')`;
    return {
      tables:
        await conn.queryMultiple`select * from item; select * from log; select * from named; select twice(2), greet()`,
      total: (await conn.call('total', { n: sql.out('int') })).output.n,
      events:
        await conn.queryColumn`select event_name from information_schema.events where event_schema = database()`,
    };
  }

  async function load(script: string) {
    const database = await db.database();
    await using conn = db.connect({ poolSize: 1 }, database.url);
    await conn.execute(sql.unsafe(script));
    expect(await conn.executeScalar`select @@foreign_key_checks`).toBeTruthy();
    return database;
  }

  test('bodies with semicolons need no DELIMITER', async () => {
    const { total, tables, events } = await contentsOf((await load(schema)).url);
    expect([total, tables[1]?.length, events]).toEqual([3, 3, ['tidy']]);
  });

  test.runIf(dumpTool)(
    "the dump tool's output restores tables, views, triggers, routines and events",
    async () => {
      const source = await load(schema);
      const { hostname, port, username, password } = new URL(db.url);
      const login = [
        '--no-defaults',
        '--protocol=tcp',
        `-h${hostname}`,
        `-P${port || 3306}`,
        `-u${username}`,
      ];
      const dump = execFileSync(
        dumpTool as string,
        [...login, '--routines', '--events', '--hex-blob', source.name],
        {
          env: { MYSQL_PWD: decodeURIComponent(password) },
          encoding: 'utf8',
        },
      );
      expect(dump).toContain('DELIMITER ;;');
      const expected = await contentsOf(source.url);
      for (const script of [dump, `\ufeff${dump.replaceAll('\n', '\r\n')}`])
        expect(await contentsOf((await load(script)).url)).toEqual(expected);
    },
  );

  test('DELIMITER takes any symbol, and the sandbox line is a comment', async () => {
    const sets = await db.conn.queryMultiple(
      sql.unsafe(
        '/*M!999999\\- enable the sandbox mode */ \ndelimiter $$\nselect 1 as a$$\nDELIMITER //\nselect 2 as a //\ndelimiter ;\nselect 3 as a;',
      ),
    );
    expect(sets).toEqual([[{ a: 1 }], [{ a: 2 }], [{ a: 3 }]]);
  });

  test.each([
    ['source schema.sql', 'source'],
    ['\\. schema.sql', '\\.'],
    ['select 1\\G', '\\G'],
    ["select 'a' \\G", '\\G'],
    ['tee out', 'tee'],
  ])('%s is refused by name', async (line, name) => {
    await expect(db.conn.execute(sql.unsafe(`select 1;\n${line}\n`))).rejects.toMatchObject({
      code: 'UNSUPPORTED',
      message: expect.stringContaining(`${name} is a command`),
    });
  });

  test('columns may be called source, status and delimiter', async () => {
    const table = await db.table('source int, status int, delimiter int');
    expect(
      await db.conn
        .query`select ${sql`source`}, ${sql`status`} from ${table} where ${sql`delimiter = 1`} order by ${sql`delimiter desc`}, ${sql`source desc`}`,
    ).toEqual([]);
  });

  test('a statement that cannot be prepared goes as it is', async () => {
    const sets = await db.conn
      .queryMultiple`prepare s from 'select ? as a'; set @a = ${'x'}; execute s using @a; deallocate prepare s`;
    expect(sets).toEqual([[{ a: 'x' }]]);
  });

  test('LOAD DATA LOCAL is refused, even where the connection would allow it', async () => {
    const [table, infileStreamFactory] = [await db.table('line text'), vi.fn()];
    const conn = db.open(await db.raw({ infileStreamFactory }));
    for (const prefix of ['', 'set statement max_statement_time = 9 for ']) {
      await expect(
        conn.execute`${sql.unsafe(prefix)} load data local infile 'no-such-file' into table ${table}`,
      ).rejects.toMatchObject({ code: 'UNSUPPORTED' });
    }
    expect(infileStreamFactory).not.toHaveBeenCalled();
    expect(await conn.query`select * from ${table}`).toEqual([]);
  });
});
