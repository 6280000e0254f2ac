import { isIP, type Socket } from 'node:net';
import { leanSocket } from '@natty/core';
import mysql2, { type ConnectionOptions } from 'mysql2';
import type { RawConnection } from './channel.ts';

const LOCALHOST = new Set(['127.0.0.1', '::1']);

/**
 * Opens a connection. For a host that is an IP address mysql2 tells TLS of none, and Node then checks the certificate
 * against the name that the socket looked up, or else against `localhost`. So the socket gets the address as that name.
 */
export function openConnection(config: ConnectionOptions): RawConnection {
  const { host = '', ssl, stream } = config;
  const own = ssl || stream ? config : { ...config, stream: connectLean };
  const connection = mysql2.createConnection(own) as RawConnection;
  if (ssl && isIP(host) && !LOCALHOST.has(host)) (connection.stream as { _host?: string })._host ??= host;
  return connection;
}

/** What mysql2 would do with a socket of its own. It gives the config as it has read it, URL and defaults included. */
function connectLean({ config }: { config: ConnectionOptions }): Socket {
  const { socketPath, port, host, enableKeepAlive, keepAliveInitialDelay } = config;
  if (socketPath) return leanSocket().connect(socketPath);
  return leanSocket()
    .setNoDelay(true)
    .setKeepAlive(enableKeepAlive, keepAliveInitialDelay)
    .connect(port as number, host as string);
}
