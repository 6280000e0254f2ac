import { type UsageCode, UsageError } from '../contract/errors.ts';
import { mostInHeap } from '../util/heap.ts';

/** Any heap has room for this many, so the usual statement need not ask. */
const FEW = 20_000;

/** Throws if there are more of something than can be rendered without running out of heap. */
function limit(
  bytesEach: number,
  code: UsageCode,
  problem: (most: number) => string,
): (count: number) => void {
  return (count) => {
    if (count <= FEW || count <= mostInHeap(bytesEach)) return;
    throw new UsageError(
      code,
      `${problem(mostInHeap(bytesEach))} The limit grows with --max-old-space-size.`,
    );
  };
}

export const checkTokens: (count: number) => void = limit(
  128,
  'INVALID_SQL',
  (most) =>
    `the SQL has more than ${most} tokens, too many for this process. Give a script to execute by itself, ` +
    'as sql.unsafe(script), and many rows to insertMany.',
);

export const checkListLength: (count: number) => void = limit(
  128,
  'TOO_MANY_PARAMETERS',
  (most) =>
    `a list has more than ${most} values, too many for this process. Load them into a table, and join it.`,
);

export const checkDepth: (count: number) => void = limit(
  1024,
  'INVALID_SQL',
  (most) =>
    `fragments are nested more than ${most} deep, too many for this process. Use sql.join, or a builder.`,
);

/** A little under the longest string that JavaScript has, which leaves room for what an adapter adds. */
const LONGEST_TEXT = 500_000_000;

export function checkLength(text: string): void {
  if (text.length <= LONGEST_TEXT) return;
  throw new UsageError(
    'INVALID_SQL',
    `the SQL has more than ${LONGEST_TEXT} characters. Cut it into several scripts, or use the database's own client.`,
  );
}
