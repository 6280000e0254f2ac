import { existsSync, type FSWatcher, watch } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** An editor's save is several events. */
const SETTLE = 100;

/** What one run of a watched command is given. */
export interface Round {
  /** Looks out for changes to what is directly in a folder, from now on. */
  watch(folder: string): void;
  /** Aborted by the change that calls for the next run. */
  readonly signal: AbortSignal;
}

/**
 * Runs `work` now, and again after each change to a path that `matters`, until the process is stopped. It watches
 * folders and not files, because many editors save by putting a new file in the old one's place.
 */
export async function keepRunning(
  matters: (path: string) => boolean,
  work: (round: Round) => Promise<void>,
): Promise<never> {
  for (;;) {
    // Each is watched anew, since a folder may have been replaced by another of its name.
    const watchers = new Map<string, FSWatcher>();
    const change = new AbortController();
    const changed = new Promise((resolve) => change.signal.addEventListener('abort', resolve));
    const add = (folder: string): void => {
      if (watchers.has(folder)) return;
      try {
        const watcher = watch(folder, (_event, name) => {
          if (!name || matters(join(folder, name)) || !existsSync(folder)) change.abort();
        });
        watchers.set(
          folder,
          watcher.on('error', () => change.abort()),
        );
      } catch (error) {
        if (!['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code as string)) throw error;
        if (dirname(folder) !== folder) add(dirname(folder));
      }
    };
    await work({ watch: add, signal: change.signal });
    await changed;
    for (const watcher of watchers.values()) watcher.close();
    await setTimeout(SETTLE);
  }
}
