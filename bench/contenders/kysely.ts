import {
  type Dialect,
  Kysely,
  MysqlDialect,
  PostgresDialect,
  type RawBuilder,
  SqliteDialect,
  sql,
} from 'kysely';
import type { DatabaseName } from '../data.ts';
import type { Open } from './contender.ts';
import { openMysql, openPg, openSqlite } from './drivers.ts';
import { fromTag } from './from-tag.ts';

function dialectFor(database: DatabaseName, url: string): Dialect {
  if (database === 'sqlite') return new SqliteDialect({ database: openSqlite(url) });
  if (database === 'pg') return new PostgresDialect({ pool: openPg(url) });
  return new MysqlDialect({ pool: openMysql(url).pool as never });
}

export const open: Open = (database, url) => {
  const db = new Kysely({ dialect: dialectFor(database, url) });
  return fromTag<RawBuilder<unknown>>({
    sql,
    raw: sql.raw,
    join: sql.join,
    all: async (statement) => (await statement.execute(db)).rows,
    run: (statement) => statement.execute(db),
    transact: (read, write) =>
      db.transaction().execute(async (tx) => {
        const { rows } = await read.execute(tx);
        await write.execute(tx);
        return rows;
      }),
    write: (statements) =>
      db.transaction().execute(async (tx) => {
        for (const statement of statements) await statement.execute(tx);
      }),
    close: () => db.destroy(),
  });
};
