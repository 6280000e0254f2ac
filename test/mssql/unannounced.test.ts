import { type Queryable, sql } from 'natty-sql';
import { mssql } from 'natty-sql/mssql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { toTarget } from '../../packages/mssql/src/source.ts';
import { openTedious, runTedious } from '../support/databases/mssql.ts';
import { eachDatabase } from '../support/databases.ts';
import { codeOf, failureOf, idsIn } from '../support/outcomes.ts';

// What undoes a transaction's work, and leaves @@TRANCOUNT as it was.
eachDatabase(
  (db) => {
    async function procedure(body: string): Promise<string> {
      const name = db.unique('p');
      await db.conn.execute(sql.unsafe(`create procedure ${name} as begin ${body} end`));
      db.cleanUp(`drop procedure ${name}`);
      return `exec ${name}`;
    }

    async function setUp() {
      const table = await db.table('id int');
      const connection = await openTedious(toTarget(db.url).config);
      onTestFinished(() => connection.close());
      return {
        conn: mssql(connection),
        owner: (text: string) => runTedious(connection, text),
        write: (on: Queryable, id: number) => on.execute`insert into ${table} values (${id})`,
        stored: () => idsIn(db.conn, table),
      };
    }

    describe("a procedure of the owner's that rolls back to a savepoint", () => {
      test('from before the transaction is no commit', async () => {
        const { conn, owner, write, stored } = await setUp();
        const back = await procedure('rollback tran early');
        await owner('begin tran; save tran early');
        const outcome = conn.transaction(async (tx) => {
          await write(tx, 1);
          await owner(back);
        });
        expect(await codeOf(outcome)).toBe('TRANSACTION_ABORTED');
        await owner('commit');
        expect(await stored()).toEqual([]);
      });

      test('from between two statements is no commit', async () => {
        const { conn, owner, write, stored } = await setUp();
        const [save, back] = [await procedure('save tran early'), await procedure('rollback tran early')];
        const outcome = conn.transaction(async (tx) => {
          await write(tx, 1);
          await owner(save);
          await write(tx, 2);
          await owner(back);
          await write(tx, 3);
        });
        expect([await codeOf(outcome), await stored()]).toEqual(['TRANSACTION_ABORTED', []]);
      });

      test("from after Natty's last statement does no harm, time after time", async () => {
        const { conn, owner, write, stored } = await setUp();
        const [save, back] = [await procedure('save tran late'), await procedure('rollback tran late')];
        for (const id of [1, 3]) {
          await conn.transaction(async (tx) => {
            await write(tx, id);
            await owner(save);
            await owner(back);
            await expect(
              tx.transaction(async (inner) => {
                await owner('select 1');
                await write(inner, 9);
                throw new Error('undo');
              }),
            ).rejects.toThrow('undo');
            await owner('if 1 = 0 rollback tran other');
            await write(tx, id + 1);
          });
        }
        expect(await stored()).toEqual([1, 2, 3, 4]);
      });
    });

    test.each([
      ['rollback', /nothing in it is stored/, [2]],
      ['commit', /may or may not/, [1, 2]],
    ])(
      "the owner's %s and BEGIN TRAN in SQL end it, and the new one is left alone",
      async (end, said, ids) => {
        const { conn, owner, write, stored } = await setUp();
        const outcome = conn.transaction(async (tx) => {
          await write(tx, 1);
          await owner(`${end}; begin tran`);
        });
        expect(await failureOf(outcome)).toMatchObject({
          code: 'TRANSACTION_ABORTED',
          message: expect.stringMatching(said),
        });
        await write(conn, 2);
        await owner('commit');
        expect(await stored()).toEqual(ids);
      },
    );

    test.each([
      ['rollback', false, undefined, []],
      ['rollback', true, undefined, []],
      ['commit', false, true, [1]],
      ['commit', true, true, [1]],
    ])('its own %s and BEGIN TRAN end it (in a procedure: %s)', async (end, calls, committed, ids) => {
      const { write, stored } = await setUp();
      const text = calls ? await procedure(`${end}; begin tran;`) : `${end}; begin tran`;
      const error = await failureOf(
        db.conn.transaction(async (tx) => {
          await write(tx, 1);
          await tx.execute(sql.unsafe(text));
          await write(tx, 2);
        }),
      );
      expect([error.code, error.committed, await stored()]).toEqual(['TRANSACTION_ABORTED', committed, ids]);
    });

    test('a BEGIN TRAN and COMMIT within it do no harm', async () => {
      const { write, stored } = await setUp();
      const nested = await procedure('begin tran; commit;');
      await db.conn.transaction(async (tx) => {
        await write(tx, 1);
        await tx.execute(sql.unsafe(nested));
        await tx.execute`begin tran; commit`;
      });
      expect(await stored()).toEqual([1]);
    });
  },
  ({ adapter }) => adapter === 'mssql',
);
