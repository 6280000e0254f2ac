import { strayPlaceholder } from '@natty/core';
import { NattyError, UsageError } from 'natty-sql';
import { connectionLost, type DatabaseCode, databaseError } from 'natty-sql/driver';

const CODES: Record<string, DatabaseCode> = {
  SQLITE_CONSTRAINT_UNIQUE: 'UNIQUE_VIOLATION',
  SQLITE_CONSTRAINT_PRIMARYKEY: 'UNIQUE_VIOLATION',
  SQLITE_CONSTRAINT_ROWID: 'UNIQUE_VIOLATION',
  SQLITE_CONSTRAINT_FOREIGNKEY: 'FOREIGN_KEY_VIOLATION',
  SQLITE_CONSTRAINT_NOTNULL: 'NOT_NULL_VIOLATION',
  SQLITE_CONSTRAINT_CHECK: 'CHECK_VIOLATION',
  SQLITE_BUSY_SNAPSHOT: 'SERIALIZATION_FAILURE',
};

/** Whether another connection holds a lock, so that the same step may succeed later. */
export function isBusy(error: unknown): boolean {
  const { code } = error as { code?: unknown };
  return typeof code === 'string' && code.startsWith('SQLITE_BUSY') && code !== 'SQLITE_BUSY_SNAPSHOT';
}

export function translateError(cause: unknown): NattyError {
  if (cause instanceof NattyError) return cause;
  const { code: sqliteCode = '', message = String(cause) } = cause as { code?: string; message?: string };
  if (message === 'The database connection is not open') return connectionLost(cause);
  if (message === 'This database connection is busy executing a query') {
    const fix = 'Write after the loop, or call unsafeMode() on your Database.';
    return new UsageError(
      'CONNECTION_BUSY',
      `better-sqlite3 allows no write while a stream is open. ${fix}`,
      { cause },
    );
  }
  if (/^(Too few parameter values|Missing named parameter)/.test(message)) return strayPlaceholder(cause);
  // ON DELETE RESTRICT is reported as a trigger's failure.
  const code =
    message === 'FOREIGN KEY constraint failed'
      ? 'FOREIGN_KEY_VIOLATION'
      : (CODES[sqliteCode] ?? (isBusy(cause) ? 'LOCK_TIMEOUT' : 'DATABASE_ERROR'));
  return databaseError(code, message, { cause, ...namesIn(message) });
}

function namesIn(message: string): { constraint?: string; table?: string; column?: string } {
  const [, kind, subject] = /^(UNIQUE|NOT NULL|CHECK) constraint failed: (.*)$/s.exec(message) ?? [];
  if (subject === undefined) return {};
  const index = /^index '(.*)'$/s.exec(subject)?.[1];
  if (kind === 'CHECK' || index) return { constraint: index ?? subject };
  const [, table, column] = /^(.*?)\.(.*)$/s.exec(subject) ?? [];
  return column?.includes(`, ${table}.`) ? { table } : { table, column };
}
