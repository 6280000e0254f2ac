import { connect } from 'node:net';
import { sql } from 'natty-sql';
import { expect, test, vi } from 'vitest';
import { counter, eachPath, ownRow } from './support.ts';

eachPath((db) => {
  const endless = sql.unsafe(db.sql.series(2_000_000_000));

  test('leaving a stream stops the server, and the transaction goes on to commit', async () => {
    const table = await db.table('id int');
    await db.conn.transaction(async (tx) => {
      await tx.execute`insert into ${table} values (1)`;
      for await (const _ of tx.stream(endless)) break;
      await tx.execute`insert into ${table} values (2)`;
    });
    expect(await db.conn.queryColumn`select id from ${table}`).toEqual([1, 2]);
  });

  test('leaving a stream on a connection outside UTC restores its zone', async () => {
    const raw = await db.raw();
    await raw.query("set time_zone = '+09:00'");
    for await (const row of db.open(raw).stream`select from_unixtime(n) as at from (${endless}) s`) {
      expect(row).toEqual({ at: new Date(1000) });
      break;
    }
    expect(await ownRow(raw, 'select @@time_zone')).toEqual(['+09:00']);
  });

  test('leaving the stream of a write does not undo it', async () => {
    const table = await db.table('id int');
    const insert = `insert into ${table.name} ${db.sql.series(30_000)}`;
    // Without RETURNING, only a procedure both writes and gives rows.
    const write = db.can.returning
      ? `${insert} returning id`
      : `call ${await db.routine('procedure', `() begin ${db.sql.series(30_000)}; ${insert}; end`)}()`;
    for await (const _ of db.conn.stream(sql.unsafe(write))) break;
    expect(await db.conn.executeScalar`select count(*) from ${table}`).toBe(30_000);
  });

  test('a stream gives the rows before an error, and then the error', async () => {
    const seen: unknown[] = [];
    const reading = async () => {
      for await (const { n } of db.conn
        .stream`select n, if(n = 600, (select 1 union select n), 0) from (${endless}) s`)
        seen.push(n);
    };
    await expect(reading()).rejects.toThrow(/more than 1 row/);
    expect(seen).toHaveLength(599);
  });

  test("a timeout spares the owner's statements, before Natty's and after it", async () => {
    const raw = await db.raw();
    const conn = db.open(raw);
    await conn.query`select 1`;
    const earlier = ownRow(raw, 'select sleep(0.4)');
    await expect(conn.query(sql`select sleep(60)`, { timeout: 50 })).rejects.toMatchObject({
      code: 'TIMEOUT',
    });
    expect(await earlier).toEqual([0]);
    await conn.query`select 1`;

    const controller = new AbortController();
    const mine = conn.query(sql`select sleep(61)`, { signal: controller.signal });
    const waiting = sql`select count(*) from information_schema.processlist where id = ${raw.threadId} and state = 'User sleep'`;
    await vi.waitFor(async () => expect(await db.conn.executeScalar(waiting)).toBe(1), 20_000);
    const later = ownRow(raw, 'select sleep(0.4)');
    controller.abort();
    await expect(mine).rejects.toMatchObject({ code: 'ABORTED' });
    expect(await later).toEqual([0]);
  });

  test('a cancel that races with the end of its statement never hits the next one', async () => {
    await using conn = db.connect({ poolSize: 1 });
    const id = await conn.executeScalar`select connection_id()`;
    for (let turn = 0; turn < 30; turn++) {
      await conn.query(sql`select sleep(${turn / 2000})`, { timeout: 2 }).catch(() => {});
      expect(await conn.querySingle`select sleep(0.01) as slept, connection_id() as id`).toEqual({
        slept: 0,
        id,
      });
    }
  });

  test('a statement that holds an emoji is stopped too, and its connection kept', async () => {
    await using conn = db.connect({ poolSize: 1 });
    const id = await conn.executeScalar`select connection_id()`;
    await expect(conn.query(sql`select sleep(30), '😀'`, { timeout: 200 })).rejects.toMatchObject({
      code: 'TIMEOUT',
    });
    expect(await conn.executeScalar`select connection_id()`).toBe(id);
  });

  test('with no second connection to be had, a stream is read out and its transaction kept', async () => {
    const { hostname, port } = new URL(db.url);
    const raw = await db.raw({ stream: connect(Number(port), hostname) });
    await db.open(raw).transaction(async (tx) => {
      const before = await counter(tx, 'Bytes_sent');
      for await (const _ of tx.stream(sql.unsafe(db.sql.series(100_000)))) break;
      expect((await counter(tx, 'Bytes_sent')) - before).toBeGreaterThan(1_000_000);
    });
  });
});
