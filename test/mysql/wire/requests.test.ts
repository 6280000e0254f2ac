import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { translateError } from '../../../packages/mysql/src/errors.ts';
import { toColumns } from '../../../packages/mysql/src/values/columns.ts';
import { executeRequest, queryRequest } from '../../../packages/mysql/src/wire/requests.ts';

// What only MySQL sends or takes, and so cannot be tried on MariaDB.

const require = createRequire(import.meta.url);
const Packets = require(join(dirname(require.resolve('mysql2')), 'lib/packets/index.js'));
const { TypedParameter } = require('mysql2');
const [UTF8MB4, QUERY_ATTRIBUTES] = [224, 1 << 27];

function bytesOf(request: { toPacket(): { writeHeader(id: number): void; buffer: Buffer } }): string {
  const packet = request.toPacket();
  packet.writeHeader(0);
  return packet.buffer.toString('hex');
}

test.each([true, false])("requests equal mysql2's own, with query attributes %s", (attributes) => {
  const flags = attributes ? QUERY_ATTRIBUTES : 0;
  const mixed = [null, 'é', 'x'.repeat(300), 0.5, -7, Buffer.of(1), new Date(1234), null, null];
  for (const values of [[], mixed, Array(300).fill('a')]) {
    const theirs = values.map((value) => (Number.isInteger(value) ? TypedParameter.BIGINT(value) : value));
    expect(executeRequest(9, values, attributes).toString('hex')).toBe(
      bytesOf(new Packets.Execute(9, theirs, UTF8MB4, 'Z', undefined, flags)),
    );
  }
  expect(queryRequest('commit', attributes).toString('hex')).toBe(
    bytesOf(new Packets.Query('commit', UTF8MB4, undefined, flags)),
  );
});

test.each([
  [
    1062,
    "Duplicate entry 'a' for key 'person.email'",
    { code: 'UNIQUE_VIOLATION', table: 'person', constraint: 'email' },
  ],
  [3819, "Check constraint 'adult' is violated.", { code: 'CHECK_VIOLATION', constraint: 'adult' }],
  [
    3572,
    'Statement aborted because lock(s) could not be acquired immediately and NOWAIT is set.',
    { code: 'LOCK_TIMEOUT' },
  ],
  [4031, 'The client was disconnected by the server because of inactivity.', { code: 'CONNECTION_LOST' }],
])("MySQL's error %i", (errno, message, expected) => {
  expect(
    translateError(Object.assign(new Error(message), { errno, sqlState: 'HY000' }), false),
  ).toMatchObject(expected);
});

test("a computed BIT is read from MySQL's digits, or from its bytes", () => {
  const field = {
    name: 'b',
    type: 16,
    length: 12,
    flags: 160,
    decimals: 0,
    charset: 63,
    stored: false,
    extended: undefined,
  };
  const read = toColumns([field], false, () => 'digits')[0]?.read as (raw: Buffer) => unknown;
  expect([read(Buffer.from('49')), read(Buffer.of(0, 49))]).toEqual([49, 49]);
});
