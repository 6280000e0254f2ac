import { type Cell, MOST_DIGITS, writeDigits } from './protocol.ts';

const TAB = 0x09;
const NEWLINE = 0x0a;
const BACKSLASH = 0x5c;
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
/** Up to this length, copying a string here is faster than a call into Node. */
const SHORT = 96;

/** Writes rows in COPY's text format, straight into bytes. */
export class CopyText {
  /** Some text had a NUL, which the server cannot store. */
  hasNul = false;
  #bytes: Buffer;
  #at = 0;

  constructor(expectedSize: number) {
    this.#bytes = Buffer.allocUnsafeSlow(expectedSize);
  }

  get bytes(): Buffer {
    return this.#bytes.subarray(0, this.#at);
  }

  /** Bytes are written as for a `bytea` column. */
  cell(cell: Cell): void {
    if (cell === null) this.#raw('\\N');
    else if (typeof cell === 'number') this.#at = writeDigits(this.#reserve(MOST_DIGITS), this.#at, cell);
    else if (typeof cell !== 'string')
      this.#raw(`\\\\x${Buffer.from(cell.buffer, cell.byteOffset, cell.length).toString('hex')}`);
    else if (cell.length > SHORT || !this.#plain(cell)) {
      this.hasNul ||= cell.includes('\0');
      this.#raw(cell.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character] as string));
    }
    this.#bytes[this.#at++] = TAB;
  }

  endRow(): void {
    this.#bytes[this.#at - 1] = NEWLINE;
  }

  /** Copies ASCII that needs no escape, or else gives false. */
  #plain(text: string): boolean {
    const { length } = text;
    const bytes = this.#reserve(length);
    const at = this.#at;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x20 || code > 0x7f || code === BACKSLASH) return false;
      bytes[at + index] = code;
    }
    this.#at += length;
    return true;
  }

  #raw(text: string): void {
    const bytes = this.#reserve(text.length > 4096 ? Buffer.byteLength(text) : text.length * 3);
    this.#at += bytes.write(text, this.#at);
  }

  /** Makes room for a cell and the tab after it. */
  #reserve(size: number): Buffer {
    if (this.#at + size >= this.#bytes.length) {
      const larger = Buffer.allocUnsafeSlow(this.#at * 2 + size + 1);
      this.#bytes.copy(larger, 0, 0, this.#at);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}
