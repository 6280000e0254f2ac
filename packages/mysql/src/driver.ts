import { borrowing } from '@natty/core';
import type { Connection, Pool, PoolConnection } from 'mysql2';
import type { ServerOptions } from 'natty-sql';
import { connectionFailed, type Driver } from 'natty-sql/driver';
import { dialect } from './dialect.ts';
import { ownedPool, sizeOf } from './pool.ts';
import { type ChannelFactory, MysqlSession } from './session.ts';
import { liveObject, type MysqlSource, toConfig } from './source.ts';
import type { RawConnection } from './wire/channel.ts';
import { directChannel } from './wire/direct-channel.ts';

/** One session for each borrowed connection, so that its prepared statements outlast each use. */
const borrowedSessions = new WeakMap<object, MysqlSession>();

export function createDriver(
  source: MysqlSource,
  options: ServerOptions | undefined,
  faster: ChannelFactory = directChannel,
): Driver {
  const common = { dialect, catalog: async () => (await import('./catalog/catalog.ts')).catalog };
  const live = liveObject(source);
  if (!live) return { ...common, ...ownedPool(toConfig(source), options, faster), pipelines: true };
  if (!('pool' in live))
    return { ...common, ...borrowing(live.connection), acquire: () => borrow(live.connection, faster) };
  const acquire = (): Promise<MysqlSession> => borrowFromPool(live.pool, faster);
  return { ...common, ...borrowing(live.pool, sizeOf(live.pool.config)), pipelines: true, acquire };
}

async function borrow(connection: Connection, faster: ChannelFactory): Promise<MysqlSession> {
  const session = borrowedSessions.get(connection) ?? new MysqlSession(connection as RawConnection, true);
  borrowedSessions.set(connection, session);
  if (session.broken) throw connectionFailed(new Error('the mysql2 connection has been closed or lost'));
  session.link.listen();
  session.onRelease = () => session.link.unlisten();
  try {
    await session.start(faster);
    return session;
  } catch (error) {
    session.link.unlisten();
    throw connectionFailed((error as Error).cause ?? error);
  }
}

async function borrowFromPool(pool: Pool, faster: ChannelFactory): Promise<MysqlSession> {
  const connection = await new Promise<PoolConnection>((resolve, reject) => {
    pool.getConnection((error, lent) => (error ? reject(connectionFailed(error)) : resolve(lent)));
  });
  try {
    const session = await borrow(connection, faster);
    await session.refresh();
    // Nobody could commit a statement's work once its connection is back in the pool.
    const suspends = !session.autocommit && session.transaction !== 'open';
    if (suspends) await session.link.own('set autocommit = 1');
    const giveBack = (): void => {
      session.link.unlisten();
      connection.release();
    };
    session.onRelease = (discard) => {
      if (discard || session.broken || session.refusedWrite) session.link.destroy();
      else if (suspends) session.link.own('set autocommit = 0').then(giveBack, () => session.link.destroy());
      else giveBack();
    };
    return session;
  } catch (error) {
    connection.destroy();
    throw connectionFailed((error as Error).cause ?? error);
  }
}
