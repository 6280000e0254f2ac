import { atItem } from '../run/annotate.ts';
import { addCounts, execute } from '../run/execute.ts';
import type { Settings } from '../run/settings.ts';
import type { Scope } from '../sessions/scope.ts';
import { nameParts } from '../statement/node.ts';
import { sql } from '../tag/sql.ts';
import { ignore } from '../util/maybe-promise.ts';
import { type InsertChunk, InsertChunker } from './insert-chunker.ts';
import { atomically, needsJoining } from './run-items.ts';
import { chunksOf, isAsync, isEmpty, type Source } from './source.ts';

export async function insertMany(
  scope: Scope,
  settings: Settings,
  table: unknown,
  source: Source<unknown>,
  only: readonly string[] | undefined,
  onProgress: ((rows: number) => unknown) | undefined,
): Promise<number> {
  const name = sql.id(...(nameParts(table) as [string]));
  const chunker = new InsertChunker(name, settings, only, !Array.isArray(source));
  if (isEmpty(source)) return 0;
  let rowsAffected = 0;
  const send = async (inner: Scope, { command, start, end }: InsertChunk): Promise<void> => {
    try {
      rowsAffected = addCounts(rowsAffected, (await execute(inner, settings, [command])).rowsAffected);
    } catch (error) {
      throw atItem(error, start, `rows ${start} to ${end - 1}`);
    }
    await onProgress?.(end);
  };
  const load = async (inner: Scope): Promise<number> => {
    // The next chunk is read while the server works on this one.
    let sending: Promise<void> | undefined;
    try {
      for await (const chunk of chunksOf(source, chunker)) {
        await sending;
        sending = send(inner, chunk);
        sending.catch(ignore);
      }
    } finally {
      await sending;
    }
    return rowsAffected;
  };
  return atomically(
    scope,
    settings,
    load,
    (isAsync(source) || onProgress !== undefined) && needsJoining(scope),
  );
}
