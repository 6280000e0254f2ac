import type { Client, ClientConfig } from 'pg';
import type { Route } from '../source/routes.ts';
import { tapOf } from './tap.ts';

export type ClientClass = new (config?: ClientConfig) => Client;

/** What pg reads only once it connects. */
interface Login {
  ssl: boolean | object;
  database: string | undefined;
  enableChannelBinding?: boolean;
  readonly saslSession?: { readonly mechanism?: string } | null;
  readonly connectionParameters: { database: string | undefined };
  readonly connection: Client['connection'] & { ssl: boolean | object };
}

/** The class of a pool's clients, with what a route asks for and pg's own reading of a URL leaves out. */
export function clientsFor(Base: ClientClass, route: Route): ClientClass {
  return class extends Base {
    constructor(config?: ClientConfig) {
      super(config);
      // pg-native has none, and is refused once it is checked out.
      if (this.connection) prepare(this as unknown as Login, route);
    }
  };
}

function prepare(client: Login, { database, tls, channelBinding }: Route): void {
  const { connection } = client;
  if (database) client.database = client.connectionParameters.database = database;
  if (client.ssl && tls) {
    const own = typeof client.ssl === 'object' ? client.ssl : {};
    // pg hides the key from a spread, and the config's own object may be shared.
    const options = Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(own)), tls());
    client.ssl = connection.ssl = options;
  }
  connection.prependOnceListener(client.ssl ? 'sslconnect' : 'connect', () => tapOf(connection.stream, true));
  if (channelBinding) client.enableChannelBinding = channelBinding !== 'disable';
  if (channelBinding === 'require') requireBinding(client);
}

function requireBinding(client: Login): void {
  const { connection } = client;
  let isBound = false;
  const check = (): void => {
    if (isBound) return;
    const why = 'it needs TLS, a SCRAM password and a pg that has `enableChannelBinding`';
    // The tap ends the connection with this, before pg has sent a password.
    throw new Error(`the login did not use \`channel_binding=require\`: ${why}.`);
  };
  connection.prependListener('authenticationSASLFinal', () => {
    isBound = client.saslSession?.mechanism === 'SCRAM-SHA-256-PLUS';
  });
  for (const event of ['authenticationCleartextPassword', 'authenticationMD5Password', 'authenticationOk'])
    connection.prependListener(event, check);
}
