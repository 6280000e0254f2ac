import { strayPlaceholder } from '@natty/core';
import { type NattyError, UsageError } from 'natty-sql';
import { type Command, type DatabaseCode, databaseError } from 'natty-sql/driver';
import type { DatabaseError } from 'pg';

const CODES: Readonly<Record<string, DatabaseCode>> = {
  '23001': 'FOREIGN_KEY_VIOLATION',
  '23502': 'NOT_NULL_VIOLATION',
  '23503': 'FOREIGN_KEY_VIOLATION',
  '23505': 'UNIQUE_VIOLATION',
  '23514': 'CHECK_VIOLATION',
  '25P02': 'TRANSACTION_ABORTED',
  '40001': 'SERIALIZATION_FAILURE',
  '40P01': 'DEADLOCK',
  '55P03': 'LOCK_TIMEOUT',
};

const ADVICE: Readonly<Record<string, string>> = {
  '42P18': "Give the value a type, as in sql.typed(value, 'text').",
  '42725': "Give each value a type, as in sql.typed(sql.array(dates), 'timestamptz[]').",
};

export const COPY_REFUSAL: string =
  'COPY … FROM stdin and COPY … TO stdout need a client such as psql. Load rows with insertMany, or dump ' +
  'them with pg_dump --inserts; read them with stream.';

/** Such a COPY would hold the connection, waiting for data or sending data that nobody reads. */
export function refuseCopy({ verb, words }: Command): void {
  if (verb !== 'copy') return;
  const isClient = (word: string, at: number): boolean =>
    (word === 'stdin' || word === 'stdout') && (words[at - 1] === 'from' || words[at - 1] === 'to');
  if (words.some(isClient)) throw new UsageError('UNSUPPORTED', COPY_REFUSAL);
}

export function translateError(cause: DatabaseError, advice?: string): NattyError {
  const { code = '', constraint, table, column } = cause;
  if (code === '08P01' && cause.routine === 'exec_bind_message') return strayPlaceholder(cause);
  // Core looks for the values that it knows, and would miss a Date or an array in the server's spelling.
  const message = code.startsWith('22') ? cause.message.replace(/: ".*"$/s, ': "…"') : cause.message;
  const fix = advice ?? ADVICE[code];
  const details = { cause, constraint, table, column };
  return databaseError(CODES[code] ?? 'DATABASE_ERROR', fix ? `${message}. ${fix}` : message, details);
}

export function behindPooler(cause: DatabaseError): NattyError {
  return new UsageError(
    'UNSUPPORTED',
    'a prepared statement is missing, because a pooler such as PgBouncer in transaction mode has changed the ' +
      'server connection. Set the option `prepare: false`.',
    { cause },
  );
}

export function notCommitted(): NattyError {
  return databaseError(
    'TRANSACTION_ABORTED',
    'the server rolled the transaction back instead of committing it, because one of its statements had failed.',
    {},
  );
}
