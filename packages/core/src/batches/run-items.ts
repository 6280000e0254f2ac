import type { Command, Reply, Session } from '../contract/driver.ts';
import { NattyError, UsageError } from '../contract/errors.ts';
import { atItem, withStatement } from '../run/annotate.ts';
import { controlOf } from '../run/control.ts';
import { mergeReplies, regroup, runCommand, runUnwatched } from '../run/execute.ts';
import type { Settings } from '../run/settings.ts';
import { isTraced, rowCountOf, Span } from '../run/trace.ts';
import type { Deadline } from '../sessions/deadline.ts';
import type { Scope } from '../sessions/scope.ts';
import { useSession } from '../sessions/use-session.ts';
import { complete } from '../transactions/transact.ts';
import { TransactionScope } from '../transactions/transaction-scope.ts';

/** The commands of one statement in a batch. */
export type Item = readonly Command[];

/** Runs `body` all or nothing: in a transaction of its own, or under a savepoint. */
export async function atomically<T>(
  scope: Scope,
  settings: Settings,
  body: (scope: Scope) => Promise<T>,
  joinable = false,
): Promise<T> {
  const transaction = await TransactionScope.open(scope, settings, { kind: 'callback' });
  return complete(transaction, () => body(transaction), joinable);
}

/**
 * Whether the user's code, called from within a batch, would wait for ever if it queried the same
 * connection. It then joins the batch's transaction; on a pool it gets a session of its own.
 */
export function needsJoining(scope: Scope): boolean {
  return scope !== scope.pool || scope.pool.gate.size === 1;
}

/** Refuses an item that would end the transaction which makes its batch atomic. */
export function checkItem(item: Item, { dialect }: Settings): Item {
  if (!item.some((command) => controlOf(command, dialect))) return item;
  throw new UsageError(
    'INVALID_SQL',
    'a batch is a transaction of its own, and cannot hold BEGIN, COMMIT or ROLLBACK.',
  );
}

/** Runs items in order within a transaction. `offset` is the index of the first, for errors. */
export async function runItems(
  scope: Scope,
  settings: Settings,
  items: readonly Item[],
  offset: number,
): Promise<Reply[]> {
  return useSession(scope, settings, async (session, deadline) => {
    // Where there is a choice, a listener is told how long each statement took.
    const together = !session.mayRunAll || (!isTraced(settings) && session.mayRunAll(items.flat()));
    if (session.runAll && together) return runTogether({ session, settings, deadline }, items, { offset });
    const replies: Reply[] = [];
    const watched = deadline !== undefined || isTraced(settings);
    try {
      for (const item of items) {
        if (item.length === 1 && !watched) {
          const reply = runUnwatched(scope, session, item[0] as Command);
          replies.push(reply instanceof Promise ? await reply : reply);
          continue;
        }
        const parts: Reply[] = [];
        for (const command of item) {
          deadline?.check();
          const reply = runCommand(scope, session, settings, command, deadline);
          parts.push(reply instanceof Promise ? await reply : reply);
        }
        replies.push(mergeReplies(parts));
      }
    } catch (error) {
      throw atItem(error, offset + replies.length);
    }
    return replies;
  });
}

/** A session with `runAll`, taken for one call. */
export interface Trip {
  readonly session: Session;
  readonly settings: Settings;
  readonly deadline: Deadline | undefined;
}

/** Sends items in one round trip, between commands of our own that are neither traced nor counted. */
export async function runTogether(
  { session, settings, deadline }: Trip,
  items: readonly Item[],
  { offset = 0, before = [], after = [] }: { offset?: number; before?: Item; after?: Item },
): Promise<Reply[]> {
  const commands = items.flat();
  const all = before.concat(commands, after);
  const spans = isTraced(settings)
    ? commands.map((command) => new Span(settings, session, command, deadline))
    : [];
  let replies: Reply[];
  try {
    replies = all.length > 0 ? (await (session as Required<Session>).runAll(all)).slice(before.length) : [];
  } catch (error) {
    if (error instanceof NattyError && error.index !== undefined) {
      const command = commands[error.index - before.length];
      if (!command) delete error.index;
      else atItem(withStatement(error, command), offset + items.findIndex((item) => item.includes(command)));
    }
    for (const span of spans) span.fail(error);
    throw error;
  }
  for (const [at, span] of spans.entries()) span.succeed(rowCountOf(replies[at] as Reply));
  return regroup(replies, items);
}
