import { CONNECT_TIMEOUT, OwnedPool, POOL_SIZE, settlesWithin } from '@natty/core';
import mysql2, { type PoolOptions } from 'mysql2';
import type { ServerOptions } from 'natty-sql';
import type { Driver } from 'natty-sql/driver';
import { connectionFailed } from 'natty-sql/driver';
import { type ChannelFactory, MysqlSession } from './session.ts';
import { checkConfig } from './source.ts';
import { assignments, STRICT, UTC } from './statements/settings.ts';
import type { RawConnection } from './wire/channel.ts';

const KEEP_ALIVE_DELAY = 30_000;
const PIPELINE_DEPTH = 64;

const SESSION = assignments({
  ...UTC,
  ...STRICT,
  autocommit: '1',
  // By default the server drops a connection whose stream is not read for a minute.
  net_write_timeout: '86400',
});

/** The part of a driver that opens connections of its own. */
export function ownedPool(
  source: PoolOptions,
  options: ServerOptions | undefined,
  faster: ChannelFactory,
): Pick<Driver, 'size' | 'acquire' | 'close'> {
  const size = options?.poolSize ?? sizeOf(source);
  const config = ownedConfig(source, options?.connectTimeout ?? (source.connectTimeout || CONNECT_TIMEOUT));
  const collate = /^utf8mb4_\w+$/i.test(source.charset ?? '') ? ` collate ${source.charset}` : '';
  checkConfig(config);
  const open = async (): Promise<MysqlSession> => {
    const session = await connect(config, faster, `set names utf8mb4${collate}, ${SESSION}`);
    session.onRelease = (discard) => pool.release(session, discard);
    return session;
  };
  const pool = new OwnedPool(open, config.maxIdle ?? size, config.idleTimeout);
  return { size, acquire: () => pool.acquire(), close: () => pool.close() };
}

function ownedConfig(source: PoolOptions, connectTimeout: number): PoolOptions {
  const { charset: _name, charsetNumber: _number, flags = [], ...rest } = source;
  const given = (Array.isArray(flags) ? flags : String(flags).split(',')).map((flag) =>
    flag.trim().toUpperCase(),
  );
  return {
    keepAliveInitialDelay: KEEP_ALIVE_DELAY,
    ...rest,
    connectTimeout,
    enableKeepAlive: true,
    multipleStatements: false,
    queryFormat: undefined,
    timezone: 'Z',
    pipelining: PIPELINE_DEPTH,
    flags: [
      ...given.filter((flag) => !/FOUND_ROWS|LOCAL_FILES|MULTI_|SESSION_TRACK|QUERY_ATTRIBUTES/.test(flag)),
      '-LOCAL_FILES',
      // Natty sends none, and without them MySQL takes the very packets that MariaDB does.
      '-CLIENT_QUERY_ATTRIBUTES',
    ],
  };
}

async function connect(config: PoolOptions, faster: ChannelFactory, setUp: string): Promise<MysqlSession> {
  const limit = config.connectTimeout as number;
  let session: MysqlSession | undefined;
  try {
    session = new MysqlSession(mysql2.createConnection({ ...config }) as RawConnection, false);
    session.link.listen();
    const starting = session.start(faster, setUp);
    // mysql2's own limit ends at the login.
    if (!(await settlesWithin(starting, limit)))
      throw new Error(`no answer within ${limit} ms (\`connectTimeout\`)`);
    await starting;
    return session;
  } catch (error) {
    session?.link.destroy();
    throw connectionFailed((error as Error).cause ?? error);
  }
}

/** To mysql2, a limit of 0 means none. */
export function sizeOf({ connectionLimit }: PoolOptions): number {
  const limit = Number(connectionLimit);
  return limit === 0 ? Number.POSITIVE_INFINITY : limit >= 1 ? Math.floor(limit) : POOL_SIZE;
}
