import { NattyError, type Queryable, sql } from 'natty-sql';
import { expect, test } from 'vitest';
import type { LiveObject } from '../support/databases/database.ts';
import { eachDatabase } from '../support/databases.ts';
import { failureOf, idsIn } from '../support/outcomes.ts';
import { habitsOf } from '../support/server-habits.ts';
import { seeded } from './laws/subject.ts';

const ROUNDS = 150;

eachDatabase((db) => {
  const { begin } = habitsOf(db);
  const withOwner = async (work: (owner: LiveObject, conn: Queryable) => Promise<void>) => {
    const owner = await db.liveConnection();
    try {
      await work(owner, owner.connect());
    } finally {
      await owner.end();
    }
  };

  test.each([
    ['its COMMIT', false],
    ['its next statement', true],
  ])("the owner's ROLLBACK lands just before %s", async (_, goesOn) => {
    const table = await db.table('id int');
    await withOwner(async (owner, conn) => {
      let pending: Promise<unknown> | undefined;
      const error = await failureOf(
        conn.transaction(async (tx) => {
          await tx.execute`insert into ${table} values (${1})`;
          pending = owner.query('rollback');
          if (!db.can.queuesRequests) await pending;
          if (goesOn) await tx.execute`insert into ${table} values (${2})`;
        }),
      );
      await pending;
      expect([error.code, error.committed]).toEqual(['TRANSACTION_ABORTED', undefined]);
    });
    expect(await idsIn(db.conn, table)).toEqual([]);
  });

  test('whatever the owner does in between, what is reported is what is stored', async () => {
    const table = await db.table('id int');
    const random = seeded(16);
    const failing = 'select * from natty_no_such_table';
    const moves = [
      ['select 1'],
      [failing],
      [begin],
      ['commit'],
      ['rollback'],
      ['commit', begin],
      ['rollback', begin],
    ];
    const outcomes = new Set<string>();
    await withOwner(async (owner, conn) => {
      for (let round = 0; round < ROUNDS; round++) {
        const log: string[] = [];
        const pending: Promise<unknown>[] = [];
        const mayInterfere = async () => {
          if (random(3) > 0) return;
          const waits = random(2) === 0 || !db.can.queuesRequests;
          for (const text of moves[random(moves.length)] as string[]) {
            log.push(waits ? text : `${text} (not awaited)`);
            pending.push(owner.query(text).catch(() => {}));
            if (waits) await pending.at(-1);
          }
        };
        const ids = [0, 1, 2].map((step) => round * 3 + step);
        const done: number[] = [];
        const write = async (on: Queryable, id: number) => {
          const insert = sql`insert into ${table} values (${id})`;
          const form = random(4);
          log.push(`write ${id} (${form})`);
          if (form === 0) await on.transaction((inner) => inner.execute(insert));
          else await (form === 1 ? on.batch([insert]) : on.execute(insert));
          done.push(id);
        };
        const error = await conn
          .transaction(async (tx) => {
            for (const id of ids) {
              await mayInterfere();
              await write(tx, id);
            }
            await mayInterfere();
          })
          .then(
            () => undefined,
            (thrown) => (thrown instanceof NattyError ? thrown : Promise.reject(thrown)),
          );
        await Promise.all(pending);
        // Whatever was run in a later transaction of the owner's now shows.
        await owner.query('commit').catch(() => {});
        await owner.query('commit').catch(() => {});
        const stored = (await idsIn(db.conn, table)).filter((id) => ids.includes(id));
        const story = `${log.join('; ')} → ${error?.message}`;
        const isInDoubt = /may or may not/.test(error?.message ?? '');
        outcomes.add(error ? 'failed' : 'committed');
        // Only a COMMIT of the owner's can store anything of a failed transaction, and only what came before it.
        const ending = log.findIndex((entry) => /^(commit|rollback)/.test(entry) || entry.startsWith(begin));
        const before = ids.filter((id) =>
          log.slice(0, ending).some((entry) => entry.startsWith(`write ${id} `)),
        );
        if (!error) expect(stored, story).toEqual(ids);
        else if (!error.committed && !isInDoubt) expect(stored, story).toEqual([]);
        else expect(error.committed ? [done] : [[], done], story).toContainEqual(stored);
        if (error && !log.some((entry) => entry.startsWith(begin)))
          expect(before, story).toEqual(expect.arrayContaining(stored));
      }
    });
    expect([...outcomes].sort()).toEqual(['committed', 'failed']);
  });
});
