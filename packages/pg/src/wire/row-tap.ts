import { brokenProtocol, type Request, type Row, type Status } from './protocol.ts';
import { isWellFormed, type TapOwner } from './tap.ts';

/** Node's own decoders, which `toString` calls after checking its arguments. */
interface Bytes extends Buffer {
  latin1Slice(start: number, end: number): string;
  utf8Slice(start: number, end: number): string;
}

/** Whom the tap gives what it takes. */
export interface RowOwner {
  current(): Request | undefined;
  /** Whether pg knows nothing of the current request. */
  isDirect(): boolean;
  /** Tells pg of it, because a message has come that only pg's parser reads. */
  handOver(): void;
  onComplete(tag: string): void;
  onReady(status: Status): void;
}

const PARSE_COMPLETE = 0x31;
const BIND_COMPLETE = 0x32;
const CLOSE_COMPLETE = 0x33;
const COMMAND_COMPLETE = 0x43;
const DATA_ROW = 0x44;
const READY = 0x5a;
const NO_DATA = 0x6e;
/** A cell that is cut from its row's string keeps that string alive, so only short rows are cut. */
const SHORT_ROW = 1024;

/**
 * Takes rows, and the usual messages around them, off the socket ahead of pg's parser. This saves
 * an object and an event for each message, and a call into Node for each cell.
 * Where Node's decoders are not to be had there is nothing, and everything arrives through the submittable.
 */
export function rowTaker(owner: RowOwner): TapOwner['take'] {
  if (!('latin1Slice' in Buffer.prototype && 'utf8Slice' in Buffer.prototype)) return undefined;
  return (code, bytes, start, end, view) => {
    const request = owner.current();
    if (!request) return false;
    if (code === DATA_ROW) request.rows.push(readRow(bytes as Bytes, view, start, end));
    else if (code === BIND_COMPLETE) request.bound++;
    else if (!owner.isDirect()) return false;
    else if (code === COMMAND_COMPLETE) owner.onComplete((bytes as Bytes).latin1Slice(start, end - 1));
    else if (code === READY && isWellFormed(code, bytes, start, end))
      owner.onReady(String.fromCharCode(bytes[start] as number) as Status);
    else if (code !== PARSE_COMPLETE && code !== CLOSE_COMPLETE && code !== NO_DATA) {
      owner.handOver();
      return false;
    }
    return true;
  };
}

function readRow(bytes: Bytes, view: DataView, start: number, end: number): Row {
  const row: Row = new Array(((bytes[start] as number) << 8) | (bytes[start + 1] as number));
  const text = end - start <= SHORT_ROW ? bytes.latin1Slice(start, end) : undefined;
  let at = start + 2;
  for (let cell = 0; cell < row.length; cell++) {
    const length = view.getInt32(at);
    at += 4;
    if (length < 0) {
      row[cell] = null;
      continue;
    }
    const to = at + length;
    if (to > end) throw brokenProtocol();
    row[cell] = text && isAscii(view, at, to) ? text.slice(at - start, to - start) : bytes.utf8Slice(at, to);
    at = to;
  }
  if (at !== end) throw brokenProtocol();
  return row;
}

/** Looks at four bytes at a time, which takes a sixth off the cost of reading a typical row. */
function isAscii(view: DataView, start: number, end: number): boolean {
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at, true);
  for (; at < end; at++) bits |= view.getUint8(at);
  return (bits & 0x80808080) === 0;
}
