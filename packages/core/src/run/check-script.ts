import type { Command, Question } from '../contract/driver.ts';
import type { SessionSource } from '../contract/session-source.ts';
import { withStatement } from './annotate.ts';

/** A check that only the server can settle, and the command that it is about. */
export type Doubt = readonly [Question, Command];

/** Passes the commands through, and throws at one that the adapter would refuse. Adds what is left open to `doubts`. */
export function* checked(
  driver: SessionSource,
  commands: Iterable<Command>,
  doubts: Doubt[],
): Generator<Command, void> {
  const check = driver.scriptCheck?.();
  for (const command of commands) {
    try {
      const question = check?.(command);
      if (question) doubts.push([question, command]);
    } catch (error) {
      throw withStatement(error, command);
    }
    yield command;
  }
}

export async function settleDoubts(doubts: readonly Doubt[], run: Parameters<Question>[0]): Promise<void> {
  for (const [question, command] of doubts)
    await question(run).catch((error: unknown) => Promise.reject(withStatement(error, command)));
}
