/** Whether these bytes read the same as Latin-1 and as UTF-8. */
export function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  let bits = 0;
  for (let at = start; at < end; at++) bits |= bytes[at] as number;
  return bits < 0x80;
}

/** Up to this length, copying ASCII here is faster than a call into Node. */
const SHORT = 64;

/** Writes text where there is room for it, and gives the number of bytes. */
export function writeUtf8(bytes: Buffer, start: number, text: string): number {
  const { length } = text;
  if (length > SHORT) return bytes.write(text, start);
  for (let at = 0; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) return bytes.write(text, start);
    bytes[start + at] = code;
  }
  return length;
}
