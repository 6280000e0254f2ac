import { invalidArgument, urlParts } from '@natty/core';
import mysql2, { type Connection, type Pool, type PoolOptions } from 'mysql2';
import type * as promised from 'mysql2/promise';
import { UsageError } from 'natty-sql';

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

/** Lets mysql2 refuse its options now, and not at the first query. */
export function checkConfig(config: PoolOptions): void {
  try {
    new (mysql2 as unknown as { ConnectionConfig: new (options: PoolOptions) => unknown }).ConnectionConfig(
      config,
    );
  } catch (error) {
    throw invalidArgument(`mysql2 refuses these options: ${(error as Error).message}`);
  }
}

function parseUrl(text: string): PoolOptions {
  try {
    const url = new URL(text);
    const { port, ...address } = urlParts(url);
    if (/^(mysql|mariadb):$/.test(url.protocol) && url.hash === '')
      return { ...queryOptions(url), ...address, ...(port && { port: Number(port) }) };
  } catch (error) {
    if (error instanceof UsageError) throw error;
    // Node's own error holds the URL, and so the password.
  }
  throw invalidArgument(
    'the URL is not of the form mysql://user:password@host:port/database. Percent-encode any of @ : / ? # % in a password.',
  );
}

/** As in mysql2, a value is JSON if it parses as that. */
function queryOptions({ searchParams }: URL): PoolOptions {
  const options = [...searchParams].map(([key, text]) => {
    // mysql2 ignores the options of other clients, and would connect in clear text.
    if (/^(ssl.|tls|usessl|requiressl)/i.test(key))
      throw invalidArgument(
        `mysql2 has no URL option "${key}". For TLS, write ?ssl=true or ?ssl={"rejectUnauthorized":true}.`,
      );
    if (key === 'ssl' && text === 'true') return [key, {}];
    try {
      return [key, /^(user|password\d?|database|host)$/.test(key) ? text : JSON.parse(text)];
    } catch {
      return [key, text];
    }
  });
  return Object.fromEntries(options);
}
