import { lex } from '@natty/core';
import { UsageError } from 'natty-sql';
import type { Command, Description } from 'natty-sql/driver';
import { dialect } from '../dialect.ts';

const BEFORE_TABLE =
  /^(insert|replace|delete|update|low_priority|high_priority|delayed|quick|ignore|into|from)$/;

/** Adds the columns of RETURNING, which MariaDB does not give for a write. It does for a SELECT of the same list. */
export async function describe(
  command: Command,
  prepare: (command: Command) => Promise<Description>,
): Promise<Description> {
  const description = await prepare(command);
  if (description.columns || !BEFORE_TABLE.test(command.verb)) return description;
  const { tokens } = lex([command.text], { ...dialect.syntax, directive: undefined });
  const words = tokens.map(({ word }) => word);
  const at = words.findLastIndex((word, index) => word === 'returning' && words[index - 1] !== '.');
  if (at < 0) return description;
  const textOf = (start: number, end?: number): string =>
    tokens
      .slice(start, end)
      .map(({ lead, text }) => lead + text)
      .join('');
  const start = words.findIndex((word) => !BEFORE_TABLE.test(word));
  const count = words.slice(at).filter((word) => word === '?').length;
  if (start === 0 || command.values.length !== words.filter((word) => word === '?').length)
    throw new UsageError('UNSUPPORTED', 'MariaDB does not describe this RETURNING clause.');
  const end = start + (words[start + 1] === '.' ? 3 : 1);
  const { columns } = await prepare({
    text: `select ${textOf(at + 1)}\nfrom ${textOf(start, end)}`,
    values: command.values.slice(command.values.length - count),
    words: ['select', ...words.slice(at + 1), 'from', ...words.slice(start, end)],
    verb: 'select',
    prepare: false,
  });
  return { ...description, columns };
}
