import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { NattyError, type Queryable, sql } from 'natty-sql';
import { expect, onTestFinished, test, vi } from 'vitest';
import { type Random, seeded } from '../../conformance/laws/subject.ts';
import { collect } from '../../support/outcomes.ts';
import { eachPath } from '../support.ts';

const ROUNDS = 140;
/** About how many packets answer each of the calls below. */
const PACKETS = [27, 27, 4, 1, 12, 29, 20];
const [PREPARE, CLOSE, EOF] = [0x16, 0x19, 0xfe];

/** Gives what the client is to get for a packet's payload. After `last`, the peer hangs up. */
type Script = (payload: Buffer, request: number) => { payloads: Buffer[]; cut?: number; last?: boolean };

/** A peer that answers with a real server's packets, as its script has changed them. */
async function scriptedPeer(url: string): Promise<{ url: string; script: Script | undefined }> {
  const target = new URL(url);
  const sockets = new Set<Socket>();
  const peer: { url: string; script: Script | undefined } = { url, script: undefined };
  const listener = createServer({ noDelay: true }, (client) => {
    const server = connect({ port: Number(target.port), host: target.hostname, noDelay: true });
    let [pending, request, shift] = [Buffer.alloc(0), 0, 0];
    for (const socket of [client, server]) sockets.add(socket.on('error', () => {}));
    client.on('close', () => server.destroy());
    client.on('data', (bytes) => {
      // A CLOSE has no reply, and may share a write with the next request.
      request = bytes[bytes[4] === CLOSE ? 13 : 4] ?? request;
      shift = 0;
      server.write(bytes);
    });
    server.on('data', (bytes) => {
      pending = Buffer.concat([pending, bytes]);
      let hangsUp = false;
      while (pending.length >= 4 && pending.length >= 4 + pending.readUIntLE(0, 3) && client.writable) {
        const [sequence, end] = [pending[3] as number, 4 + pending.readUIntLE(0, 3)];
        const payload = Buffer.from(pending.subarray(4, end));
        pending = pending.subarray(end);
        const { payloads, cut, last } = peer.script?.(payload, request) ?? { payloads: [payload] };
        for (const [at, part] of payloads.entries()) {
          const header = Buffer.of(0, 0, 0, sequence + shift + at);
          header.writeUIntLE(part.length, 0, 3);
          client.write(Buffer.concat([header, part]).subarray(0, cut));
        }
        shift += payloads.length - 1;
        hangsUp ||= last === true;
        if (cut !== undefined) break;
      }
      if (hangsUp) client.end();
    });
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    listener.close();
  });
  peer.url = Object.assign(new URL(url), {
    host: `127.0.0.1:${(listener.address() as AddressInfo).port}`,
  }).href;
  return peer;
}

function spoil(payload: Buffer, random: Random): ReturnType<Script> {
  const at = random(payload.length);
  const changed = (index: number, byte: number) => Buffer.from(payload).fill(byte, index, index + 1);
  const marker = [0, 0xfb, 0xfc, 0xfd, 0xfe, 0xff][random(6)] as number;
  const ways = [
    { payloads: [payload], cut: random(payload.length + 4) },
    { payloads: [payload.subarray(0, at)] },
    { payloads: [changed(at, random(256))] },
    { payloads: [changed(at, marker)] },
    { payloads: [changed(0, marker)] },
    { payloads: [] },
    { payloads: [payload, payload] },
    { payloads: [Buffer.from(Array.from(payload, () => random(256)))] },
  ];
  return { ...(ways[random(ways.length)] as (typeof ways)[number]), last: true };
}

eachPath((db) => {
  test('a prepare reply that counts a parameter without defining it is understood', async () => {
    const peer = await scriptedPeer(db.url);
    await using conn = db.connect({ poolSize: 1 }, peer.url);
    await conn.query`select 1`;
    let seen = 0;
    peer.script = (payload, request) => {
      seen = request !== PREPARE || payload[0] === 0 ? 0 : seen + 1;
      return { payloads: seen === 1 && payload[0] !== EOF ? [] : [payload] };
    };
    expect(await conn.query`select ${'a'} as a, ${2} as b`).toEqual([{ a: 'a', b: 2 }]);
  });

  test('whatever is cut or altered in a reply, the call settles and nothing is thrown elsewhere', async () => {
    // mysql2 prints a line for each packet that is out of order.
    const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => printed.mockRestore());
    const name = await db.routine('procedure', '() begin select 1 as a; select now() as b; end');
    const row = sql`select ${'é'} a, ${2 ** 40} b, ${0.5} c, now(6) d, curtime() e, null f, json_object('a', 1) g, ${Buffer.of(1)} h`;
    const calls: ((conn: Queryable) => Promise<unknown>)[] = [
      (conn) => conn.query(row),
      (conn) => collect(conn.stream(row)),
      (conn) => conn.execute`do ${1}`,
      (conn) => conn.query`select nothing`,
      (conn) => conn.query`call ${sql.id(name)}()`,
      (conn) => conn.transaction((tx) => tx.query(row)),
      (conn) => Promise.all([1, 2, 3].map((n) => conn.query`select ${n}`)),
    ];
    const [peer, random] = [await scriptedPeer(db.url), seeded(16)];
    const outcomes = new Set<string>();
    for (let round = 0; round < ROUNDS; round++) {
      peer.script = undefined;
      await using conn = db.connect({ poolSize: 1, pipeline: true }, peer.url);
      if (round % 10 > 0) await conn.query`select 1`;
      const [own, call] = [seeded(random(2 ** 31)), calls[round % calls.length] as (typeof calls)[number]];
      let left = own(PACKETS[round % calls.length] as number);
      peer.script = (payload) => (left-- === 0 ? spoil(payload, own) : { payloads: [payload] });
      const error = await call(conn).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (error) expect(error, `round ${round}`).toBeInstanceOf(NattyError);
      outcomes.add(error?.code ?? 'rows');
    }
    expect([...outcomes]).toEqual(expect.arrayContaining(['rows', 'CONNECTION_LOST', 'CONNECTION_FAILED']));
  });
});
