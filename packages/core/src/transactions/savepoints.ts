import type { Dialect, Savepoints } from '../contract/dialect.ts';
import type { Command } from '../contract/driver.ts';
import { shared } from '../util/shared.ts';

const STANDARD: Savepoints = {
  create: (name) => `SAVEPOINT ${name}`,
  rollback: (name) => `ROLLBACK TO SAVEPOINT ${name}`,
  release: (name) => `RELEASE SAVEPOINT ${name}`,
};

const names = shared('savepoints', () => ({ last: 0 }));

/**
 * A name that no open savepoint has. Depth alone would not do: where savepoints cannot be released,
 * an old one of the same name would be found in place of its parent's.
 */
export function nextSavepoint(): string {
  return `natty_${(++names.last).toString(36)}`;
}

/** The command for one step of a savepoint, unless the database has no such step. */
export function savepointCommand(
  dialect: Dialect,
  action: keyof Savepoints,
  name: string,
): Command | undefined {
  const text = (dialect.savepoints ?? STANDARD)[action]?.(name);
  if (text === undefined) return undefined;
  const words = text.toLowerCase().split(' ');
  return { text, values: [], words, verb: words[0] as string, prepare: false };
}
