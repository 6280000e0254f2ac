/** A parameter as it came over the wire. */
export interface WireParameter {
  name: string;
  output: boolean;
  /** Text for nvarchar, a number for an integer, rows for a table, and else the bytes in hex. */
  value: unknown;
}

/** What a client asked for. */
export interface PeerRequest {
  kind: 'batch' | 'rpc' | 'call' | 'bulk' | 'begin' | 'commit' | 'rollback' | 'attention';
  /** The transaction that the client believes itself to be in, or 0. */
  transaction: number;
  text: string;
  declarations?: string;
  parameters?: WireParameter[];
  isolation?: number;
}

class Bytes {
  readonly #buffer: Buffer;
  #at = 0;

  constructor(buffer: Buffer) {
    this.#buffer = buffer;
  }

  get left(): number {
    return this.#buffer.length - this.#at;
  }

  take(length: number): Buffer {
    if (length > this.left) throw new Error('the request ends too soon');
    this.#at += length;
    return this.#buffer.subarray(this.#at - length, this.#at);
  }

  uint(length: number): number {
    return this.take(length).readUIntLE(0, length);
  }

  name(): string {
    return this.take(this.uint(1) * 2).toString('utf16le');
  }
}

const [NVARCHAR, NCHAR, VARCHAR, CHAR, VARBINARY, INTEGER, DECIMAL, DATE, TABLE] = [
  0xe7, 0xef, 0xa7, 0xaf, 0xa5, 0x26, 0x6a, 0x28, 0xf3,
];

/** Reads a type's description, and gives the reader of its values. */
function readType(bytes: Bytes): () => unknown {
  const type = bytes.uint(1);
  if (type === TABLE) return () => readTable(bytes);
  if ([NVARCHAR, NCHAR, VARCHAR, CHAR, VARBINARY].includes(type)) {
    const isMax = bytes.uint(2) === 0xffff;
    if (type !== VARBINARY) bytes.take(5);
    return () =>
      (isMax ? readChunks(bytes) : readShort(bytes))?.toString(
        type === NVARCHAR || type === NCHAR ? 'utf16le' : 'hex',
      ) ?? null;
  }
  bytes.take(type === DECIMAL ? 3 : type === DATE ? 0 : 1);
  return () => {
    const value = bytes.take(bytes.uint(1));
    if (value.length === 0) return null;
    if (type !== INTEGER) return value.toString('hex');
    return value.length === 8 ? value.readBigInt64LE() : value.readIntLE(0, value.length);
  };
}

function readShort(bytes: Bytes): Buffer | undefined {
  const length = bytes.uint(2);
  return length === 0xffff ? undefined : bytes.take(length);
}

function readChunks(bytes: Bytes): Buffer | undefined {
  if (bytes.take(8).readBigInt64LE() === -1n) return undefined;
  const chunks: Buffer[] = [];
  for (let length = bytes.uint(4); length > 0; length = bytes.uint(4)) chunks.push(bytes.take(length));
  return Buffer.concat(chunks);
}

function readTable(bytes: Bytes) {
  const type = [bytes.name(), bytes.name(), bytes.name()].filter(Boolean);
  const readers = Array.from({ length: bytes.uint(2) }, () => {
    bytes.take(6);
    const read = readType(bytes);
    bytes.name();
    return read;
  });
  bytes.take(1);
  const rows: unknown[][] = [];
  while (bytes.uint(1) === 1) rows.push(readers.map((read) => read()));
  return { type, rows };
}

const TRANSACTION_REQUESTS = { 5: 'begin', 7: 'commit', 8: 'rollback' } as const;

export function parseRequest(packetType: number, payload: Buffer): PeerRequest {
  if (packetType === 0x06) return { kind: 'attention', transaction: 0, text: '' };
  if (packetType === 0x07) return { kind: 'bulk', transaction: 0, text: '' };
  const bytes = new Bytes(payload);
  const transaction = bytes.take(bytes.uint(4) - 4).readUInt32LE(6);
  if (packetType === 0x01)
    return { kind: 'batch', transaction, text: bytes.take(bytes.left).toString('utf16le') };
  if (packetType === 0x0e) {
    const kind = TRANSACTION_REQUESTS[bytes.uint(2) as 5 | 7 | 8];
    return { kind, transaction, text: '', isolation: kind === 'begin' ? bytes.uint(1) : undefined };
  }
  const nameLength = bytes.uint(2);
  // A built-in procedure goes by a number, and the only one in use is sp_executesql.
  const procedure = bytes.take(nameLength === 0xffff ? 2 : nameLength * 2).toString('utf16le');
  bytes.take(2);
  const all: WireParameter[] = [];
  while (bytes.left > 0)
    all.push({ name: bytes.name(), output: bytes.uint(1) === 1, value: readType(bytes)() });
  if (nameLength !== 0xffff) return { kind: 'call', transaction, text: procedure, parameters: all };
  const [statement, declarations, ...parameters] = all;
  return {
    kind: 'rpc',
    transaction,
    text: String(statement?.value),
    declarations: String(declarations?.value),
    parameters,
  };
}

/** The login's fields. The protocol only scrambles the password. */
export function parseLogin(payload: Buffer) {
  const field = (at: number) => {
    const start = payload.readUInt16LE(at);
    return Buffer.from(payload.subarray(start, start + payload.readUInt16LE(at + 2) * 2));
  };
  const password = Buffer.from(field(44).map((byte) => ((byte ^ 0xa5) << 4) | ((byte ^ 0xa5) >> 4)));
  const [user, application, database] = [40, 48, 68].map((at) => field(at).toString('utf16le'));
  return { user, password: password.toString('utf16le'), application, database };
}
