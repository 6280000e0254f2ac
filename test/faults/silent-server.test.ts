import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { describe, expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';
import { codeOf, eventually } from '../support/outcomes.ts';
import { behindProxy, hasServer } from './support.ts';

/** Relays to a proxy until `freeze`, after which the connections that are open carry nothing and stay open. */
async function freezable(target: string) {
  const sockets: Socket[] = [];
  const relay = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: '127.0.0.1', port: Number(new URL(target).port), noDelay: true });
    for (const socket of [client, server]) sockets.push(socket.on('error', () => {}));
    client.pipe(server).pipe(client);
    client.on('close', () => server.destroy());
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  return {
    url: Object.assign(new URL(target), { port: (relay.address() as AddressInfo).port }).href,
    freeze() {
      for (const socket of sockets) socket.unpipe().resume();
    },
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      await once(relay.close(), 'close');
    },
  };
}

eachDatabase((db) => {
  describe.concurrent('a server that accepts and never answers', () => {
    test('is CONNECTION_FAILED by default, and the next call works once it is back', async () => {
      await using setup = await behindProxy(db);
      const { conn, proxy } = setup;
      proxy.neverAnswer();
      expect(await codeOf(conn.query`select 1`)).toBe('CONNECTION_FAILED');
      await eventually(() => expect(proxy.openConnections).toBe(0));
      await proxy.resume();
      expect(await conn.executeScalar`select 1`).toBe(1);
    });

    test('fails each caller that queues for it, or lets it give up sooner', async () => {
      await using setup = await behindProxy(db, { connectTimeout: 300 });
      const { conn, proxy } = setup;
      proxy.neverAnswer();
      const calls = [conn.with({ timeout: 20 }).query`select 1`, conn.begin(), conn.query`select 1`];
      expect(await Promise.all(calls.map(codeOf))).toEqual([
        'TIMEOUT',
        'CONNECTION_FAILED',
        'CONNECTION_FAILED',
      ]);
    });

    test('as a replica, is passed over after it has cost one call its timeout', async () => {
      await using setup = await behindProxy(db);
      const { conn: replica, proxy } = setup;
      proxy.neverAnswer();
      const reader = db.conn.with({ replicas: [replica], replica: true });
      expect(await codeOf(reader.with({ timeout: 50 }).query`select 1`)).toBe('TIMEOUT');
      expect(await reader.executeScalar`select 1`).toBe(1);
      expect(proxy.counts.connections).toBeLessThanOrEqual(1);
    });

    test.for([
      ['a statement', 'TIMEOUT'],
      ['a COMMIT', 'COMMIT_UNKNOWN'],
      ['a ROLLBACK', 'TIMEOUT'],
    ])('in the middle of %s, does not hold a caller with a timeout, or the pool', async ([step, code]) => {
      await using setup = await behindProxy(db);
      await using relay = await freezable(setup.proxy.url);
      await using conn = db.connect({ poolSize: 1 }, relay.url);
      await setup.add(conn, 1);
      const running = conn.transaction(
        async (tx) => {
          // An empty transaction need send nothing.
          await tx.query`select 1`;
          relay.freeze();
          if (step !== 'a COMMIT') await tx.with({ timeout: step === 'a ROLLBACK' ? 0 : 50 }).query`select 1`;
        },
        { timeout: 3000 },
      );
      expect(await codeOf(running)).toBe(code);
      await setup.add(conn, 2);
      expect(await setup.stored()).toEqual([1, 2]);
    });
  });
}, hasServer);
