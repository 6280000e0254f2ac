import { NattyError } from 'natty-sql';
import type { Command } from 'natty-sql/driver';
import type { Typing } from './typing/typings.ts';

/** One call of the runner, which may take a second exchange. */
export interface Call {
  commands: readonly Command[];
  /** Whether it gives all the replies, and says which command failed. */
  readonly many: boolean;
  /** It commits as it goes, so it cannot start over. At a stale statement it ends with the replies so far. */
  readonly stopsShort: boolean;
  readonly resolve: (result: never) => void;
  readonly reject: (error: unknown) => void;
  /** The BEGIN and savepoints of its transaction, if that has run nothing else. */
  readonly opener: readonly Command[] | undefined;
  /** The held commands that it took along. */
  held: readonly Command[];
  /** One for each command, once they are known. */
  typings: Typing[];
  /** How many commands of Natty's own go first. */
  offset: number;
  retried: boolean;
}

/** Says which of a batch's commands an error belongs to. Past the last, it was the commit that failed. */
export function blame(error: unknown, { many, commands, offset }: Call, at: number): unknown {
  if (many && error instanceof NattyError && at - offset < commands.length)
    error.index = Math.max(0, at - offset);
  return error;
}
