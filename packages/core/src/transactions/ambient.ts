import { AsyncLocalStorage } from 'node:async_hooks';
import type { Settings } from '../run/settings.ts';
import { Pool } from '../sessions/pool.ts';
import { ReplicaRoute } from '../sessions/replica-route.ts';
import type { Scope } from '../sessions/scope.ts';
import { AfterCommit } from './after-commit.ts';
import type { TransactionScope } from './transaction-scope.ts';

/** A transaction whose callback the current code was started from. */
interface Frame {
  readonly scope: TransactionScope;
  readonly outer: Frame | undefined;
}

const storage = new AsyncLocalStorage<Frame>();

/** On Node 20 an enabled storage slows every await in the process, so it is on only while a frame matters. */
let frames = 0;

function dropFrame(): void {
  if (--frames === 0) storage.disable();
}

/**
 * The frame of a rolled-back transaction matters for as long as any of its work may still run: one branch
 * of a failed `Promise.all` must not go on to write in autocommit.
 */
const stragglers = new FinalizationRegistry<void>(dropFrame);

/** Runs a transaction's callback so that the outer connection joins it. Call `exit` once it has ended. */
export function enter<T>(
  scope: TransactionScope,
  callback: () => Promise<T>,
): { result: Promise<T>; exit: () => void } {
  let outer = storage.getStore();
  // A loop that starts each transaction from within the last one would otherwise keep them all.
  while (outer?.scope.outcome === 'commit') outer = outer.outer;
  const frame: Frame = { scope, outer };
  frames++;
  return {
    result: storage.run(frame, callback),
    exit: () => (scope.outcome === 'commit' ? dropFrame() : stragglers.register(frame)),
  };
}

/** The innermost transaction within `scope` whose callback the current code belongs to. */
export function surrounding(scope: Scope): TransactionScope | undefined {
  if (frames === 0) return undefined;
  for (let frame = storage.getStore(); frame; frame = frame.outer) {
    const inner = frame.scope;
    const matches = scope instanceof Pool ? inner.pool.gate === scope.gate : inner.isWithin(scope);
    if (matches && inner.outcome !== 'commit') return inner;
  }
  return undefined;
}

/** The pool, or a wait for it if the current code belongs to a transaction on it that is committing. */
function afterCommit(pool: Pool): Scope {
  if (frames === 0) return pool;
  for (let frame = storage.getStore(); frame; frame = frame.outer) {
    if (frame.scope.committing && frame.scope.pool.gate === pool.gate)
      return new AfterCommit(pool, frame.scope);
  }
  return pool;
}

/** Where a call on `scope` really runs: in the surrounding transaction, on a replica, or there. */
export function route(scope: Scope, settings: Settings, readOnly = false): Scope {
  const target = settings.detached ? scope.pool : (surrounding(scope) ?? scope);
  if (!(target instanceof Pool)) return target;
  const { replicas, replica = readOnly, detached } = settings;
  if (replicas.length > 0 && replica) return new ReplicaRoute(target, replicas);
  return detached ? target : afterCommit(target);
}
