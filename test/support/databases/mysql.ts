import mysql2 from 'mysql2/promise';
import type { ServerOptions } from 'natty-sql';
import { createConnection } from 'natty-sql/driver';
import { mysql } from 'natty-sql/mysql';
import { createDriver } from '../../../packages/mysql/src/driver.ts';
import type { Database } from './database.ts';

/** What `mysql` does with a mysql2 whose internals it does not know. */
const throughPublicApi: typeof mysql = (source, options) =>
  createConnection(
    createDriver(source, options, () => undefined),
    options,
  );

const FACTORIES = { mysql, "mysql with mysql2's public API": throughPublicApi };

/** The factory behind one of the databases below, for sources that `Database` has no method for. */
export function factoryOf({ name }: Database): typeof mysql {
  return FACTORIES[name as keyof typeof FACTORIES];
}

export async function mysqlDatabases(url: string): Promise<Database[]> {
  const probe = await mysql2.createConnection(url);
  const [rows] = await probe.query('select version()');
  await probe.end();
  const mariadb = /mariadb/i.test(JSON.stringify(rows));
  return Object.entries(FACTORIES).map(([name, open]) => describe(name, url, open, mariadb));
}

function describe(name: string, url: string, open: typeof mysql, mariadb: boolean): Database {
  const live = (source: mysql2.Connection | mysql2.Pool) => ({
    connect: (options?: ServerOptions) => open(source, options),
    async query(text: string) {
      const [rows] = await source.query(text);
      return Array.isArray(rows) ? (rows as Record<string, unknown>[]) : [];
    },
    end: () => source.end(),
  });
  return {
    adapter: 'mysql',
    name,
    url,
    connect: (options, target = url) => open(target, options),
    connectByConfig(options) {
      const { hostname, port, username, password, pathname } = new URL(url);
      const [user, secret, database] = [username, password, pathname.slice(1)].map(decodeURIComponent);
      return open({ host: hostname, port: Number(port), user, password: secret, database }, options);
    },
    liveConnection: async () => live(await mysql2.createConnection(url)),
    livePool: async (connectionLimit) => live(mysql2.createPool({ uri: url, connectionLimit })),
    types: {
      serial: 'integer auto_increment primary key',
      integer: 'integer',
      bigint: 'bigint',
      float: 'double',
      boolean: 'boolean',
      string: 'varchar(200)',
      text: 'longtext',
      binary: 'longblob',
      timestamp: 'datetime(6)',
      // TIMESTAMP ends in 2038, and is tested on its own.
      timestamptz: 'datetime(6)',
      date: 'date',
      time: 'time(6)',
      uuid: mariadb ? 'uuid' : 'char(36)',
      json: 'json',
    },
    sql: {
      series: (count) =>
        mariadb
          ? `select cast(seq as signed) as n from seq_1_to_${count}`
          : `with recursive s(n) as (select 1 union all select n + 1 from s where n < ${count}) ` +
            `select /*+ set_var(cte_max_recursion_depth = ${count}) */ n from s`,
      sleep: (seconds) => `select sleep(${seconds})`,
      sessionId: 'select connection_id()',
      kill: (id) => `kill ${id}`,
      shortLockWait: 'set innodb_lock_wait_timeout = 1',
      tempTable: (table, columns) => ({
        name: table,
        create: `create temporary table ${table} (${columns})`,
      }),
    },
    can: {
      server: true,
      procedures: true,
      pipeline: true,
      queuesRequests: true,
      rowValues: true,
      arrays: false,
      json: true,
      lastInsertId: true,
      returning: mariadb,
      deferredConstraints: false,
      readOnlyTransactions: true,
      deadlocks: true,
      transactionalDdl: false,
      continueAfterError: true,
      nan: false,
      infinity: false,
      nulInText: true,
      decimalDigits: 65,
      years: [0, 9999],
    },
  };
}
