import { isSelected } from '../support/servers/selection.ts';

/** Each adapter's subpath, factory and driver, and a database to query if there is one. */
export const adapters = [
  {
    name: 'sqlite',
    factory: 'sqlite',
    driver: 'better-sqlite3',
    url: isSelected('sqlite') ? ':memory:' : undefined,
  },
  { name: 'pg', factory: 'postgres', driver: 'pg', url: process.env.NATTY_TEST_PG_URL },
  { name: 'mysql', factory: 'mysql', driver: 'mysql2', url: process.env.NATTY_TEST_MYSQL_URL },
  { name: 'mssql', factory: 'mssql', driver: 'tedious', url: process.env.NATTY_TEST_MSSQL_URL },
];

export const drivers = adapters.map(({ driver }) => driver);

/** Those with a database to query. */
export const reachable = adapters.flatMap(({ url, ...adapter }) => (url ? [{ ...adapter, url }] : []));
