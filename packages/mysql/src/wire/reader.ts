/** One payload, from `offset` to `end`. It is valid only during the call that is given it. */
export interface Packet {
  readonly buffer: Buffer;
  readonly offset: number;
  readonly end: number;
}

const NULL = 0xfb;

/** Reads a packet's parts in turn. It throws at the packet's end, since the buffer goes on with the next one. */
export class Reader {
  at: number;
  readonly end: number;
  readonly #buffer: Buffer;

  constructor({ buffer, offset, end }: Packet, skipped = 0) {
    this.#buffer = buffer;
    this.at = offset + skipped;
    this.end = end;
  }

  integer(bytes: number): number {
    return this.#buffer.readUIntLE(this.#take(bytes), bytes);
  }

  /** A length-encoded integer. */
  number(): number | bigint {
    const first = this.integer(1);
    if (first < 0xfe) return first < 0xfc ? first : this.integer(first === 0xfc ? 2 : 3);
    const wide = this.#buffer.readBigUInt64LE(this.#take(8));
    return wide <= Number.MAX_SAFE_INTEGER ? Number(wide) : wide;
  }

  string(): string {
    const start = this.#take(Number(this.number()));
    return start === this.at ? '' : this.#buffer.toString('utf8', start, this.at);
  }

  /** A cell of a text row, as a view of the packet. */
  cell(): Buffer | null {
    if (this.#buffer[this.at] !== NULL)
      return this.#buffer.subarray(this.#take(Number(this.number())), this.at);
    this.#take(1);
    return null;
  }

  #take(bytes: number): number {
    this.at += bytes;
    if (this.at > this.end) throw new Error('a packet is cut short');
    return this.at - bytes;
  }
}
