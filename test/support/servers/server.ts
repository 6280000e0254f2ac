import { randomBytes } from 'node:crypto';

export interface Server {
  /** Logs in, with a password, to a database where tables and procedures may be created. */
  readonly url: string;
  /** Removes the server and its data. A server that was given by URL is left alone. */
  dispose(): Promise<void>;
}

/** A throwaway instance of locally installed binaries, listening on loopback only. */
export interface LocalServer extends Server {
  /** Ends every session and stops the server. Committed data is kept. */
  stop(): Promise<void>;
  /** Starts it again at the same URL, and waits for logins to work. Does nothing if it is running. */
  start(): Promise<void>;
}

export interface ServerOptions {
  /** Flush each commit to disk and put no limit on a statement, as production does. Off by default. */
  readonly durable?: boolean;
  /** Settings under the server's own names, such as `{ max_connections: 5 }`. */
  readonly settings?: Settings;
}

export type Settings = Readonly<Record<string, string | number>>;

export function newPassword(): string {
  // The prefix satisfies SQL Server's complexity rule.
  return `Pw-${randomBytes(12).toString('hex')}`;
}

/** Settings as the `--name=value` arguments that PostgreSQL, MySQL and MariaDB all take. */
export function toArguments(settings: Settings): string[] {
  return Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
}
