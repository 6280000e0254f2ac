import mysql2 from 'mysql2';
import { sql } from 'natty-sql';
import { expect, onTestFinished, test, vi } from 'vitest';
import { toConfig } from '../../packages/mysql/src/source.ts';
import { failureOf } from '../support/outcomes.ts';
import { TcpProxy } from '../support/tcp-proxy.ts';
import { eachPath } from './support.ts';

test.each([
  ['ssl-mode=DISABLED', undefined],
  ['ssl-mode=REQUIRED', { rejectUnauthorized: false }],
  ['sslmode=require', { rejectUnauthorized: false }],
  ['sslMode=VERIFY_CA', { rejectUnauthorized: true }],
  ['sslmode=verify-full', { rejectUnauthorized: true, verifyIdentity: true }],
  ['sslaccept=strict', { rejectUnauthorized: true, verifyIdentity: true }],
])('a mysql2: URL with %s', (option, ssl) => {
  expect(toConfig(`mysql2://db.invalid/shop?${option}`)).toEqual({
    host: 'db.invalid',
    database: 'shop',
    ssl,
  });
});

eachPath((db) => {
  test('a self-signed certificate serves where TLS is only required, and not where it is checked', async ({
    skip,
  }) => {
    const [certificate] = await db.conn.query`show status like 'Ssl_server_not_after'`;
    if (!certificate?.Value) skip('the server has no TLS');
    const open = (query: string) => db.connect({}, Object.assign(new URL(db.url), { search: query }).href);
    await using required = open('ssl-mode=REQUIRED');
    expect((await required.querySingle`show status like 'Ssl_cipher'`).Value).not.toBe('');
    for (const query of ['sslaccept=strict', 'ssl=true']) {
      await using checked = open(query);
      expect((await failureOf(checked.query`select 1`)).message).toMatch(/self.signed/);
    }
  });

  test.each([undefined, 'utf8mb4', 'utf8mb4_bin', 'utf8', 'latin1'])(
    'with charset %s, a literal compares with a view that mysql2 made',
    async (charset) => {
      const view = db.unique('v');
      const options = charset ? { charset } : {};
      const raw = await db.raw(options);
      await raw.query(`create view ${view} as select case when rand() < 2 then 'a' else 'b' end as c`);
      db.cleanUp(`drop view ${view}`);
      await using conn = db.open({ uri: db.url, ...options });
      const select = sql`select c, 'a' = 'A' as folds from ${sql.id(view)} where c = 'a' and c = ${'a'}`;
      for (const reader of [conn, conn, db.open(raw)])
        expect(await reader.query(select)).toEqual([{ c: 'a', folds: charset === 'utf8mb4_bin' ? 0 : 1 }]);
    },
  );

  test("a variable and a cast compare with a column of the server's default collation", async () => {
    const table = await db.table('s varchar(9) character set utf8mb4');
    const found = await db.conn.queryColumn`insert into ${table} values ('1'); set @s = '1';
      select s from ${table} where s = @s and s = cast(1 as char)`;
    expect(found).toEqual(['1']);
  });

  test("mysql2's timezone gets a warning, unless timeZone is given", async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    await db.open({ uri: db.url, timezone: 'Z' }).close();
    await db.open({ uri: db.url, timezone: '+05:30' }, { timeZone: '+05:30' }).close();
    db.open(db.rawPool());
    expect(warn).not.toHaveBeenCalled();
    await db.open({ uri: db.url, timezone: '+05:30' }).close();
    db.open(db.rawPool({ timezone: '+05:30' }));
    expect(warn.mock.calls.map(([text]) => text)).toEqual(
      Array(2).fill(expect.stringContaining('`timeZone`')),
    );
  });

  test('a transaction ends with plain words where the session allows it', async () => {
    const proxy = await TcpProxy.start(db.url);
    onTestFinished(() => proxy.close());
    proxy.dropOnClientMatch(/no chain|@@session/, 'before');
    await using conn = db.connect({ poolSize: 1 }, proxy.url);
    await conn.transaction((tx) => tx.query`select 1`);
    await (await conn.begin()).rollback();
    expect(proxy.counts.connections).toBe(1);
  });

  test.each([
    ['set @a = 1', '@a', null],
    ['select 1 into @a', '@a', null],
    ['do @a := 1', '@a', null],
    ['set sql_safe_updates = 1', '@@sql_safe_updates', 0],
  ])('what `%s` sets for the rest of a call ends with that call', async (text, variable, usual) => {
    await using conn = db.connect({ poolSize: 1 });
    expect(await conn.executeScalar(sql.unsafe(`${text}; select ${variable}`))).toBe(1);
    expect(await conn.executeScalar(sql.unsafe(`select ${variable}`))).toBe(usual);
  });

  test('a live object that could not be exact is refused by the factory', async () => {
    const live = mysql2.createPool({ uri: db.url, compress: true });
    onTestFinished(() => live.promise().end());
    const config = live.config as unknown as { connectionConfig: Record<string, unknown> };
    // To Natty's own copy of mysql2, another copy's config is of an unknown class.
    config.connectionConfig = { ...config.connectionConfig };
    expect(() => db.open(live)).toThrow(/the copy of it that Natty imports/);
    delete config.connectionConfig.infileStreamFactory;
    expect(() => db.open(live)).toThrow(/too old/);
  });
});
