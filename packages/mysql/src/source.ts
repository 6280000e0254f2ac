import { invalidArgument, type TimeZone, timeZoneOf, urlParts } from '@natty/core';
import type { Connection, Pool, PoolOptions, SslOptions } from 'mysql2';
import type * as promised from 'mysql2/promise';
import { type ServerOptions, UsageError } from 'natty-sql';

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

const ENCRYPTED: SslOptions = { rejectUnauthorized: false };
const TRUSTED: SslOptions = { rejectUnauthorized: true };
const IDENTIFIED: SslOptions = { rejectUnauthorized: true, verifyIdentity: true };

/** Other clients' options for TLS, without case, dashes and underscores. */
const TLS_MODES = new Map<string, SslOptions | undefined>([
  ['sslmode=disable', undefined],
  ['sslmode=disabled', undefined],
  ['sslmode=require', ENCRYPTED],
  ['sslmode=required', ENCRYPTED],
  ['sslmode=verifyca', TRUSTED],
  ['sslmode=verifyfull', IDENTIFIED],
  ['sslmode=verifyidentity', IDENTIFIED],
  ['sslaccept=acceptinvalidcerts', ENCRYPTED],
  ['sslaccept=strict', IDENTIFIED],
]);

function parseUrl(text: string): PoolOptions {
  try {
    const url = new URL(text);
    const { port, ...address } = urlParts(url);
    if (/^(mysql2?|mariadb):$/.test(url.protocol) && url.hash === '')
      return { ...queryOptions(url), ...address, ...(port && { port: Number(port) }) };
  } catch (error) {
    if (error instanceof UsageError) throw error;
    // Node's own error holds the URL, and so the password.
  }
  throw invalidArgument(
    'the URL is not of the form mysql://user:password@host:port/database. Percent-encode any of @ : / ? # % in a password.',
  );
}

function queryOptions({ searchParams }: URL): PoolOptions {
  const options = [...searchParams].map(([key, text]) => toOption(key, text));
  const tls = new Set(options.filter(([key]) => key === 'ssl').map(([, value]) => JSON.stringify(value)));
  if (tls.size > 1) throw invalidArgument("the URL's options for TLS disagree. Keep one of them.");
  return Object.fromEntries(options);
}

/** As in mysql2, a value is JSON if it parses as that. */
function toOption(key: string, text: string): [string, unknown] {
  const mode = `${key}=${text}`.toLowerCase().replace(/[-_]/g, '');
  if (TLS_MODES.has(mode)) return ['ssl', structuredClone(TLS_MODES.get(mode))];
  // mysql2 ignores the options of other clients, and would connect in clear text.
  if (/^(ssl.|tls|usessl|requiressl)/i.test(key))
    throw invalidArgument(
      `mysql2 cannot do what the URL option "${key}" asks. Write ssl-mode=DISABLED, REQUIRED, VERIFY_CA or VERIFY_IDENTITY, or pass a config with \`ssl\`.`,
    );
  if (key === 'ssl' && text === 'true') return [key, {}];
  try {
    return [key, /^(user|password\d?|database|host)$/.test(key) ? text : JSON.parse(text)];
  } catch {
    return [key, text];
  }
}
