import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { sqlite } from 'natty-sql/sqlite';
import { afterAll } from 'vitest';
import type { Database } from './database.ts';

export async function sqliteDatabases(): Promise<Database[]> {
  const folder = mkdtempSync(join(tmpdir(), 'natty-sqlite-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const file = join(folder, 'test.db');
  new Sqlite(file).exec('pragma journal_mode = wal').close();
  return [
    {
      adapter: 'sqlite',
      name: 'sqlite',
      url: file,
      connect: (options, url = file) => sqlite(url, options),
      connectByConfig: (options) => sqlite({ filename: file, fileMustExist: true }, options),
      async liveConnection() {
        const database = new Sqlite(file);
        return {
          connect: (options) => sqlite(database, options),
          async query(text) {
            const statement = database.prepare<[], Record<string, unknown>>(text);
            if (statement.reader) return statement.all();
            statement.run();
            return [];
          },
          end: async () => void database.close(),
        };
      },
      types: {
        serial: 'integer primary key',
        integer: 'integer',
        bigint: 'bigint',
        float: 'double',
        boolean: 'boolean',
        string: 'varchar(200)',
        text: 'text',
        binary: 'blob',
        timestamp: 'datetime',
        timestamptz: 'timestamptz',
        date: 'date',
        time: 'time',
        uuid: 'uuid',
        json: 'json',
      },
      sql: {
        series: (count) =>
          `with recursive s(n) as (select 1 union all select n + 1 from s where n < ${count}) select n from s`,
        tempTable: (name, columns) => ({ name, create: `create temp table ${name} (${columns})` }),
      },
      can: {
        server: false,
        procedures: false,
        pipeline: false,
        queuesRequests: true,
        rowValues: true,
        arrays: false,
        json: true,
        lastInsertId: true,
        returning: true,
        deferredConstraints: true,
        readOnlyTransactions: true,
        deadlocks: false,
        transactionalDdl: true,
        continueAfterError: true,
        nan: false,
        infinity: true,
        nulInText: true,
        decimalDigits: 15,
        years: [0, 9999],
      },
    },
  ];
}
