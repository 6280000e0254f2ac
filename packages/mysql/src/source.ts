import { invalidArgument, type TimeZone, timeZoneOf } from '@natty/core';
import type { Connection, Pool, PoolOptions } from 'mysql2';
import type * as promised from 'mysql2/promise';
import type { ServerOptions } from 'natty-sql';
import { parseUrl } from './url.ts';
import { ConnectionConfig, checkDriver } from './wire/versions.ts';

/** What `mysql` takes: a URL, mysql2's options, or its pool or connection in either flavour. */
export type MysqlSource = string | PoolOptions | Pool | Connection | promised.Pool | promised.Connection;

type Shape = Record<string, unknown> | undefined;

/** The callback flavour of a live object. The promise flavour wraps one. */
export function liveObject(source: unknown): { pool: Pool } | { connection: Connection } | undefined {
  const outer = source as Shape;
  if (typeof outer?.execute !== 'function') return undefined;
  const inner = (outer.pool ?? outer.connection ?? outer) as Shape;
  if (typeof inner?.config !== 'object') return undefined;
  if (typeof inner.getConnection === 'function') return { pool: inner as unknown as Pool };
  return typeof inner.unprepare === 'function' ? { connection: inner as unknown as Connection } : undefined;
}

export function toConfig(source: unknown): PoolOptions {
  if (source instanceof Promise)
    throw invalidArgument('mysql() was given a Promise. Await createConnection() first.');
  const { uri, ...given } = (typeof source === 'string' ? { uri: source } : (source ?? {})) as PoolOptions;
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  const config: PoolOptions = { ...(uri !== undefined && parseUrl(uri)), ...Object.fromEntries(stated) };
  // mysql2 would fall back on localhost.
  if (!config.host && !config.socketPath && !config.stream) {
    throw invalidArgument(
      'mysql() takes a mysql:// URL, options with a host or socketPath, or a mysql2 Pool or Connection.',
    );
  }
  const port = Number(config.port ?? 3306);
  if (!(Number.isInteger(port) && port > 0 && port < 65_536))
    throw invalidArgument('the port is not a number from 1 to 65535.');
  if (config.stream && typeof config.stream !== 'function')
    throw invalidArgument('a pool needs a function for `stream`, which opens a socket for each connection.');
  return config;
}

/** The options that a live object's connections have. */
export function configOf(live: { pool: Pool } | { connection: Connection }): PoolOptions {
  if ('connection' in live) return live.connection.config;
  return (live.pool.config as { connectionConfig?: PoolOptions }).connectionConfig ?? {};
}

/** Lets mysql2 refuse its options now, and not at the first query. */
export function checkConfig(config: PoolOptions): void {
  let read: object;
  try {
    read = new ConnectionConfig(config);
  } catch (error) {
    throw invalidArgument(`mysql2 refuses these options: ${(error as Error).message}`);
  }
  checkDriver(read);
}

/** It is asked for only once core has checked the option. */
export function homeZone(options: ServerOptions | undefined): TimeZone | undefined {
  return options?.timeZone === undefined ? undefined : timeZoneOf(options.timeZone);
}

/** Data that mysql2 wrote under its `timezone` would be read hours off. */
export function warnOfTimezone(
  { timezone = 'Z' }: PoolOptions,
  isLive: boolean,
  options: ServerOptions | undefined,
): void {
  // A live object says 'local' if it was given none.
  if (options?.timeZone !== undefined || /^(Z|.00:00)$/.test(timezone) || (isLive && timezone === 'local'))
    return;
  process.emitWarning(
    `Natty ignores mysql2's \`timezone\` (${timezone}), and takes a DATETIME to be in UTC. Give Natty's own \`timeZone\` option the zone that they are stored in.`,
    { code: 'NATTY_TIMEZONE_IGNORED' },
  );
}
