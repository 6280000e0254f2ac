import type { Command, MaybePromise, Reply, ResultSet, Session } from '../contract/driver.ts';
import { NattyError } from '../contract/errors.ts';
import { Script } from '../render/scripts/script.ts';
import { type Deadline, limitsOf } from '../sessions/deadline.ts';
import { inTransaction, type Lender } from '../sessions/lender.ts';
import { refresh, type Scope } from '../sessions/scope.ts';
import { fail, finish, useSession } from '../sessions/use-session.ts';
import { andThen, attempt, ignore } from '../util/maybe-promise.ts';
import { withStatement } from './annotate.ts';
import { checked, type Doubt, settleDoubts } from './check-script.ts';
import { contained } from './contained.ts';
import type { Settings } from './settings.ts';
import { isTraced, rowCountOf, Span } from './trace.ts';

/** Runs a statement's commands in order on one session, stopping at the first error. */
export function execute(
  scope: Scope,
  settings: Settings,
  commands: readonly Command[] | Script,
): MaybePromise<Reply> {
  if (commands instanceof Script || commands.length !== 1) return executeMerged(scope, settings, commands);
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
  statement: Pick<Command, 'text' | 'values' | 'locate'>,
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
  const replies: Reply[] = [];
  await executeScript(scope, settings, statements.flat(), (reply) => replies.push(reply));
  return regroup(replies, statements);
}

/** Turns one reply for each command into one for each statement. */
export function regroup(replies: Reply[], statements: readonly (readonly Command[])[]): Reply[] {
  let end = 0;
  return statements.map(({ length }) => {
    end += length;
    return length === 1 ? (replies[end - 1] as Reply) : mergeReplies(replies.slice(end - length, end));
  });
}

/** A dump may have millions of statements, so their replies are merged as they come. */
function executeMerged(scope: Scope, settings: Settings, commands: Iterable<Command>): MaybePromise<Reply> {
  const sets: ResultSet[] = [];
  let rest = mergeReplies([]);
  const done = executeScript(scope, settings, commands, (reply) => {
    for (const set of reply.sets) sets.push(set);
    rest = mergeReplies([rest, { ...reply, sets: [] }]);
  });
  return andThen(done, () => ({ ...rest, sets }));
}

function areReads(commands: Iterable<Command>): commands is readonly Command[] {
  return Array.isArray(commands) && commands.length > 1 && commands.every(({ verb }) => verb === 'select');
}

async function runReads(
  session: Session,
  commands: readonly Command[],
  deadline: Deadline | undefined,
): Promise<Reply[]> {
  deadline?.check();
  try {
    return await (session as Required<Session>).runReads(commands);
  } catch (error) {
    if (!(error instanceof NattyError)) throw error;
    const failed = commands[error.index ?? 0] as Command;
    delete error.index;
    throw withStatement(error, failed);
  }
}

/** Goes through the commands twice: none runs until all have been checked. */
function executeScript(
  scope: Scope,
  settings: Settings,
  commands: Iterable<Command>,
  onReply: (reply: Reply) => void,
): MaybePromise<void> {
  const doubts: Doubt[] = [];
  const lender = contained(scope, checked(scope.pool.driver, commands, doubts));
  return useSession(lender, settings, async (session, deadline) => {
    await refresh(scope, session);
    if (doubts.length > 0) await settleDoubts(doubts, (question) => send(scope, session, question));
    const wasInTransaction = inTransaction(session);
    try {
      // A listener is told how long each statement took, which one answer for all would not show.
      const together = session.runReads && areReads(commands) && !isTraced(settings);
      const replies = together ? await runReads(session, commands, deadline) : [];
      for (const reply of replies) onReply(reply);
      for (const command of together ? commands.slice(replies.length) : commands) {
        deadline?.check();
        onReply(await runCommand(scope, session, settings, command, deadline));
      }
    } catch (error) {
      // The script opened a transaction, and will never reach its own COMMIT.
      if (!wasInTransaction && inTransaction(session))
        await attempt(() => session.rollback(), ignore, ignore);
      throw error;
    }
  });
}
