import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { Queryable, ServerOptions } from 'natty-sql';
import type { Database } from '../support/databases/database.ts';
import type { TestDatabase } from '../support/databases.ts';
import { eventually, idsIn } from '../support/outcomes.ts';
import { repoPath } from '../support/repo.ts';
import { TcpProxy } from '../support/tcp-proxy.ts';

export const hasServer = (db: Database) => db.can.server;

/** Accepts one path to each database, for tests that make their own connection from its URL. */
export function oncePerAdapter(): (db: Database) => boolean {
  const seen = new Set<string>();
  return ({ adapter, url, can }) => {
    const key = can.server ? url : adapter;
    return !seen.has(key) && Boolean(seen.add(key));
  };
}

/** A table, and a connection to it through a proxy. Its pool of one shows a leak as a hang. */
export async function behindProxy(db: TestDatabase, options?: ServerOptions) {
  const table = await db.table('id int primary key');
  const proxy = await TcpProxy.start(db.url);
  const conn = db.connect({ poolSize: 1, ...options }, proxy.url);
  return {
    table,
    proxy,
    conn,
    add: (on: Queryable, id: number) => on.execute`insert into ${table} (id) values (${id})`,
    stored: () => idsIn(db.conn, table),
    async [Symbol.asyncDispose]() {
      await conn.close();
      await proxy.close();
    },
  };
}

/** Cuts every connection, and lets the client's side of each socket hear of it. */
export async function cut(proxy: TcpProxy): Promise<void> {
  proxy.dropAll();
  await eventually(() => {
    if (proxy.openConnections > 0) throw new Error('a connection is still open');
  });
  for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
}

/** Runs a script in a process of its own, on the built package, and gives the JSON that it prints. */
export async function runScript<T>(
  name: string,
  { adapter, url }: Database,
  input: object = {},
  flags: string[] = [],
): Promise<T> {
  const script = repoPath('test/faults/scripts', `${name}.js`);
  const env = { ...process.env, NATTY_SCRIPT: JSON.stringify({ adapter, url, ...input }) };
  const { stdout } = await promisify(execFile)(process.execPath, ['--expose-gc', ...flags, script], {
    env,
    timeout: SCRIPT_LIMIT,
  });
  return JSON.parse(stdout);
}

/** `NATTY_TEST_FULL=1` runs the memory tests at the sizes that the manual states, which takes minutes. */
export const fullSize = process.env.NATTY_TEST_FULL === '1';

/** It only ends a hang. */
export const SCRIPT_LIMIT = fullSize ? 1_800_000 : 110_000;
