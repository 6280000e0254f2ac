import type { Session } from '../contract/driver.ts';
import { messageOf } from '../contract/driver-errors.ts';
import { ConnectionError } from '../contract/errors.ts';
import type { Settings } from '../run/settings.ts';
import { settlesWithin } from '../sessions/deadline.ts';
import type { Failure } from '../sessions/lender.ts';
import { inTransaction } from '../sessions/lender.ts';
import type { Pool } from '../sessions/pool.ts';
import { ReservedScope } from '../sessions/reserved-scope.ts';
import { ignore } from '../util/maybe-promise.ts';
import { Reserved } from './connection.ts';
import type { Queryable } from './queryable.ts';

/** Runs the user's `onConnect` on a session that its pool has not yet lent to anyone. */
export async function setUp(
  session: Session,
  pool: Pool,
  settings: Settings,
  onConnect: (conn: Queryable) => unknown,
): Promise<void> {
  let unfit: Failure | undefined;
  const give = (_: Session, failure?: Failure): void => {
    unfit = failure;
  };
  const scope = new ReservedScope({ pool, take: () => session, give, hold: () => ignore }, session, 'handle');
  const run = async (): Promise<void> => {
    await onConnect(new Reserved({ scope, settings: { ...settings, detached: false }, owner: false }));
    await scope.release();
    if (unfit) throw unfit.error;
    if (inTransaction(session) && !pool.borrowsConnection) throw new Error('it left a transaction open');
    session.keepSettings?.();
  };
  const running = run();
  try {
    if (await settlesWithin(running, pool.timeout)) return await running;
    throw new Error(
      `it did not finish within ${pool.timeout} ms (\`poolTimeout\`). It must query only the connection that it is given`,
    );
  } catch (cause) {
    scope.abandon();
    throw new ConnectionError('CONNECTION_FAILED', `\`onConnect\` failed: ${messageOf(cause)}`, { cause });
  }
}
