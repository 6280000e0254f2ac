import { ignore, messageOf } from '@natty/core';
import { connectionFailed } from 'natty-sql/driver';
import pg, { type Pool, type PoolClient, type PoolConfig } from 'pg';
import type { Route, Routing } from './source/routes.ts';
import { type ClientClass, clientsFor } from './wire/login.ts';

const STATE = `select pg_catalog.pg_is_in_recovery()::text as standby,
  pg_catalog.current_setting('transaction_read_only') as read_only`;
const UNTRUSTED = /CERT|UNABLE_TO_(GET|VERIFY)/;
const NO_PASSWORD = /^SASL: .*client password must be a/;

interface Way {
  readonly route: Route;
  readonly pool: Pool;
}

/** Natty's own connections: one of pg's pools for each route, which are tried in order as libpq does. */
export class Pools {
  readonly #ways: readonly Way[];
  readonly #shuffles: boolean;
  readonly #timeout: number | undefined;
  /** The clients whose server has been found to be of the wanted kind. */
  readonly #checked = new WeakSet<object>();

  constructor(config: PoolConfig, { routes, shuffles = false }: Routing) {
    const Base = (config.Client ?? pg.Client) as ClientClass;
    this.#shuffles = shuffles;
    this.#timeout = config.connectionTimeoutMillis;
    this.#ways = routes.map((route) => {
      const Client = clientsFor(Base, route) as never;
      const pool = new pg.Pool({ ...config, connectionString: route.url, Client });
      // The pool has dropped the idle connection that failed. Unheard, the event would end the process.
      pool.on('error', ignore);
      return { route, pool };
    });
  }

  async connect(): Promise<PoolClient> {
    const failures: { route: Route; error: unknown }[] = [];
    const unreachable = new Set<number>();
    for (const { route, pool } of this.#ways.length > 1 ? this.#inOrder() : this.#ways) {
      if (unreachable.has(route.rank)) continue;
      try {
        const client = await pool.connect();
        if (route.wanted !== 'any' && !this.#checked.has(client)) await this.#check(client, route);
        return client;
      } catch (error) {
        failures.push({ route, error: explained(error, route) });
        if (/timeout|ECONNREFUSED|ENOTFOUND/.test(String(error))) unreachable.add(route.rank);
      }
    }
    if (failures.length === 1) throw connectionFailed(failures[0]?.error);
    const reasons = new Set(failures.map(({ route, error }) => `${route.label}: ${messageOf(error)}`));
    const errors = failures.map(({ error }) => error);
    throw connectionFailed(new AggregateError(errors, [...reasons].join('; ')));
  }

  async end(): Promise<void> {
    await Promise.all(this.#ways.map(({ pool }) => pool.end()));
  }

  /** An idle connection comes first, so that a server that is down costs only new ones their wait. */
  #inOrder(): Way[] {
    const draws = this.#ways.map((_, rank) => (this.#shuffles ? Math.random() : rank));
    const keyOf = ({ route, pool }: Way): number[] => [
      pool.idleCount > 0 ? 0 : 1,
      route.wanted === 'any' ? 1 : 0,
      draws[route.rank] as number,
    ];
    return this.#ways.toSorted((a, b) => {
      const other = keyOf(b);
      return keyOf(a).reduce((order, key, at) => order || key - (other[at] as number), 0);
    });
  }

  async #check(client: PoolClient, { wanted }: Route): Promise<void> {
    client.on('error', ignore);
    // A pooler can accept a login while the server behind it is silent.
    const giveUp = (): unknown =>
      client.connection.stream.destroy(
        new Error('no answer to the check of `target_session_attrs` within the connect timeout'),
      );
    const timer = setTimeout(giveUp, this.#timeout);
    try {
      const [state] = (await client.query<{ standby: string; read_only: string }>(STATE)).rows;
      const is = [
        state?.standby === 'true' ? 'standby' : 'primary',
        state?.read_only === 'on' ? 'read-only' : 'read-write',
      ];
      if (!is.includes(wanted))
        throw new Error(`the server is a ${is[1]} ${is[0]}, and \`target_session_attrs\` asks for ${wanted}`);
      this.#checked.add(client);
    } catch (error) {
      client.release(true);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}

/** Adds the cause to those of pg's errors that do not name it. */
function explained(error: unknown, { sslmode }: Route): unknown {
  const { code = '', message } = error as { code?: string; message: string };
  if (NO_PASSWORD.test(message))
    return new Error(`the server asks for a password, and none was given (${message}).`, { cause: error });
  // To drop pg's full check of a certificate unasked would be worse than to differ from libpq.
  if (!UNTRUSTED.test(code) || (sslmode !== 'require' && sslmode !== 'verify-ca')) return error;
  const advice =
    `Unlike libpq, pg checks the server's certificate in full under \`sslmode=${sslmode}\`. Give \`sslrootcert\` ` +
    'with `sslmode=verify-ca`, or write `sslmode=no-verify` to encrypt without a check.';
  return Object.assign(new Error(`${message}. ${advice}`, { cause: error }), { code });
}
