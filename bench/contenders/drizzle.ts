import { type SQL, sql } from 'drizzle-orm';
import { drizzle as overSqlite } from 'drizzle-orm/better-sqlite3';
import { drizzle as overMysql } from 'drizzle-orm/mysql2';
import { drizzle as overPg } from 'drizzle-orm/node-postgres';
import type { Open } from './contender.ts';
import { openMysql, openPg, openSqlite } from './drivers.ts';
import { fromTag } from './from-tag.ts';

const tag = { sql, raw: sql.raw, join: sql.join };

async function runAll(
  tx: { execute(statement: SQL): PromiseLike<unknown> },
  statements: Iterable<SQL>,
): Promise<void> {
  for (const statement of statements) await tx.execute(statement);
}

export const open: Open = (database, url) => {
  if (database === 'sqlite') {
    const db = overSqlite(openSqlite(url));
    return fromTag<SQL>({
      ...tag,
      all: (statement) => db.all(statement),
      run: (statement) => db.run(statement),
      transact: (read, write) =>
        db.transaction((tx) => {
          const rows = tx.all(read);
          tx.run(write);
          return rows;
        }),
      write: (statements) =>
        db.transaction((tx) => {
          for (const statement of statements) tx.run(statement);
        }),
      close: () => db.$client.close(),
    });
  }
  if (database === 'pg') {
    const db = overPg(openPg(url));
    return fromTag<SQL>({
      ...tag,
      all: async (statement) => (await db.execute(statement)).rows,
      run: (statement) => db.execute(statement),
      transact: (read, write) =>
        db.transaction(async (tx) => {
          const { rows } = await tx.execute(read);
          await tx.execute(write);
          return rows;
        }),
      write: (statements) => db.transaction((tx) => runAll(tx, statements)),
      close: () => db.$client.end(),
    });
  }
  const db = overMysql(openMysql(url));
  return fromTag<SQL>({
    ...tag,
    all: async (statement) => (await db.execute(statement))[0] as unknown as unknown[],
    run: (statement) => db.execute(statement),
    transact: (read, write) =>
      db.transaction(async (tx) => {
        const [rows] = await tx.execute(read);
        await tx.execute(write);
        return rows as unknown as unknown[];
      }),
    write: (statements) => db.transaction((tx) => runAll(tx, statements)),
    close: () => db.$client.end(),
  });
};
