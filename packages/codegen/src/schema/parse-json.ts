import { decodeText } from './decode-text.ts';

/** Makes the error for a file, from the end of a sentence about it. */
export type Refuse = (reason: string) => Error;

export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split(/\r\n?|\n/).length;
}

/** A file's text, which is not empty, without any byte-order mark. */
export function textOf(content: string | Uint8Array, refuse: Refuse): string {
  const text = typeof content === 'string' ? content : decodeText(content);
  if (text === undefined) {
    const lines = Buffer.from(content).toString().split('\n');
    const line = lines.findIndex((one) => /[\0\uFFFD]/.test(one)) + 1;
    throw refuse(`is neither UTF-8 nor UTF-16 text, from line ${line} on. Save it as UTF-8`);
  }
  if (text.trim() === '') throw refuse('is empty');
  return text.replace(/^\uFEFF+/, '');
}

export function checkMerged(text: string, refuse: Refuse): void {
  const conflict = text.search(/^<{7} /m);
  if (conflict >= 0) throw refuse(`has a merge conflict at line ${lineAt(text, conflict)}`);
}

export function parseJson(text: string, refuse: Refuse): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    checkMerged(text, refuse);
    const [, reason, position] =
      /^(.*?)(?: in JSON at position (\d+).*)?$/s.exec((error as Error).message) ?? [];
    const place = position ? ` at line ${lineAt(text, Number(position))}` : '';
    throw refuse(`is not valid JSON${place}: ${reason?.replace(/\s+/g, ' ')}`);
  }
}
