import type { Duplex } from 'node:stream';
import type { Client, DatabaseError, Submittable } from 'pg';
import { queryTimeoutOf } from '../source.ts';
import type { Field, Request, Row, Status } from './protocol.ts';
import { SYNC } from './requests.ts';
import { type TapOwner, tapRows } from './row-tap.ts';

/** Who else uses a client: nobody, its pool's owner between two checkouts, or its owner at any time. */
export type Ownership = 'owned' | 'lent' | 'shared';

interface Submission extends Submittable {
  callback?: (() => void) | undefined;
  [handler: string]: unknown;
}

const NEVER = 2 ** 31 - 1;
const WITHDRAWN = { code: '57014', message: 'the statement was cancelled before it was sent' };

/**
 * Sends requests through a pg client, and routes the answers. Each takes its turn in pg's queue as a
 * submittable, so that the queries of the client's owner go on working. On a client of Natty's own, the tap
 * spares most requests that.
 */
export class Link {
  ownership: Ownership = 'shared';
  status: Status;
  /** The last transaction was undone by a failure, or by the client's owner. */
  rolledBack = false;
  /** Goes up whenever the session may have let go of its locks on tables. */
  unlocks = 0;
  /** The backend is not the one that the login named. */
  behindPooler = false;
  /** Why the connection is gone, once it is. */
  lost: { readonly cause: unknown } | undefined;
  readonly client: Client;
  readonly #submission: Submission;
  readonly #queue: Request[] = [];
  /** The first of the queue, once pg has let it start. */
  #current: Request | undefined;
  /** How the current request has ended, as far as pg is concerned. */
  #outcome: 'done' | 'failed' | undefined;
  #sawCommit = false;
  #withdrawn = false;
  #corked = false;
  /** Requests have overlapped since the queue was last empty. */
  #overlapped = false;
  #tap: 'none' | 'placed' | 'aligned' = 'none';
  /** The current request was sent without pg's knowledge. */
  #direct = false;

