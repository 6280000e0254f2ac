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

/** `node:sqlite` gives the number of a result code, where better-sqlite3 gives its name. */
const NAMES: Record<number, string> = {
  5: 'SQLITE_BUSY',
  261: 'SQLITE_BUSY_RECOVERY',
  275: 'SQLITE_CONSTRAINT_CHECK',
  517: 'SQLITE_BUSY_SNAPSHOT',
  773: 'SQLITE_BUSY_TIMEOUT',
  787: 'SQLITE_CONSTRAINT_FOREIGNKEY',
  1299: 'SQLITE_CONSTRAINT_NOTNULL',
  1555: 'SQLITE_CONSTRAINT_PRIMARYKEY',
  2067: 'SQLITE_CONSTRAINT_UNIQUE',
  2579: 'SQLITE_CONSTRAINT_ROWID',
};

const TAKES_NO_VALUE =
  /^near "\?": syntax error|parameters (are not allowed|prohibited)|cannot use variables|^default value .* is not constant/;
const WITHOUT_PARAMETER =
  '. SQLite takes no parameter in a pragma, in a definition or for a name. ' +
  'Write a value there as ${sql.literal(value)}, and a name as ${sql.id(name)}.';

function nameOf(error: unknown): string {
  const { code, errcode } = error as { code?: unknown; errcode?: number };
  return NAMES[errcode as number] ?? String(code);
}

/** Whether another connection holds a lock, so that the same step may succeed later. */
export function isBusy(error: unknown): boolean {
  const name = nameOf(error);
  return name.startsWith('SQLITE_BUSY') && name !== 'SQLITE_BUSY_SNAPSHOT';
}

/** SQLITE_NOMEM, INTERRUPT, IOERR and FULL, which are the low byte of their extended codes. */
const ROLLING_BACK = new Set([7, 9, 10, 13]);

/**
 * Whether a query failed for a reason outside its text and its rows: a lock, or one of the errors after which SQLite
 * may have rolled the transaction back, even if the query only reads. Natty's own queries must not hide those.
 */
export function isDisruption(error: unknown): boolean {
  const { errcode = 0 } = error as { errcode?: number };
  if (ROLLING_BACK.has(errcode & 0xff)) return true;
  return isBusy(error) || /^SQLITE_(NOMEM|INTERRUPT|IOERR|FULL)/.test(nameOf(error));
}

/** Whether better-sqlite3 refused to write because a stream is open. */
export function isStreaming(error: unknown): boolean {
  return (error as Error).message === 'This database connection is busy executing a query';
}

export function translateError(cause: unknown): NattyError {
  if (cause instanceof NattyError) return cause;
  const { message = String(cause) } = cause as { message?: string };
  if (
    /^(The database connection is not open|database is not open|statement has been finalized)$/.test(message)
  )
    return connectionLost(cause);
  if (isStreaming(cause)) {
    const fix = 'Write after the loop, or call unsafeMode() on your Database.';
    return new UsageError(
      'CONNECTION_BUSY',
      `better-sqlite3 allows no write while a stream is open. ${fix}`,
      { cause },
    );
  }
  if (TAKES_NO_VALUE.test(message))
    return databaseError('DATABASE_ERROR', message + WITHOUT_PARAMETER, { cause });
  // ON DELETE RESTRICT is reported as a trigger's failure.
  const code =
    message === 'FOREIGN KEY constraint failed'
      ? 'FOREIGN_KEY_VIOLATION'
      : (CODES[nameOf(cause)] ?? (isBusy(cause) ? 'LOCK_TIMEOUT' : 'DATABASE_ERROR'));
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
