import { ignore, ownCommand } from '@natty/core';
import { NattyError } from 'natty-sql';
import type { Command, Reply } from 'natty-sql/driver';
import type { DatabaseError } from 'pg';
import type { Link } from '../wire/link.ts';
import type { Runner } from './runner.ts';
import { BEGIN, COMMIT, maySet, ROLLBACK, writes } from './words.ts';

// Statements that act as if each were sent by itself, in one round trip. They share a Sync, so that the server
// skips those after a failure. None of this is for a shared client, whose owner may open a transaction first.

/** Commits what came before it under the same Sync. A COMMIT alone would too, but with a warning. */
const BREAK = [BEGIN, COMMIT];
const STRIDE = BREAK.length + 1;
const SAVEPOINT = ownCommand('savepoint natty_check');
const RELEASE = ownCommand('release natty_check');
const UNDO = [ownCommand('rollback to natty_check'), RELEASE];
const NOT_AN_INTEGER = '22P02';

const isIdle = (link: Link, runner: Runner): boolean => link.status === 'I' && !runner.holdsBegin;

/** See `Session.runReads`. */
export async function runReads(link: Link, runner: Runner, commands: readonly Command[]): Promise<Reply[]> {
  if (link.ownership === 'shared' || commands.some((command) => maySet(command) || writes(command)))
    return [];
  if (!runner.isWarm(commands)) return [];
  if (!isIdle(link, runner)) return runner.runAll(commands);
  const apart = commands.flatMap((command, at) => (at > 0 ? [...BREAK, command] : [command]));
  try {
    return (await runner.runAll(apart, true)).filter((_, at) => at % STRIDE === 0);
  } catch (error) {
    if (error instanceof NattyError && !link.lost)
      error.index = Math.floor((error.index ?? apart.length - 1) / STRIDE);
    throw error;
  }
}

/**
 * Runs a command, unless the check before it fails to make an integer of some text, which is its way to say no.
 * Gives 'refused' then, and nothing where the two cannot go together. Either way a transaction stays usable.
 */
export async function runIf(
  link: Link,
  runner: Runner,
  check: Command,
  command: Command,
): Promise<Reply | 'refused' | undefined> {
  if (link.ownership === 'shared' || link.status === 'E' || !runner.isWarm([check, command]))
    return undefined;
  const wasIdle = isIdle(link, runner);
  // Only a procedure that starts its transaction may commit it.
  const before = wasIdle ? [check, ...BREAK] : [SAVEPOINT, check, RELEASE];
  try {
    return (await runner.runAll([...before, command])).at(-1);
  } catch (error) {
    if (!(error instanceof NattyError)) throw error;
    const failed = before[error.index ?? -1];
    delete error.index;
    // A cancel may have hit the break.
    if (wasIdle && link.status !== 'I') await runner.run(ROLLBACK).catch(ignore);
    if (failed !== check || (error.cause as DatabaseError | undefined)?.code !== NOT_AN_INTEGER) throw error;
    if (!wasIdle) await runner.runAll(UNDO);
    return 'refused';
  }
}
