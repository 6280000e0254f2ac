import { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { isAscii } from '@natty/core';
import type { Request, Row, Status } from './protocol.ts';

type Listener = (chunk: Buffer) => void;

/** Node's own decoders, which `toString` calls after checking its arguments. */
interface Bytes extends Buffer {
  latin1Slice(start: number, end: number): string;
  utf8Slice(start: number, end: number): string;
}

/** Whom the tap gives what it takes. */
export interface TapOwner {
  current(): Request | undefined;
  /** From now on the tap sees whole messages, so requests can be sent without telling pg. */
  onAligned(): void;
  /** Whether pg knows nothing of the current request. */
  isDirect(): boolean;
  /** Tells pg of it, because a message has come that only pg's parser reads. */
  handOver(): void;
  onComplete(tag: string): void;
  onReady(status: Status): void;
}

const HEADER = 5;
const PARSE_COMPLETE = 0x31;
const BIND_COMPLETE = 0x32;
const CLOSE_COMPLETE = 0x33;
const COMMAND_COMPLETE = 0x43;
const DATA_ROW = 0x44;
const READY = 0x5a;
const NO_DATA = 0x6e;
const READY_HEADER = Buffer.from('Z\0\0\0\x05');
/** A cell that is cut from its row's string keeps that string alive, so only short rows are cut. */
const SHORT_ROW = 1024;

/**
 * Takes rows, and the usual messages around them, off the socket ahead of pg's parser. This saves
 * an object and an event for each message, and a call into Node for each cell.
 *
 * It leans on pg's internals: that its parser is the socket's only reader. Where that is not so it does
 * nothing, and everything arrives through the submittable.
 */
export function tapRows(socket: Duplex, owner: TapOwner): void {
  const [parse, ...others] = socket.listeners('data') as Listener[];
  const canSlice = 'latin1Slice' in Buffer.prototype && 'utf8Slice' in Buffer.prototype;
  if (!(socket instanceof Socket) || !parse || others.length > 0 || !canSlice) return;
  let aligned = false;
  let partial: Buffer[] = [];
  let missing = 0;

  /** Gives false for a message that is left to pg. */
  const take = (code: number, bytes: Bytes, start: number, end: number): boolean => {
    const request = owner.current();
    if (!request) return false;
    if (code === DATA_ROW) request.rows.push(readRow(bytes, start, end));
    else if (code === BIND_COMPLETE) request.bound++;
    else if (!owner.isDirect()) return false;
    else if (code === COMMAND_COMPLETE) owner.onComplete(bytes.latin1Slice(start, end - 1));
    else if (code === READY) owner.onReady(String.fromCharCode(bytes[start] as number) as Status);
    else if (code !== PARSE_COMPLETE && code !== CLOSE_COMPLETE && code !== NO_DATA) {
      owner.handOver();
      return false;
    }
    return true;
  };

  const split = (bytes: Bytes): void => {
    let at = 0;
    missing = 0;
    while (at + HEADER <= bytes.length) {
      const end = at + 1 + int32(bytes, at + 1);
      if (end > bytes.length) {
        missing = end - bytes.length;
        break;
      }
      if (!take(bytes[at] as number, bytes, at + HEADER, end)) parse(bytes.subarray(at, end));
      at = end;
    }
    if (at < bytes.length) partial = [bytes.subarray(at)];
  };

  socket.off('data', parse).on('data', (chunk: Buffer) => {
    if (!aligned) {
      // Until a chunk ends with the end of an answer, pg's parser may hold the start of a message.
      aligned = chunk.subarray(-HEADER - 1, -1).equals(READY_HEADER);
      parse(chunk);
      if (aligned) owner.onAligned();
    } else if (partial.length > 0 && chunk.length < missing) {
      partial.push(chunk);
      missing -= chunk.length;
    } else {
      try {
        split((partial.length > 0 ? Buffer.concat([...partial.splice(0), chunk]) : chunk) as Bytes);
      } catch (error) {
        // A cell can be longer than the longest string.
        socket.destroy(error as Error);
      }
    }
  });
}

function int32(bytes: Buffer, at: number): number {
  const high = ((bytes[at] as number) << 24) | ((bytes[at + 1] as number) << 16);
  return high | ((bytes[at + 2] as number) << 8) | (bytes[at + 3] as number);
}

function readRow(bytes: Bytes, start: number, end: number): Row {
  const row: Row = new Array(((bytes[start] as number) << 8) | (bytes[start + 1] as number));
  const text = end - start <= SHORT_ROW ? bytes.latin1Slice(start, end) : undefined;
  for (let cell = 0, at = start + 2; cell < row.length; cell++) {
    const length = int32(bytes, at);
    at += 4;
    if (length < 0) {
      row[cell] = null;
      continue;
    }
    const to = at + length;
    row[cell] = text && isAscii(bytes, at, to) ? text.slice(at - start, to - start) : bytes.utf8Slice(at, to);
    at = to;
  }
  return row;
}
