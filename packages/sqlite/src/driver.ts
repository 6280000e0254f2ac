import { createRequire } from 'node:module';
import { borrowing, checkNodeVersion } from '@natty/core';
import Database from 'better-sqlite3';
import { connectionFailed, type Driver } from 'natty-sql/driver';
import { dialect } from './dialect.ts';
import { SqliteSession } from './session.ts';
import { isDatabase, type SqliteConfig, type SqliteDatabase, toConfig } from './source.ts';

const LOCK_TIMEOUT = 30_000;

/** One session for each borrowed database, so that wrapping it again keeps its prepared statements. */
const borrowedSessions = new WeakMap<object, SqliteSession>();

export function createDriver(source: string | SqliteConfig | SqliteDatabase): Driver {
  const common = { dialect, size: 1, catalog: async () => (await import('./catalog/catalog.ts')).catalog };
  if (isDatabase(source)) {
    const session = borrowedSessions.get(source) ?? new SqliteSession(source as Database.Database, undefined);
    borrowedSessions.set(source, session);
    return { ...common, ...borrowing(source), acquire: () => session };
  }
  const config = toConfig(source);
  checkNodeVersion(createRequire(import.meta.url)('better-sqlite3/package.json'), 13, 22);
  let session: SqliteSession | undefined;
  return {
    ...common,
    acquire() {
      session ??= open(config);
      return session;
    },
    close: () => session?.close(),
  };
}

function open({ filename, timeout = LOCK_TIMEOUT, ...options }: SqliteConfig): SqliteSession {
  try {
    // SQLite's own wait for a lock would block the event loop, and with it whoever holds that lock.
    const database = new Database(filename, { ...options, timeout: 0 });
    // This lifts the driver's ban on writing while a stream is open, which SQLite itself allows.
    database.unsafeMode(true);
    return new SqliteSession(database, timeout);
  } catch (error) {
    throw connectionFailed(error);
  }
}
