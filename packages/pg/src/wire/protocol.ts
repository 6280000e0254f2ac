import type { DatabaseError } from 'pg';

/** The server's transaction status: idle, in a transaction, or in one that has failed. */
export type Status = 'I' | 'T' | 'E';

export type Row = (string | null)[];

/** A parameter as it is sent: text, bytes as they are, or the digits of an integer from 1 to 2^31 - 1. */
export type Cell = string | number | Uint8Array | null;

export const MOST_DIGITS = 10;

/** Writes a cell that is a number, and gives its end. A string of it would cost more than all the rest of a Bind. */
export function writeDigits(bytes: Buffer, start: number, value: number): number {
  let end = start + 1;
  for (let bound = 10; bound <= value; bound *= 10) end++;
  for (let at = end - 1, rest = value | 0; at >= start; at--, rest = (rest / 10) | 0)
    bytes[at] = 0x30 + (rest % 10);
  return end;
}

export interface Field {
  readonly name: string;
  readonly dataTypeID: number;
}

/** Messages up to a Sync, and what hears the server's answers to them. */
export interface Request {
  /** What is still to be written. */
  bytes: Buffer | undefined;
  /** What follows those, and is too large to be copied into one buffer. */
  readonly rest?: Uint8Array[];
  /** How many Bind messages the server has accepted. */
  bound: number;
  rows: Row[];
  /** The forms of the rows that come next, if some of their cells are binary. Only the tap reads those. */
  readonly forms?: Uint8Array | undefined;
  /** It changes nothing, or only undoes what a request of ours did, so no guard holds it back. */
  tidies?: boolean;
  /** It rolls back, which a transaction still may after its client's owner has undone a part of it. */
  undoes?: boolean;
  /** On a shared client, it is about to be written, and nothing can come before it. */
  onTurn?: ((status: Status) => void) | undefined;
  onParameters?(types: readonly number[]): void;
  /** The server waits for the rows of a COPY. */
  onCopyIn?(): void;
  onFields(fields: readonly Field[]): void;
  /** An Execute has ended with this tag or, without one, has reached its limit of rows. */
  onComplete(tag: string | undefined): void;
  /** The server now skips everything up to the Sync. */
  onError(error: DatabaseError): void;
  /** Whether all that was asked for has come, or an error. */
  readonly isAnswered: boolean;
  onReady(status: Status): void;
  onLost(cause: unknown): void;
}

/** pg reads the count of a statement's parameters as a signed number, and throws on a description of more. */
export const MOST_DESCRIBED = 32_767;

/** Thrown while an answer is being read, it ends the connection. */
export function brokenProtocol(): Error {
  return new Error("the server's answer breaks the protocol");
}

export function checkWidths(rows: readonly Row[], fields: readonly Field[] | undefined): void {
  for (const row of rows) if (row.length !== fields?.length) throw brokenProtocol();
}
