import { Socket } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { onPostgres } from './support.ts';

onPostgres((db) => {
  test("a connection on Deno does without `onread`, which older versions of it don't have", async () => {
    // Node keeps the option's buffer under a symbol.
    const readsIntoBuffer = (socket: object) =>
      Object.getOwnPropertySymbols(socket).some((key) => Buffer.isBuffer(Reflect.get(socket, key)));
    const connect = vi.spyOn(Socket.prototype, 'connect');
    onTestFinished(() => {
      connect.mockRestore();
      delete process.versions.deno;
    });
    const usesOnread = async () => {
      await using conn = db.connect();
      expect(await conn.executeScalar`select 1`).toBe(1);
      return readsIntoBuffer(connect.mock.contexts.at(-1) as Socket);
    };
    expect(await usesOnread()).toBe(true);
    process.versions.deno = '2.5.6';
    expect(await usesOnread()).toBe(false);
  });
});
