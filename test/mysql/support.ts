import mysql2 from 'mysql2/promise';
import { type Queryable, sql } from 'natty-sql';
import { onTestFinished } from 'vitest';
import { factoryOf, type Traits, traitsOf } from '../support/databases/mysql.ts';
import { eachDatabase, type TestDatabase } from '../support/databases.ts';

export interface MysqlDatabase extends TestDatabase {
  open: ReturnType<typeof factoryOf>;
  traits: Traits;
  /** A mysql2 connection that ends with the test. */
  raw(options?: mysql2.ConnectionOptions): Promise<mysql2.Connection>;
  rawPool(options?: mysql2.PoolOptions): mysql2.Pool;
  /** Creates a procedure or function from its text after the name. */
  routine(kind: 'procedure' | 'function', definition: string): Promise<string>;
  /** Creates an empty database, and gives its name and URL. */
  database(): Promise<{ name: string; url: string }>;
}

/** Declares a suite for each of the adapter's two paths. */
export function eachPath(suite: (db: MysqlDatabase) => void): void {
  eachDatabase(
    (db) =>
      suite({
        ...db,
        open: factoryOf(db),
        traits: traitsOf(db),
        async raw(options) {
          const connection = await mysql2.createConnection({ uri: db.url, ...options });
          onTestFinished(() => connection.destroy());
          return connection;
        },
        rawPool(options) {
          const pool = mysql2.createPool({ uri: db.url, connectionLimit: 1, ...options });
          onTestFinished(() => pool.end());
          return pool;
        },
        async routine(kind, definition) {
          const name = db.unique('r');
          db.cleanUp(`drop ${kind} if exists ${name}`);
          await db.conn.execute(sql.unsafe(`create ${kind} ${name} ${definition}`));
          return name;
        },
        async database() {
          const name = db.unique('d');
          await db.conn.execute`create database ${sql.id(name)}`;
          db.cleanUp(`drop database ${name}`);
          return { name, url: Object.assign(new URL(db.url), { pathname: `/${name}` }).href };
        },
      }),
    ({ adapter }) => adapter === 'mysql',
  );
}

/** One of the session's status counters. */
export async function counter(conn: Queryable, name: string): Promise<number> {
  const row = await conn.querySingle<{ Value: string }>`show session status where variable_name = ${name}`;
  return Number(row.Value);
}

/** The first row of a query of the connection's owner, as an array. */
export async function ownRow(raw: mysql2.Connection | mysql2.Pool, text: string): Promise<unknown> {
  const [rows] = await raw.query({ sql: text, rowsAsArray: true, nestTables: false });
  return (rows as unknown[])[0];
}
