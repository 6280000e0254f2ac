import type { Request, Row, Status } from './protocol.ts';
import { type Bytes, readRow } from './rows.ts';
import { isWellFormed, type TapOwner } from './tap.ts';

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
    if (code === DATA_ROW) request.rows.push(readRow(bytes as Bytes, view, start, end, request.forms) as Row);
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
