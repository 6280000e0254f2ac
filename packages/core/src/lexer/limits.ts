import { type UsageCode, UsageError } from '../contract/errors.ts';
import { heapRoom } from '../util/heap.ts';

/** Any heap has room for this many, so the usual statement need not ask. */
export const FEW = 20_000;

type Check = (count: number, bytesEach?: number) => void;

/**
 * Throws if there are more of something than the heap has room for. The sizes are the least that were measured,
 * so that nothing is refused which could have run.
 */
function limit(usual: number, code: UsageCode, problem: (most: number) => string): Check {
  return (count, bytesEach = usual) => {
    if (count <= FEW) return;
    const most = Math.floor(heapRoom() / bytesEach);
    if (count > most)
      throw new UsageError(code, `${problem(most)} The limit grows with --max-old-space-size.`);
  };
}

export const checkTokens: Check = limit(
  96,
  'INVALID_SQL',
  (most) =>
    `the SQL has more than ${most} tokens, too many for this process. Give a script to execute by itself, ` +
    'as sql.unsafe(script), and many rows to insertMany.',
);

export const checkListLength: Check = limit(
  50,
  'TOO_MANY_PARAMETERS',
  (most) =>
    `a list has more than ${most} values, too many for this process. Load them into a table, and join it.`,
);

export const checkDepth: Check = limit(
  750,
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
