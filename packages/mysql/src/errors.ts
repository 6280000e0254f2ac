import { NattyError } from 'natty-sql';
import { connectionFailed, connectionLost, type DatabaseCode, databaseError } from 'natty-sql/driver';

interface ServerError {
  readonly errno?: number;
  readonly sqlState?: string;
  readonly fatal?: boolean;
  readonly message: string;
}

const CODES: Record<number, DatabaseCode> = {
  1020: 'SERIALIZATION_FAILURE',
  1022: 'UNIQUE_VIOLATION',
  1048: 'NOT_NULL_VIOLATION',
  1062: 'UNIQUE_VIOLATION',
  1169: 'UNIQUE_VIOLATION',
  1205: 'LOCK_TIMEOUT',
  1213: 'DEADLOCK',
  1216: 'FOREIGN_KEY_VIOLATION',
  1217: 'FOREIGN_KEY_VIOLATION',
  1263: 'NOT_NULL_VIOLATION',
  1364: 'NOT_NULL_VIOLATION',
  1451: 'FOREIGN_KEY_VIOLATION',
  1452: 'FOREIGN_KEY_VIOLATION',
  1586: 'UNIQUE_VIOLATION',
  1859: 'UNIQUE_VIOLATION',
};
// From 3000 on, the two servers give different meanings to one number.
const MARIADB_CODES: typeof CODES = { ...CODES, 4025: 'CHECK_VIOLATION' };
const MYSQL_CODES: typeof CODES = {
  ...CODES,
  3101: 'SERIALIZATION_FAILURE',
  3572: 'LOCK_TIMEOUT',
  3819: 'CHECK_VIOLATION',
};

/** The server closes the connection after these: a shutdown, a network fault, a packet too large, a KILL. */
const CLOSING = new Set([1053, 1152, 1153, 1154, 1156, 1158, 1159, 1160, 1161, 1184, 1927]);
const MYSQL_CLOSING = new Set([3169, 4031]);

/** The server's number for the error behind one of Natty's. */
export function errnoOf(error: unknown): number | undefined {
  return ((error as Error).cause as ServerError | undefined)?.errno;
}

export function translateError(cause: unknown, mariadb: boolean): NattyError {
  if (cause instanceof NattyError) return cause;
  const { errno = 0, sqlState, fatal, message } = cause as ServerError;
  // SIGNAL can raise any number, but not by accident with the state of a broken connection.
  const closes = sqlState !== '45000' && (CLOSING.has(errno) || (!mariadb && MYSQL_CLOSING.has(errno)));
  if (fatal || closes || sqlState === undefined) return connectionLost(cause);
  const code = (mariadb ? MARIADB_CODES : MYSQL_CODES)[errno] ?? 'DATABASE_ERROR';
  return databaseError(code, message, { cause, ...namesIn(code, message, mariadb) });
}

const NAME = '`((?:[^`]|``)*)`';
// MySQL does not double a backtick in the constraint's name.
const FOREIGN_KEY = new RegExp(`\\(${NAME}\\.${NAME}, CONSTRAINT \`(.*?)\` FOREIGN KEY \\((?:${NAME}\\))?`);
const CHECK = new RegExp(`^CONSTRAINT ${NAME} failed for ${NAME}\\.${NAME}$`);

function namesIn(
  code: DatabaseCode,
  message: string,
  mariadb: boolean,
): { constraint?: string | undefined; table?: string | undefined; column?: string | undefined } {
  const names = (pattern: RegExp): (string | undefined)[] =>
    (pattern.exec(message) ?? []).map((name) => name?.replaceAll('``', '`'));
  switch (code) {
    case 'UNIQUE_VIOLATION': {
      // The value comes first and may imitate the rest, so the greedy match takes the last key.
      const key = /^Duplicate entry '.*' for key '(.*)'$/s.exec(message)?.[1];
      const [, table, constraint = key] = (!mariadb && /^(.*?)\.(.*)$/s.exec(key ?? '')) || [];
      return { constraint, table };
    }
    case 'FOREIGN_KEY_VIOLATION': {
      const [, , table, constraint, column] = names(FOREIGN_KEY);
      return { constraint, table, column };
    }
    case 'NOT_NULL_VIOLATION':
      return {
        column: /^(?:Column|Field) '(.*)' (?:cannot be null|doesn't have a default value)$/s.exec(
          message,
        )?.[1],
      };
    case 'CHECK_VIOLATION': {
      const [, constraint, , table] = names(mariadb ? CHECK : /^Check constraint '(.*)' is violated\.$/s);
      return { constraint, table };
    }
    default:
      return {};
  }
}

export function clientCommand(name: string): string {
  return `${name} is a command of the mysql and mariadb clients, not SQL. Remove it from the script.`;
}

/** The error for a session that could not be made ready. */
export function failedToStart(error: unknown): NattyError {
  if (error instanceof NattyError && error.code === 'UNSUPPORTED') return error;
  return connectionFailed((error as Error).cause ?? error);
}
