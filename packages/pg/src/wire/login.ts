import { EventEmitter } from 'node:events';
import { Socket } from 'node:net';
import { leanSocket } from '@natty/core';
import type { Client, ClientConfig } from 'pg';
import type { Route } from '../source/routes.ts';
import { tapOf } from './tap.ts';

export type ClientClass = new (config?: ClientConfig) => Client;

/** What pg reads only once it connects. */
interface Login {
  ssl: boolean | object;
  database: string | undefined;
  password: ClientConfig['password'] | null;
  enableChannelBinding?: boolean;
  readonly saslSession?: { readonly mechanism?: string } | null;
  readonly connectionParameters: { database: string | undefined };
  readonly connection: Client['connection'] & { ssl: boolean | object };
}

type Done = (error?: unknown) => void;

/** pg takes a ReadyForQuery for a login, even with no word on authentication before it. */
const NEED_BINDING = [
  'authenticationCleartextPassword',
  'authenticationMD5Password',
  'authenticationOk',
  'readyForQuery',
];

/** The class of a pool's clients, with what a route asks for and pg's own reading of a URL leaves out. */
export function clientsFor(Base: ClientClass, route: Route): ClientClass {
  class Routed extends Base {
    constructor(config?: ClientConfig) {
      super(config);
      // pg-native has none, and is refused once it is checked out.
      if (this.connection) prepare(this as unknown as Login, route, config);
    }

    // A pool always gives the callback.
    override connect(callback?: unknown): never {
      return logIn(this, (done) => super.connect(done), callback as Done) as never;
    }
  }
  return new Proxy(Routed, {
    construct(_, [config]) {
      try {
        return new Routed(config);
      } catch (error) {
        // A certificate file may have gone. A pool also makes clients in a callback, where a throw ends the process.
        return failingWith(error);
      }
    },
  });
}

/** As much of a client as a pool uses of one that cannot connect. */
function failingWith(error: unknown): object {
  return Object.assign(new EventEmitter(), { connect: (done: Done) => process.nextTick(done, error) });
}

function logIn(client: Client, connect: (done: Done) => void, callback: Done): void {
  let isOver = false;
  const done: Done = (error) => {
    // pg calls again if the server goes on to accept a login that pg has refused.
    if (isOver) return;
    isOver = true;
    // Where the failure is on this side, such as a missing password, pg leaves the socket open.
    if (error && client.connection?.stream.writable) client.connection.stream.destroy();
    callback(error);
  };
  try {
    connect(done);
  } catch (error) {
    // Node throws for a port that is out of range. The pool would go on counting the client, and never end.
    process.nextTick(done, error);
  }
}

function prepare(client: Login, { database, tls, channelBinding }: Route, config?: ClientConfig): void {
  const { connection } = client;
  // A socket of the config's own, or of another runtime, stays.
  if (!client.ssl && !config?.stream && connection.stream.constructor === Socket)
    Object.assign(connection, { stream: leanSocket() });
  if (database) client.database = client.connectionParameters.database = database;
  // pg lets a URL that has no password blank the config's.
  if (config?.password) client.password ??= config.password;
  // pg takes a word such as 'require' for true, and then throws on it out of the socket's event.
  if (client.ssl && (tls || typeof client.ssl !== 'object')) {
    const own = typeof client.ssl === 'object' ? client.ssl : {};
    // pg hides the key from a spread, and the config's own object may be shared.
    const options = Object.assign(
      Object.defineProperties({}, Object.getOwnPropertyDescriptors(own)),
      tls?.(),
    );
    client.ssl = connection.ssl = options;
  }
  connection.prependOnceListener(client.ssl ? 'sslconnect' : 'connect', () => tapOf(connection.stream, true));
  if (channelBinding) client.enableChannelBinding = channelBinding !== 'disable';
  if (channelBinding === 'require') requireBinding(client);
}

function requireBinding(client: Login): void {
  const { connection } = client;
  let isBound = false;
  const check = (holds: boolean): void => {
    if (holds) return;
    const why = 'it needs TLS, a SCRAM password and a pg that has `enableChannelBinding`';
    // The tap ends the connection with this, before pg has sent a password or a proof of one.
    throw new Error(`the login did not use \`channel_binding=require\`: ${why}.`);
  };
  const binds = (): boolean => client.saslSession?.mechanism === 'SCRAM-SHA-256-PLUS';
  connection.prependListener('authenticationSASLContinue', () => check(binds()));
  connection.prependListener('authenticationSASLFinal', () => {
    isBound = binds();
  });
  for (const event of NEED_BINDING) connection.prependOnceListener(event, () => check(isBound));
}
