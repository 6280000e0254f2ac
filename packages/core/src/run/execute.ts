import type { Command, MaybePromise, Reply, Session } from '../contract/driver.ts';
import { type Deadline, limitsOf } from '../sessions/deadline.ts';
import { inTransaction, type Lender } from '../sessions/lender.ts';
import { refresh, type Scope } from '../sessions/scope.ts';
import { fail, finish, useSession } from '../sessions/use-session.ts';
import { andThen, attempt, ignore } from '../util/maybe-promise.ts';
import { withStatement } from './annotate.ts';
import { contained } from './contained.ts';
import type { Settings } from './settings.ts';
import { isTraced, rowCountOf, Span } from './trace.ts';

/** Runs a statement's commands in order on one session, stopping at the first error. */
export function execute(scope: Scope, settings: Settings, commands: readonly Command[]): MaybePromise<Reply> {
  if (commands.length !== 1) return andThen(executeScript(scope, settings, commands), mergeReplies);
  const command = commands[0] as Command;
  const cancellable = limitsOf(settings, scope.limits) !== undefined;
  const pipeline = settings.pipeline && !cancellable && scope === scope.pool && scope.pool.pipeline;
  const lender = pipeline ? pipeline.lenderFor(command) : scope;
  if (cancellable || isTraced(settings))
    return useSession(lender, settings, (session, deadline) =>
      runCommand(lender, session, settings, command, deadline),
    );
  const taken = lender.take(undefined);
  return taken instanceof Promise
    ? taken.then((session) => runPlain(lender, session, command))
    : runPlain(lender, taken, command);
}

/** The usual call, with no deadline and no listener: one promise in place of three. */
function runPlain(lender: Lender, session: Session, command: Command): MaybePromise<Reply> {
  let running: MaybePromise<Reply>;
  try {
    running = send(lender, session, command);
  } catch (error) {
    return fail(lender, session, withStatement(error, command));
  }
  if (!(running instanceof Promise)) return finish(lender, session, running);
  return running.then(
    (reply) => finish(lender, session, reply),
    (error: unknown) => fail(lender, session, withStatement(error, command)),
  );
}

function send(lender: Lender, session: Session, command: Command): MaybePromise<Reply> {
  return lender.run ? lender.run(session, command) : session.run(command);
}

export function runCommand(
  lender: Lender,
  session: Session,
  settings: Settings,
  command: Command,
  deadline: Deadline | undefined,
): MaybePromise<Reply> {
  return observed(settings, session, command, deadline, () => send(lender, session, command));
}

/** `runCommand` where nobody listens, which spares each item of a large batch three closures. */
export function runUnwatched(lender: Lender, session: Session, command: Command): MaybePromise<Reply> {
  try {
    const running = send(lender, session, command);
    return running instanceof Promise
      ? running.catch((error: unknown) => Promise.reject(withStatement(error, command)))
      : running;
  } catch (error) {
    throw withStatement(error, command);
  }
}

/** Traces what `work` does, and ties its error to the statement. */
export function observed<T extends Reply>(
  settings: Settings,
  session: Session,
  statement: Pick<Command, 'text' | 'values'>,
  deadline: Deadline | undefined,
  work: () => MaybePromise<T>,
): MaybePromise<T> {
  const span = isTraced(settings) ? new Span(settings, session, statement, deadline) : undefined;
  return attempt(
    work,
    (reply) => {
      span?.succeed(rowCountOf(reply));
      return reply;
    },
    (error) => {
      withStatement(error, statement);
      span?.fail(error);
      throw error;
    },
  );
}

/** Adds two `rowsAffected`. If the server hid either, which shows as -1, the sum is unknown too. */
export function addCounts(a: number, b: number): number {
  return a < 0 || b < 0 ? -1 : a + b;
}

/** The replies to several commands, as one. */
export function mergeReplies(replies: readonly Reply[]): Reply {
  if (replies.length === 1) return replies[0] as Reply;
  return {
    sets: replies.flatMap(({ sets }) => sets),
    rowsAffected: replies.reduce((sum, { rowsAffected }) => addCounts(sum, rowsAffected), 0),
    lastInsertId: replies.findLast(({ lastInsertId }) => lastInsertId !== undefined)?.lastInsertId,
    output: replies.findLast(({ output }) => output)?.output,
  };
}

/** Runs several statements in order on one session, and gives one reply for each. */
export async function executeEach(
  scope: Scope,
  settings: Settings,
  statements: readonly (readonly Command[])[],
): Promise<Reply[]> {
  return regroup(await executeScript(scope, settings, statements.flat()), statements);
}

/** Turns one reply for each command into one for each statement. */
export function regroup(replies: Reply[], statements: readonly (readonly Command[])[]): Reply[] {
  let end = 0;
  return statements.map(({ length }) => {
    end += length;
    return length === 1 ? (replies[end - 1] as Reply) : mergeReplies(replies.slice(end - length, end));
  });
}

function executeScript(
  scope: Scope,
  settings: Settings,
  commands: readonly Command[],
): MaybePromise<Reply[]> {
  return useSession(contained(scope, commands), settings, (session, deadline) =>
    runScript(scope, session, settings, commands, deadline),
  );
}

async function runScript(
  scope: Scope,
  session: Session,
  settings: Settings,
  commands: readonly Command[],
  deadline: Deadline | undefined,
): Promise<Reply[]> {
  const replies: Reply[] = [];
  await refresh(scope, session);
  const wasInTransaction = inTransaction(session);
  try {
    for (const command of commands) {
      deadline?.check();
      replies.push(await runCommand(scope, session, settings, command, deadline));
    }
  } catch (error) {
    // The script opened a transaction, and will never reach its own COMMIT.
    if (!wasInTransaction && inTransaction(session)) await attempt(() => session.rollback(), ignore, ignore);
    throw error;
  }
  return replies;
}
