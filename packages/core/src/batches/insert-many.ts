import { invalidArgument } from '../contract/driver-errors.ts';
import { atItem } from '../run/annotate.ts';
import type { Settings } from '../run/settings.ts';
import type { Scope } from '../sessions/scope.ts';
import { DEFAULT, nameParts } from '../statement/node.ts';
import { ignore } from '../util/maybe-promise.ts';
import { RecordReader } from '../values/records.ts';
import type { Chunk } from './insert-chunker.ts';
import { InsertChunker } from './insert-chunker.ts';
import { atomically, needsJoining } from './run-items.ts';
import type { Source } from './source.ts';
import { chunksOf, isAsync, isEmpty } from './source.ts';
import type { Load } from './table-load.ts';
import { TableLoad } from './table-load.ts';

interface Request extends Load {
  readonly only?: readonly string[] | undefined;
  readonly onProgress?: ((rows: number) => unknown) | undefined;
}

/** `insertMany` or, with a `key`, `upsertMany`. */
export async function insertMany(
  scope: Scope,
  settings: Settings,
  table: unknown,
  source: Source<unknown>,
  request: Request,
): Promise<{ rowsAffected: number; rows?: unknown[] }> {
  const { only, onProgress, key, returning } = request;
  const parts = nameParts(table);
  const reader = new RecordReader(only, key ? 'upsertMany' : 'insertMany', DEFAULT);
  if (only && key?.some((name) => !only.includes(name)))
    throw invalidArgument('`only` must list the properties of `key` too.');
  if (isEmpty(source)) return returning ? { rowsAffected: 0, rows: [] } : { rowsAffected: 0 };
  const send = async (load: TableLoad, chunk: Chunk): Promise<void> => {
    try {
      await load.write(chunk);
    } catch (error) {
      throw atItem(error, chunk.start, `rows ${chunk.start} to ${chunk.end - 1}`);
    }
    await onProgress?.(chunk.end);
  };
  const run = async (inner: Scope): ReturnType<typeof insertMany> => {
    const load = new TableLoad(inner, settings, parts, request);
    // The next chunk is read while the server works on this one.
    let sending: Promise<void> | undefined;
    try {
      for await (const chunk of chunksOf(
        source,
        new InsertChunker(settings, reader, !Array.isArray(source)),
      )) {
        await sending;
        sending = send(load, chunk);
        sending.catch(ignore);
      }
    } finally {
      await sending;
    }
    const { rowsAffected, returned: rows } = load;
    return returning ? { rowsAffected, rows } : { rowsAffected };
  };
  return atomically(
    scope,
    settings,
    run,
    (isAsync(source) || onProgress !== undefined) && needsJoining(scope),
  );
}
