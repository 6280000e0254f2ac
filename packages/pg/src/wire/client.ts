import { UsageError } from 'natty-sql';
import type { Client } from 'pg';
export function checkClient(client: Client): Client {
  if (client.connection?.stream) return client;
  throw new UsageError('UNSUPPORTED', "Natty needs pg's JavaScript client, and cannot use pg-native.");
}

/** pg would queue a statement for ever on such a client. */
export function isUnconnected(client: Client): boolean {
  const { pending, connecting } = client.connection.stream as { pending?: boolean; connecting?: boolean };
  return pending === true && !connecting;
}
