import type { MaybePromise, Session } from '../contract/driver.ts';
import type { Holder, Lender } from './lender.ts';
import type { Pool } from './pool.ts';

/** Where a call gets its session: the pool, a reserved connection or a transaction. */
export interface Scope extends Lender {
  readonly pool: Pool;
  /** It keeps one session, which it took from this scope. */
  readonly parent?: Scope;
  /** It is a transaction of Natty's, or a savepoint. */
  readonly isTransaction?: boolean;
  /** Registers a holder, until the returned function is called. */
  hold(holder: Holder): () => void;
}

/** Learns of a transaction that the owner of a borrowed connection has opened or ended. */
export function refresh({ pool }: Scope, session: Session): MaybePromise<void> {
  if (pool.borrowsConnection) return session.refresh?.();
}
