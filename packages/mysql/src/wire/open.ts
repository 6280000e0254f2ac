import { isIP } from 'node:net';
import mysql2, { type ConnectionOptions } from 'mysql2';
import type { RawConnection } from './channel.ts';

const LOCALHOST = new Set(['127.0.0.1', '::1']);

/**
 * Opens a connection. For a host that is an IP address mysql2 tells TLS of none, and Node then checks the certificate
 * against the name that the socket looked up, or else against `localhost`. So the socket gets the address as that name.
 */
export function openConnection(config: ConnectionOptions): RawConnection {
  const connection = mysql2.createConnection(config) as RawConnection;
  const { host = '', ssl } = config;
  if (ssl && isIP(host) && !LOCALHOST.has(host)) (connection.stream as { _host?: string })._host ??= host;
  return connection;
}
