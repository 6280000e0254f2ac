import { Socket, type SocketConstructorOpts } from 'node:net';

/** Every such socket reads into this, since what has come is copied out before the next read. */
let landing: Buffer | undefined;

/**
 * A socket that emits `data` straight from its reads. An ordinary one allocates 64 KB for each, shrinks that, and
 * sends it through a stream's queue, which is a tenth of a short query's time. TLS would bypass it, and gains nothing.
 */
export function leanSocket(): Socket {
  // Many versions of Deno throw on `onread`, and Bun's does not read into the buffer that it is given.
  if (process.versions.deno || process.versions.bun) return new Socket();
  landing ??= Buffer.allocUnsafeSlow(64 * 1024);
  const callback = (length: number, bytes: Buffer): void => {
    const chunk = Buffer.allocUnsafe(length);
    bytes.copy(chunk, 0, 0, length);
    socket.emit('data', chunk);
  };
  const socket: Socket = new Socket({ onread: { buffer: landing, callback } } as SocketConstructorOpts);
  return socket;
}
