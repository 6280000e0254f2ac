import type { SessionSource } from '../contract/session-source.ts';

/** The part of a driver that extends the caller's pool of this size or, with no size, the caller's connection. */
export function borrowing(object: object, size?: number): Pick<SessionSource, 'size' | 'borrowed' | 'close'> {
  return {
    size: size ?? 1,
    borrowed: { object, kind: size === undefined ? 'connection' : 'pool' },
    close() {},
  };
}
