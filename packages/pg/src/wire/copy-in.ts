import { connectionLost } from 'natty-sql/driver';
import type { DatabaseError } from 'pg';
import { translateError } from '../errors.ts';
import type { Link } from './link.ts';
import type { Request, Row } from './protocol.ts';

/** The data of a COPY, in the format that its statement names. A chunk need not end with a row. */
export type CopySource = Uint8Array | Chunks;
type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const HEADER = 5;
const CHUNK = 64 * 1024;

function message(code: string, body: string | Uint8Array): Buffer {
  const bytes = Buffer.allocUnsafe(HEADER + Buffer.byteLength(body));
  bytes[0] = code.charCodeAt(0);
  bytes.writeInt32BE(bytes.length - 1, 1);
  if (typeof body === 'string') bytes.write(body, HEADER);
  else bytes.set(body, HEADER);
  return bytes;
}

/** A long text as a source, so that it is never all in bytes at once. */
export function* chunksOf(text: string): Generator<string, void> {
  for (let at = 0, end = 0; at < text.length; at = end) {
    end = at + CHUNK;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield text.slice(at, end);
  }
}

/**
 * Runs a `COPY … FROM STDIN`, reading the source only as fast as the server takes it, and gives the number of rows.
 * If the source throws, nothing is stored and this rejects with its error. Nothing else may be sent meanwhile.
 */
export async function copyIn(link: Link, text: string, source: CopySource): Promise<number> {
  // As a simple query it has exactly one ReadyForQuery. A Sync would be answered or not, by when the COPY fails.
  const start = message('Q', `${text}\0`);
  const rest: Uint8Array[] = [];
  let later = source instanceof Uint8Array ? [source] : (source as Chunks | undefined);
  if (source instanceof Uint8Array && !link.behindPooler) {
    // Bytes at hand need not wait to be asked for: if the COPY fails, the server drops them. A pooler may not.
    const header = message('d', '');
    header.writeInt32BE(HEADER - 1 + source.length, 1);
    rest.push(header, source, message('c', ''));
    later = undefined;
  } else if (link.ownership === 'shared' && link.client.pipeline) {
    // In pg's pipeline mode the owner's queries are written at once, and would land among the rows.
    for await (const chunk of later ?? []) rest.push(message('d', chunk));
    rest.push(message('c', ''));
    later = undefined;
  }
  return new Promise((resolve, reject) => link.send(new Copy(link, start, rest, later, resolve, reject)));
}

class Copy implements Request {
  bytes: Buffer | undefined;
  readonly rest: Uint8Array[];
  bound = 0;
  rows: Row[] = [];
  readonly #link: Link;
  readonly #source: Chunks | undefined;
  readonly #resolve: (rows: number) => void;
  readonly #reject: (error: unknown) => void;
  #tag: string | undefined;
  #error: DatabaseError | undefined;
  /** What the source threw. */
  #thrown: { readonly error: unknown } | undefined;
  /** The server takes no more rows, and the connection may be serving another request. */
  #stopped = false;
  #wake = (): void => {};

  constructor(
    link: Link,
    bytes: Buffer,
    rest: Uint8Array[],
    source: Chunks | undefined,
    resolve: (rows: number) => void,
    reject: (error: unknown) => void,
  ) {
    this.#link = link;
    this.bytes = bytes;
    this.rest = rest;
    this.#source = source;
    this.#resolve = resolve;
    this.#reject = reject;
  }

  get isAnswered(): boolean {
    return this.#error !== undefined || this.#tag !== undefined;
  }

  onCopyIn(): void {
    if (!this.#source) return;
    this.#pump(this.#source).catch((error: unknown) => {
      if (this.#stopped) return;
      this.#thrown = { error };
      this.#link.write(message('f', 'the source of the rows failed\0'));
    });
  }

  onFields(): void {}

  onComplete(tag = ''): void {
    this.#tag = tag;
  }

  onError(error: DatabaseError): void {
    this.#error = error;
    this.#stop();
  }

  onReady(): void {
    this.#stop();
    if (this.#thrown) this.#reject(this.#thrown.error);
    else if (this.#error) this.#reject(translateError(this.#error));
    else this.#resolve(Number(this.#tag?.slice('COPY '.length)));
  }

  onLost(cause: unknown): void {
    this.#stop();
    this.#reject(connectionLost(this.#error ?? cause));
  }

  async #pump(source: Chunks): Promise<void> {
    const link = this.#link;
    for await (const chunk of source) {
      if (this.#stopped) return;
      link.write(message('d', chunk));
      // Either way the event loop turns, so that an error or a cancel is heard.
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        if (link.socket.writableNeedDrain) link.socket.once('drain', resolve);
        else setImmediate(resolve);
      });
      link.socket.off('drain', this.#wake);
      if (this.#stopped) return;
    }
    if (!this.#stopped) link.write(message('c', ''));
  }

  #stop(): void {
    this.#stopped = true;
    this.#wake();
  }
}
