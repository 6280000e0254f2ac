import { sql } from 'natty-sql';
import { postgres } from 'natty-sql/pg';
import pg from 'pg';
import { describe, expect, test } from 'vitest';
import { eventually, failureOf, idsIn } from '../support/outcomes.ts';
import { collect, onPostgres, ownClient } from './support.ts';

onPostgres((db) => {
  describe.each([{}, { pipeline: true }])('on a Client with %j, when its owner runs', (config) => {
    async function interrupted(before: string[], inside: string[], between: string[]) {
      const table = await db.table('id int');
      await using client = await ownClient(db.url, config);
      for (const text of before) await client.query(text);
      const queued: Promise<unknown>[] = [];
      const error = await postgres(client)
        .transaction(async (tx) => {
          for (const text of inside) await client.query(text);
          await tx.execute`insert into ${table} values (${1})`;
          queued.push(...between.map((text) => client.query(text)));
          await tx.execute`insert into ${table} values (${2})`;
        })
        .catch((thrown) => thrown);
      await Promise.all(queued);
      await client.query('commit');
      return [error?.code, await idsIn(db.conn, table)];
    }

    test.each([
      ['ROLLBACK AND CHAIN', [], [], ['rollback and chain'], ['TRANSACTION_ABORTED', []]],
      ['COMMIT AND CHAIN', [], [], ['commit and chain'], ['TRANSACTION_ABORTED', [1]]],
      ['ROLLBACK and BEGIN as one', [], [], ['rollback; begin'], ['TRANSACTION_ABORTED', []]],
      ['a rollback of our write', [], ['savepoint a'], ['rollback to a'], ['TRANSACTION_ABORTED', []]],
      [
        'a rollback past our savepoint',
        ['begin', 'savepoint a'],
        [],
        ['rollback to a'],
        ['TRANSACTION_ABORTED', []],
      ],
      [
        'a rollback within our savepoint',
        ['begin'],
        ['savepoint a'],
        ['rollback to a'],
        ['TRANSACTION_ABORTED', []],
      ],
      [
        'a rollback of nothing of ours',
        [],
        [],
        ['savepoint a', 'ROLLBACK TO SAVEPOINT "a"'],
        [undefined, [1, 2]],
      ],
      ['the same as one', [], [], ['savepoint a; select 1; rollback to a; release a'], [undefined, [1, 2]]],
      [
        'a whole rollback beside one to a savepoint',
        [],
        [],
        ['savepoint a; rollback to a; rollback and chain'],
        ['TRANSACTION_ABORTED', []],
      ],
      [
        'a whole rollback that quotes one to a savepoint',
        [],
        [],
        ["savepoint a; select '; rollback to a;'; rollback and chain"],
        ['TRANSACTION_ABORTED', []],
      ],
    ])('%s', async (_, before, inside, between, outcome) => {
      expect(await interrupted(before, inside, between)).toEqual(outcome);
    });
  });

  test("a BEGIN of the owner's that comes just before ours is neither joined nor ended", async () => {
    const table = await db.table('id int');
    await using client = await ownClient(db.url);
    const conn = postgres(client);
    await conn.query`select 1`;
    const ours = failureOf(conn.transaction((tx) => tx.execute`insert into ${table} values (1)`));
    // It is queued while Natty is told that there is no transaction.
    const theirs = new Promise((resolve) =>
      client.connection.prependOnceListener('readyForQuery', () =>
        resolve(client.query(`begin; insert into ${table.name} values (2)`)),
      ),
    );
    expect((await ours).code).toBe('TRANSACTION_ABORTED');
    await theirs;
    expect(await idsIn(db.conn, table)).toEqual([]);
    await client.query('commit');
    expect(await idsIn(db.conn, table)).toEqual([2]);
  });

  test('a borrowed Pool streams with 40,000 parameters, and survives DISCARD ALL', async () => {
    const pool = new pg.Pool({ connectionString: db.url, max: 1 });
    const conn = postgres(pool);
    const rows = sql.join(Array.from({ length: 40_000 }, (_, n) => sql`(${n})`));
    expect(await collect(conn.stream`select count(*) as n from (values ${rows}) v`)).toEqual([{ n: 40_000 }]);
    for (const n of [1, 2, 3, 4]) {
      const sum = await conn.transaction(async (tx) => {
        await tx.execute`set local work_mem = '1MB'`;
        return tx.executeScalar`select ${n} + 1`;
      });
      expect(sum).toBe(n + 1);
      await pool.query(n % 2 ? 'discard all' : 'deallocate all');
    }
    await pool.end();
  });

  test('a commit that fails after a stream was left reaches the loop', async () => {
    const table = await db.table('id int unique deferrable initially deferred');
    const name = db.unique('f');
    const body = `insert into ${table.name} select 1 from generate_series(1, 500) returning id`;
    await db.conn.execute(
      sql.unsafe(`create function ${name}() returns setof int language sql as '${body}'`),
    );
    db.cleanUp(`drop function ${name}`);
    const leave = async () => {
      for await (const _ of db.conn.stream`select * from ${sql.id(name)}()`) break;
    };
    await expect(leave()).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
  });

  test.for([
    [sql`set work_mem = '77kB'`, false],
    [sql`select set_config('work_mem', ${'77kB'}, ${false})`, false],
    [sql`listen news`, false],
    [sql`select 1 as n into temp kept`, false],
    [sql`select set_config('work_mem', lower(${'77'}), true)`, true],
    [sql`select set_config('work_mem', ${'77kB'}, ${true})`, true],
    [sql`select 1 as temp`, true],
  ] as const)('what a call sets for its later statements ends with it (%#)', async ([first, isKept]) => {
    await using conn = db.connect({ poolSize: 1 });
    const pid = await conn.executeScalar`select pg_backend_pid()`;
    await conn.execute`${first}; select 1`;
    expect((await conn.executeScalar`select pg_backend_pid()`) === pid).toBe(isKept);
  });

  test('a local setting lasts through a batch', async () => {
    const [, read] = await db.conn.batch([
      sql`select set_config('app.t', ${7}, true)`,
      sql`select current_setting('app.t') as t`,
    ]);
    expect(read?.rows).toEqual([{ t: '7' }]);
  });

  test.for(['a statement', 'the commit'])(
    'a session that the server ended for idling says so at %s',
    async (next) => {
      await using conn = db.connect({ poolSize: 1 });
      const error = await failureOf(
        conn.transaction(async (tx) => {
          const pid = await tx.executeScalar`select pg_backend_pid()`;
          await tx.execute`set local idle_in_transaction_session_timeout = 1`;
          await eventually(async () =>
            expect(await db.conn.query`select 1 from pg_stat_activity where pid = ${pid}`).toEqual([]),
          );
          if (next === 'a statement') await tx.query`select 1`;
        }),
      );
      expect([error.code, error.message]).toEqual([
        'CONNECTION_LOST',
        expect.stringMatching(/idle-in-transaction/),
      ]);
    },
  );

  test('a pg that is too old is refused by the factory', () => {
    class Old extends pg.Client {}
    Old.prototype.escapeIdentifier = (name) => `"${name.replace(/"/g, '""')}"`;
    const client = Object.assign(new pg.Client(db.url), { escapeIdentifier: Old.prototype.escapeIdentifier });
    for (const source of [client, new pg.Pool({ connectionString: db.url, Client: Old as never })])
      expect(() => postgres(source)).toThrow(/pg 8\.11/);
  });
});
