import { execFileSync, spawnSync } from 'node:child_process';
import { sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { collect, onPostgres } from './support.ts';

const schemaScript = (schema: string) => `
  create schema ${schema};
  create type ${schema}.mood as enum ('a;b', 'c');
  create table ${schema}.item (id serial primary key, note text, mood ${schema}.mood);
  create table ${schema}.log (what text);
  comment on table ${schema}.item is 'it''s; here';
  create function ${schema}.nothing() returns void language sql begin atomic end;
  create function ${schema}.sign(n int) returns text language sql
  begin atomic
    insert into ${schema}.log values ('sign');
    select case when n < 0 then 'minus' else 'plus' end;
  end;
  create function ${schema}.stamp() returns trigger language plpgsql as $body$
  begin new.note := new.note || $$;$$; return new; end $body$;
  create trigger stamp before insert on ${schema}.item for each row execute function ${schema}.stamp();
  create rule twice as on delete to ${schema}.item do also (
    insert into ${schema}.log values ('one'); insert into ${schema}.log values ('two'));
  insert into ${schema}.item (note, mood) values (E'it\\'s\\n\\\\connect x', 'a;b');`;

onPostgres((db) => {
  const { conn } = db;
  const dump = (schema: string, ...flags: string[]) =>
    execFileSync('pg_dump', [`--dbname=${db.url}`, `--schema=${schema}`, ...flags], { encoding: 'utf8' });
  // It must be installed, and no older than the server.
  const canDump =
    spawnSync('pg_dump', [`--dbname=${db.url}`, '--schema=public', '--exclude-table=*']).status === 0;

  async function create(): Promise<string> {
    const schema = db.unique('s');
    db.cleanUp(`drop schema if exists ${schema} cascade`);
    await conn.execute(sql.unsafe(schemaScript(schema)));
    return schema;
  }

  async function expectWorking(schema: string): Promise<void> {
    expect(await conn.executeScalar`select ${sql.id(schema, 'sign')}(-1)`).toBe('minus');
    expect(await conn.query`delete from ${sql.id(schema, 'item')} returning note, mood`).toEqual([
      { note: "it's\n\\connect x;", mood: 'a;b' },
    ]);
    expect(await conn.queryColumn`select * from ${sql.id(schema, 'log')}`).toEqual(['sign', 'one', 'two']);
  }

  test('bodies and rules keep their semicolons', async () => {
    await expectWorking(await create());
  });

  test.runIf(canDump)("pg_dump's output restores, and leaves the pool as it was", async () => {
    const schema = await create();
    const script = dump(schema, '--inserts', '--clean');
    await using own = db.connect({ poolSize: 1 });
    const path = await own.executeScalar`show search_path`;
    await own.execute(sql.unsafe(script));
    await expectWorking(schema);
    expect(await own.executeScalar`show search_path`).toBe(path);
  });

  test("psql's commands are named, but for those that only restrict it", async () => {
    expect(await conn.executeScalar(sql.unsafe('\\restrict abc\nselect 1;\n\\unrestrict abc\n'))).toBe(1);
    await expect(conn.execute(sql.unsafe('select 1;\n\\connect shop'))).rejects.toThrow(
      '\\connect is a command of psql',
    );
  });

  test('COPY to or from the client never holds the connection', async () => {
    const table = await db.table('id int');
    await using own = db.connect({ poolSize: 1 });
    for (const copy of [
      sql`copy ${table} from stdin`,
      sql`copy ${table}\nfrom stdout`,
      sql`copy (select 1) to stdout`,
    ]) {
      await expect(own.execute(copy)).rejects.toMatchObject({ code: 'UNSUPPORTED' });
      await expect(collect(own.stream(copy))).rejects.toMatchObject({ code: 'UNSUPPORTED' });
    }
    expect(await own.executeScalar`select 1`).toBe(1);
  });
});
