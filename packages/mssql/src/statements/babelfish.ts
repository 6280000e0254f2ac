import { UsageError } from 'natty-sql';
import type { Connection } from 'tedious';
import type { Runner } from './framing.ts';
import type { Hazard } from './words.ts';

const REFUSALS: Record<Hazard, string> = {
  longList:
    'Babelfish misreads a list that is too long for one parameter each, if it holds bytes, strings that differ ' +
    'only in case, or escapes beside a string of over 4,000 characters. Split it into lists of 2,048 at most.',
  tableForProcedure:
    'on Babelfish a procedure can go on reading the first table that it was given on a connection, so each ' +
    'connection can pass only one. Make this call outside a transaction, on a pool that Natty opened.',
};
const VERSION = { text: 'select @@version', values: [], words: ['select'] };

const isBabelfish = new WeakMap<Connection, boolean>();
const spent = new WeakSet<Connection>();

/** The server is asked what it is only now, so that no other statement pays for the question. */
export async function refuseOnBabelfish(session: Runner, hazard: Hazard): Promise<void> {
  const { connection } = session;
  if (!isBabelfish.has(connection)) {
    const { sets } = await session.run(VERSION);
    isBabelfish.set(connection, /babelfish/i.test(String(sets[0]?.rows[0]?.[0])));
  }
  if (!isBabelfish.get(connection)) return;
  if (hazard === 'longList' || spent.has(connection)) throw new UsageError('UNSUPPORTED', REFUSALS[hazard]);
  spent.add(connection);
}

/** Whether a pool should replace the connection, since it cannot pass another table. */
export function isSpent(connection: Connection): boolean {
  return spent.has(connection);
}