  constructor(client: Client) {
    this.client = client;
    this.status = (client.getTransactionStatus?.() ?? 'I') as Status;
    this.#submission = this.#createSubmission();
    // After an error pg tells a submittable nothing more, so the end is heard on the connection.
    client.connection.on('readyForQuery', ({ status }: { status: Status }) => this.#onReady(status));
    client.connection.on('bindComplete', () => this.#current && this.#current.bound++);
    client.connection.on('commandComplete', ({ text }: { text: string }) => this.#onTag(text));
    client.connection.on('error', (error) => this.#lose(error));
    client.connection.on('end', () => this.#lose(undefined));
  }

  /** Whether the server is working on a request of ours, and on nobody else's. */
  get running(): boolean {
    return this.#current !== undefined && !this.client.pipeline;
  }

  get socket(): Duplex {
    return this.client.connection.stream;
  }

  /** Hears one kind of the server's messages, whoever's request it answers. */
  on<Message>(
    name: 'notice' | 'commandComplete' | 'parameterStatus',
    listener: (message: Message) => void,
  ): void {
    this.client.connection.on(name, listener);
  }

  send(request: Request): void {
    if (this.lost) {
      request.onLost(this.lost.cause);
    } else if (this.#queue.push(request) === 1) {
      // After one burst another is likely, and its first request should not leave alone.
      if (this.#overlapped) this.#cork();
      this.#overlapped = false;
      this.#startNext();
    } else if (this.running && this.ownership !== 'shared') {
      this.#overlapped = true;
      this.#cork();
      this.#flush(request);
    }
  }

  noteBackend(pid: number): void {
    this.behindPooler = pid !== (this.client as { processID?: number }).processID;
  }

  /** Adds to a request that has no Sync yet. */
  write(bytes: Buffer): void {
    if (this.socket.writable) this.socket.write(bytes);
  }

  /** Keeps a request that waits behind the owner's queries from being sent. */
  withdraw(): void {
    this.#withdrawn = this.#queue.length > 0 && this.#current === undefined;
  }

  destroy(cause?: unknown): void {
    this.socket.destroy();
    this.#lose(cause);
  }

  #startNext(): void {
    this.#direct = this.#tap === 'aligned';
    if (this.#direct) this.#submit();
    else this.client.query(this.#submission);
  }

  #submit(): void {
    const request = this.#queue[0];
    this.#current = request;
    if (request === undefined) return;
    if (this.#withdrawn) {
      this.#withdrawn = false;
      request.bytes = SYNC;
      request.onError(WITHDRAWN as DatabaseError);
    }
    if (request.bytes === undefined) return;
    if (this.ownership === 'owned' && this.#tap === 'none') {
      this.#tap = 'placed';
      tapRows(this.socket, this.#createTapOwner());
    }
    if (this.ownership === 'shared' || this.client.pipeline) this.#flush(request);
    else for (const waiting of this.#queue) this.#flush(waiting);
  }

  #flush(request: Request): void {
    if (request.bytes) this.write(request.bytes);
    request.bytes = undefined;
  }

  /** Requests that follow one another within a tick leave in one write. */
  #cork(): void {
    if (this.#corked) return;
    this.#corked = true;
    this.socket.cork();
    process.nextTick(() => {
      this.#corked = false;
      this.socket.uncork();
    });
  }

  #onTag(tag: string): void {
    this.#sawCommit ||= tag === 'COMMIT';
    if (tag === 'COMMIT' || tag === 'ROLLBACK') this.unlocks++;
  }

  #onReady(status: Status): void {
    const request = this.#current;
    const outcome = this.#outcome;
    if (this.status !== 'I') this.rolledBack = outcome ? outcome === 'failed' : !this.#sawCommit;
    this.#sawCommit = false;
    this.status = status;
    if (status !== 'T') this.unlocks++;
    if (request === undefined) return;
    if (outcome === undefined) {
      // This ended a query of the owner's, and so did whatever has been counted.
      request.bound = 0;
      return;
    }
    this.#queue.shift();
    this.#finish();
    if (this.#queue.length > 0) this.#startNext();
    request.onReady(status);
  }

  #onError(error: Error): void {
    const { severity } = error as DatabaseError;
    if (severity === undefined || severity === 'FATAL' || severity === 'PANIC' || !this.#current) {
      this.#lose(error);
    } else {
      this.#outcome = 'failed';
      this.#current.onError(error as DatabaseError);
    }
  }

  #lose(cause: unknown): void {
    this.lost ??= { cause };
    this.#finish();
    for (const request of this.#queue.splice(0)) request.onLost(this.lost.cause);
  }

  #finish(): void {
    this.#current = undefined;
    this.#outcome = undefined;
    // pg puts a callback here, which clears the timer of its `query_timeout`.
    this.#submission.callback?.();
    this.#submission.callback = undefined;
  }

  #createTapOwner(): TapOwner {
    return {
      current: () => this.#current,
      onAligned: () => {
        this.#tap = 'aligned';
      },
      isDirect: () => this.#direct,
      handOver: () => {
        this.#direct = false;
        this.client.query(this.#submission);
      },
      onComplete: (tag) => {
        this.#current?.onComplete(tag);
        this.#onTag(tag);
      },
      onReady: (status) => {
        this.#outcome = 'done';
        this.#onReady(status);
      },
    };
  }

  #createSubmission(): Submission {
    const submission: Submission = {
      callback: undefined,
      query_timeout: queryTimeoutOf(this.client) && NEVER,
      submit: () => this.#submit(),
      handleRowDescription: ({ fields }: { fields: Field[] }) => this.#current?.onFields(fields),
      handleDataRow: ({ fields }: { fields: Row }) => this.#current?.rows.push(fields),
      handleCommandComplete: ({ text }: { text: string }) => this.#current?.onComplete(text),
      handleEmptyQuery: () => this.#current?.onComplete(''),
      handlePortalSuspended: () => this.#current?.onComplete(undefined),
      handleError: (error: Error) => this.#onError(error),
      handleReadyForQuery: () => {
        this.#outcome = 'done';
      },
      // Such a COPY is refused before it is sent. Should one get through, it must not wait for ever.
      handleCopyInResponse: () => this.destroy(new Error('the server asked for COPY data')),
      handleCopyData: () => {},
    };
    // In its own pipeline mode, pg takes nothing but a Query.
    const { Query } = this.client.constructor as { Query?: { prototype: object } };
    return this.client.pipeline && Query ? Object.setPrototypeOf(submission, Query.prototype) : submission;
  }
}
