import type { DatabaseError } from 'pg';

/** The server's transaction status: idle, in a transaction, or in one that has failed. */
export type Status = 'I' | 'T' | 'E';

export type Row = (string | null)[];

/** A parameter as it is sent: text, or bytes as they are. */
export type Cell = string | Uint8Array | null;

export interface Field {
  readonly name: string;
  readonly dataTypeID: number;
}

/** Messages up to a Sync, and what hears the server's answers to them. */
export interface Request {
  /** What is still to be written. */
  bytes: Buffer | undefined;
  /** How many Bind messages the server has accepted. */
  bound: number;
  rows: Row[];
  onFields(fields: readonly Field[]): void;
  /** An Execute has ended with this tag or, without one, has reached its limit of rows. */
  onComplete(tag: string | undefined): void;
  /** The server now skips everything up to the Sync. */
  onError(error: DatabaseError): void;
  onReady(status: Status): void;
  onLost(cause: unknown): void;
}
