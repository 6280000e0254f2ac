import { borrowing, ignore } from '@natty/core';
import type { ServerOptions } from 'natty-sql';
import { connectionFailed, type Driver } from 'natty-sql/driver';
import pg, { type Client, type Pool, type PoolClient } from 'pg';
import { dialect } from './dialect.ts';
import { type OnMessage, PostgresSession } from './session.ts';
import { isClient, isPool, type PostgresConfig, toConfig } from './source.ts';
import { checkClient, isUnconnected } from './wire/client.ts';
import type { Ownership } from './wire/link.ts';

/** One session for each client, so that its prepared statements outlive a checkout. */
const sessions = new WeakMap<object, PostgresSession>();

const common: Pick<Driver, 'dialect' | 'batches' | 'catalog'> = {
  dialect,
  batches: true,
  catalog: async () => (await import('./catalog/catalog.ts')).catalog,
};

export function createDriver(source: unknown, options: ServerOptions, onMessage: OnMessage): Driver {
  if (isClient(source)) {
    const client = checkClient(source as Client);
    return { ...common, ...borrowing(source), acquire: () => borrow(client, onMessage) };
  }
  if (isPool(source)) {
    const pool = source as Pool;
    const acquire = (): Promise<PostgresSession> => checkOut(pool, 'lent', onMessage);
    return { ...common, ...borrowing(source, pool.options.max), pipelines: true, acquire };
  }
  const config = toConfig(source as string | PostgresConfig, options);
  const pool = new pg.Pool(config);
  // These hooks hand each client to the user, who may go on querying it.
  const ownership = 'onConnect' in config || 'verify' in config ? 'lent' : 'owned';
  // The pool has dropped the idle connection that failed. Unheard, the event would end the process.
  pool.on('error', ignore);
  return {
    ...common,
    size: pool.options.max,
    pipelines: true,
    acquire: () => checkOut(pool, ownership, onMessage),
    close: () => pool.end(),
  };
}

async function checkOut(pool: Pool, ownership: Ownership, onMessage: OnMessage): Promise<PostgresSession> {
  for (;;) {
    const client = await connect(pool);
    let session: PostgresSession;
    try {
      session = sessionOf(checkClient(client as unknown as Client), ownership);
    } catch (error) {
      client.release();
      throw error;
    }
    session.lease(onMessage, pool.options.stream, (discard) => {
      // The pool would wait for the server's goodbye, which a dead network never brings.
      if (discard) session.link.destroy();
      client.release(discard);
    });
    if (!session.broken) return session;
    session.release(true);
  }
}

async function connect(pool: Pool): Promise<PoolClient> {
  try {
    // This also throws at once, for a URL that names a certificate file which is not there.
    return await pool.connect();
  } catch (error) {
    throw connectionFailed(error);
  }
}

function borrow(client: Client, onMessage: OnMessage): PostgresSession {
  if (isUnconnected(client))
    throw connectionFailed(new Error('your Client is closed, or its connect() has not been called.'));
  const session = sessionOf(client, 'shared');
  session.lease(onMessage, undefined, undefined);
  return session;
}

function sessionOf(client: Client, ownership: Ownership): PostgresSession {
  const session = sessions.get(client) ?? new PostgresSession(client);
  sessions.set(client, session);
  session.link.ownership = ownership;
  return session;
}
