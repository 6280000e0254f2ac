import type { Savepoints } from '../contract/dialect.ts';
import type { Command, MaybePromise, Reply, Session } from '../contract/driver.ts';
import { connectionLost } from '../contract/driver-errors.ts';
import { ConnectionError, NattyError } from '../contract/errors.ts';
import type { Settings } from '../run/settings.ts';
import { inTransaction } from '../sessions/lender.ts';
import { refresh, type Scope } from '../sessions/scope.ts';
import { useSession } from '../sessions/use-session.ts';
import { commitUnknown } from '../transactions/errors.ts';
import { nextSavepoint, savepointCommand } from '../transactions/savepoints.ts';
import { ignore } from '../util/maybe-promise.ts';
import { type Item, runTogether, type Trip } from './run-items.ts';

/** Makes a call's result from the replies. It can fail only on a row. */
type Read<T> = (replies: readonly Reply[]) => MaybePromise<T>;

const WRITES = new Set(['insert', 'update', 'delete', 'merge']);

/**
 * Runs items all or nothing, on a driver with `batches`. It saves the two round trips that `atomically`
 * spends on opening and ending a transaction or savepoint.
 */
export function runInOneTrip<T>(
  scope: Scope,
  settings: Settings,
  items: readonly Item[],
  read: Read<T>,
): MaybePromise<T> {
  return useSession(scope, settings, async (session, deadline) => {
    if (scope.pool.borrowsConnection && !scope.isTransaction) await refresh(scope, session);
    if (session.broken) throw connectionLost(session.lostBy);
    return (inTransaction(session) ? underSavepoint : alone)({ session, settings, deadline }, items, read);
  });
}

async function alone<T>(trip: Trip, items: readonly Item[], read: Read<T>): Promise<T> {
  let replies: Reply[];
  try {
    replies = await runTogether(trip, items, {});
  } catch (error) {
    throw error instanceof ConnectionError ? commitUnknown(error) : error;
  }
  try {
    return await read(replies);
  } catch (error) {
    if (error instanceof NattyError) {
      error.committed = true;
      error.message += ' The batch itself was committed.';
    }
    throw error;
  }
}

async function underSavepoint<T>(trip: Trip, items: readonly Item[], read: Read<T>): Promise<T> {
  const session = trip.session as Required<Session>;
  const on = (name: string, ...actions: (keyof Savepoints)[]): Command[] =>
    actions.flatMap((action) => savepointCommand(trip.settings.dialect, action, name) ?? []);
  const name = nextSavepoint();
  // A row may turn out to be unreadable, so where there are rows the savepoint is kept until they are read.
  const rowless = items.every((item) =>
    item.every(({ verb, words }) => WRITES.has(verb) && !words.includes('returning')),
  );
  try {
    const after = rowless ? on(name, 'release') : [];
    const result = await read(await runTogether(trip, items, { before: on(name, 'create'), after }));
    if (!rowless) await session.runAll(on(name, 'release'));
    return result;
  } catch (error) {
    // If a value was refused before anything was sent there is no savepoint, and asking for it is a failure
    // too. A spare one keeps that from dooming the transaction.
    const spare = session.transaction === 'open' ? nextSavepoint() : undefined;
    await session
      .runAll([...(spare ? on(spare, 'create') : []), ...on(name, 'rollback', 'release')])
      .catch(() => (spare ? session.runAll(on(spare, 'rollback', 'release')) : undefined))
      .catch(ignore);
    throw error;
  }
}
