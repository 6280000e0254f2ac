import { ownCommand } from '@natty/core';
import type { Command } from 'natty-sql/driver';

const WRITES = new Set(['insert', 'update', 'delete', 'merge']);
const QUERIES = new Set([...WRITES, 'select', 'values', 'table']);
const SETTERS = new Set(['set', 'reset', 'discard', 'do']);

/** Whether the server plans a command, and so keeps its columns the same or fails. */
export function isQuery({ verb }: Command): boolean {
  return QUERIES.has(verb);
}

/** Whether a command can be seen to change rows, if only in its WITH clause. */
export function writes({ verb, words }: Command): boolean {
  if (WRITES.has(verb)) return true;
  return words[0] === 'with' && words.some((word, at) => WRITES.has(word) && words[at - 1] === '(');
}

/** Whether a command can be seen to change a setting. */
export function maySet({ verb, words }: Command): boolean {
  return SETTERS.has(verb) || words.includes('set_config');
}

/** Whether a command may change one of these settings. With `set_config`, the name is a string or a value. */
export function sets(command: Command, names: RegExp): boolean {
  const isNamed = (part: unknown): boolean => typeof part === 'string' && names.test(part);
  return maySet(command) && (isNamed(command.text) || command.values.some(isNamed));
}

export const BEGIN: Command = ownCommand('begin');
export const COMMIT: Command = ownCommand('commit');
export const ROLLBACK: Command = ownCommand('rollback');
