import { type Queryable, sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';
import { eventually, failureOf } from '../support/outcomes.ts';

eachDatabase((db) => {
  const marker = db.sql.tempTable(db.unique('mark'), 'id int');
  const marked = sql.unsafe(`select id from ${marker.name}`);
  const marking = () => {
    const hook = async (conn: Queryable) => {
      await conn.execute(sql.unsafe(marker.create));
      await conn.execute`insert into ${sql.unsafe(marker.name)} values (${++hook.calls})`;
    };
    hook.calls = 0;
    return hook;
  };

  test('runs once on each connection, before its first use', async () => {
    const onConnect = marking();
    await using conn = db.connect({ onConnect, poolSize: 3 });
    const marks = await Promise.all(Array.from({ length: 12 }, () => conn.executeScalar(marked)));
    expect(new Set(marks).size).toBe(onConnect.calls);
    expect(onConnect.calls).toBe(db.can.server ? 3 : 1);
    expect(await conn.transaction((tx) => tx.queryColumn(marked))).toHaveLength(1);
  });

  test.runIf(db.sql.kill)('runs again after a reconnect', async () => {
    await using conn = db.connect({ onConnect: marking(), poolSize: 1 });
    const id = await conn.executeScalar(sql.unsafe(db.sql.sessionId as string));
    await db.conn.execute(sql.unsafe(db.sql.kill?.(id) as string));
    await eventually(async () => expect(await conn.executeScalar(marked)).toBe(2));
  });

  test('if it throws, the connection is not used, and the next call tries again', async () => {
    const cause = new Error('not yet');
    let fails = true;
    await using conn = db.connect({
      poolSize: 1,
      onConnect: () => (fails ? Promise.reject(cause) : undefined),
    });
    expect(await failureOf(conn.query`select 1 as one`)).toMatchObject({ code: 'CONNECTION_FAILED', cause });
    fails = false;
    expect(await conn.executeScalar`select 1 as one`).toBe(1);
  });

  test('one that waits for its own pool is ended, with the reason', async () => {
    const conn = db.connect({ poolSize: 1, poolTimeout: 200, onConnect: () => new Promise(() => {}) });
    expect((await failureOf(conn.query`select 1 as one`)).message).toMatch(
      /only the connection that it is given/,
    );
    await conn.close();
  });

  test('runs once on a connection of yours', async () => {
    const [live, onConnect] = [await db.liveConnection(), marking()];
    const conn = live.connect({ onConnect });
    expect([await conn.executeScalar(marked), await conn.executeScalar(marked)]).toEqual([1, 1]);
    await live.end();
  });

  test.runIf(db.can.server)(
    "a call's temporary table ends with that call, and what onConnect set does not",
    async () => {
      await using conn = db.connect({ onConnect: marking(), poolSize: 1 });
      const { name, create } = db.sql.tempTable(db.unique('own'), 'id int');
      const script = sql.unsafe(`${create}; insert into ${name} values (5); select id from ${name}`);
      expect([await conn.queryColumn(script), await conn.queryColumn(script)]).toEqual([[5], [5]]);
      expect((await failureOf(conn.query(sql.unsafe(`select id from ${name}`)))).code).toBe('DATABASE_ERROR');
      expect(await conn.queryColumn(marked)).toHaveLength(1);
    },
  );

  test.runIf(db.can.server)('a pool that is full of streams says so', async () => {
    await using conn = db.connect({ poolSize: 2, poolTimeout: 200 });
    const streams = [0, 1].map(() => conn.stream(sql.unsafe(db.sql.series(5000)))[Symbol.asyncIterator]());
    await Promise.all(streams.map((stream) => stream.next()));
    const error = await failureOf(conn.query`select 1 as one`);
    await Promise.all(streams.map((stream) => stream.return?.()));
    expect([error.code, error.message]).toEqual(['POOL_TIMEOUT', expect.stringMatching(/held by a stream/)]);
  });
});
