// A peer that knows just enough of the protocol to answer, and then spoils one of its answers.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { type Connection, NattyError, sql } from 'natty-sql';
import { postgres } from 'natty-sql/pg';
import pg from 'pg';
import { expect, test } from 'vitest';
import { type Random, seeded } from '../conformance/laws/subject.ts';
import { collect } from './support.ts';

const ROUNDS = 200;
const SETTINGS = ['1', '1.00', '$1.50', '1', 'ISO', 'UTF8', 'C', 'UTC'];

const int = (size: number, value: number) => {
  const bytes = Buffer.alloc(size);
  bytes.writeIntBE(value, 0, size);
  return bytes;
};
const message = (code: string, ...parts: (Buffer | string)[]) => {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from(code), int(4, body.length + 4), body]);
};
const fields = (count: number) =>
  message(
    'T',
    int(2, count),
    ...Array.from({ length: count }, (_, at) => [
      `c${at}\0`,
      Buffer.alloc(6),
      int(4, 25),
      Buffer.alloc(8),
    ]).flat(),
  );
const row = (cells: string[]) =>
  message('D', int(2, cells.length), ...cells.flatMap((cell) => [int(4, Buffer.byteLength(cell)), cell]));

/** Gives the messages that answer each of a client's. */
function script(): (code: string, body: string) => Buffer[] {
  const texts = new Map<string, string>();
  let [text, status, skips] = ['', 'I', false];
  return (code, body) => {
    const [first = '', second = ''] = body.split('\0');
    if (code === 'S') skips = false;
    if (skips) return [];
    if (code === 'P') texts.set(first, second);
    if (code === 'P' || code === 'B') text = code === 'P' ? second : (texts.get(second) ?? '');
    const cells = text.includes('pg_backend_pid') ? SETTINGS : ['é', 'b'];
    const isQuery = text.startsWith('select');
    if (code === 'D')
      return [
        ...(body[0] === 'S' ? [message('t', int(2, 1), int(4, 25))] : []),
        isQuery ? fields(cells.length) : message('n'),
      ];
    if (code !== 'E') {
      const simple = { P: message('1'), B: message('2'), C: message('3'), S: message('Z', status) }[code];
      return simple ? [simple] : [];
    }
    if (text.includes('fails')) {
      skips = true;
      return [message('N', 'SNOTICE\0Mhm\0\0'), message('E', 'SERROR\0C22012\0Mno\0\0')];
    }
    if (text === 'begin' || text === 'commit' || text === 'rollback') status = text === 'begin' ? 'T' : 'I';
    return isQuery
      ? [row(cells), row(cells), message('C', 'SELECT 2\0')]
      : [message('C', `${text.toUpperCase()}\0`)];
  };
}

function spoil(messages: Buffer[], random: Random): Buffer {
  const at = random(messages.length);
  const chosen = messages[at] as Buffer;
  const code = String.fromCharCode(chosen[0] as number);
  const altered = Buffer.from(chosen);
  altered[random(altered.length)] = [0, 0xff, 0x80, random(256)][random(4)] as number;
  const other = '123CDEGHKNRSTZAdnstIW'[random(21)] as string;
  const forms = [
    [],
    [chosen, chosen],
    [altered],
    [message(code, chosen.subarray(5, 5 + random(chosen.length - 4)))],
    [message(other, chosen.subarray(5))],
    [message(other), chosen],
  ];
  const form = forms[random(forms.length + 1)];
  const whole = Buffer.concat(messages.toSpliced(at, 1, ...(form ?? [chosen])));
  return form ? whole : whole.subarray(0, random(whole.length));
}

/** Spoils its answer of that number, with 0 for the login. It then hangs up, since silence looks like a slow query. */
function serve(socket: Socket, faulty: number, random: Random): void {
  const answer = script();
  let count = 0;
  socket.on('error', () => {});
  socket.on('data', (chunk) => {
    const messages: Buffer[] =
      count === 0 ? [message('R', int(4, 0)), message('K', int(4, 1), int(4, 1)), message('Z', 'I')] : [];
    for (let at = 0; count > 0 && at < chunk.length; at += 1 + chunk.readInt32BE(at + 1)) {
      const body = chunk.toString('latin1', at + 5, at + 1 + chunk.readInt32BE(at + 1));
      messages.push(...answer(String.fromCharCode(chunk[at] as number), body));
    }
    if (messages.length === 0 || socket.writableEnded) return;
    if (count++ === faulty) socket.end(spoil(messages, random));
    else socket.write(Buffer.concat(messages));
  });
}

const CALLS: ((conn: Connection) => Promise<unknown>)[] = [
  (conn) => conn.query`select ${'a'}`,
  (conn) => conn.query`select ${'a'}`,
  (conn) =>
    conn.query`select fails`.catch((error) => (error.code === 'DATABASE_ERROR' ? [] : Promise.reject(error))),
  (conn) => conn.batch([sql`select 1`, sql`select 2`]),
  (conn) => collect(conn.stream`select 3`),
  (conn) => conn.transaction((tx) => tx.query`select 4, ${'a'}`),
];

test.for(['the row tap', "pg's own parser"])(
  'through %s, each call settles whatever is answered',
  async (path) => {
    const random = seeded(16);
    let faulty = -1;
    const server = createServer({ noDelay: true }, (socket) => {
      serve(socket, faulty, random);
      faulty = -1;
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const config = {
      host: '127.0.0.1',
      port: (server.address() as AddressInfo).port,
      user: 'u',
      password: 'p',
      max: 1,
    };
    let failures = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const pool = path === 'the row tap' ? undefined : new pg.Pool(config).on('error', () => {});
      // The login of a borrowed pool, and its first answer, are pg's alone to read.
      if (round > 0) faulty = pool ? 2 + random(10) : random(12);
      const conn = postgres(pool ?? config);
      for (const call of CALLS) {
        await call(conn).catch((error) => {
          expect([round > 0, error]).toEqual([true, expect.any(NattyError)]);
          failures++;
        });
      }
      await conn.close();
      await pool?.end();
    }
    server.close();
    expect(failures).toBeGreaterThan(ROUNDS / 2);
  },
);
