import type { Dialect } from '../contract/dialect.ts';
import type { Command } from '../contract/driver.ts';
import { UsageError } from '../contract/errors.ts';

const TERM_ENDS = new Set([
  undefined,
  ...'asc desc nulls , ) ; limit offset fetch for option collate rows range'.split(' '),
]);
const CLAUSE_ENDS = new Set([
  ...'limit offset fetch for option union intersect except select returning rows range ;'.split(' '),
  // T-SQL needs no semicolon before these, and their arguments have no parentheses.
  ...['exec', 'execute', 'throw'],
]);

/**
 * Refuses a value that is a whole term of ORDER BY, which would leave the rows unsorted. Gives whether the
 * command has one that is allowed: NULL, or a number where the server takes that for a column's position.
 */
export function checkSortTerms({ words, values, order }: Command, { syntax }: Dialect): boolean {
  if (values.length === 0 || !words.includes('by')) return false;
  const sorting = [false];
  let [marks, found] = [0, false];
  for (const [at, word] of words.entries()) {
    const before = words[at - 1];
    if (word === '(' || word === '[') sorting.push(false);
    else if (word === ')' || word === ']') sorting.pop();
    else if (word === 'by' || CLAUSE_ENDS.has(word)) sorting[sorting.length - 1] = before === 'order';
    if (word !== '?') continue;
    const value = values[order ? (order[marks++] as number) : marks++];
    const isTerm = sorting.at(-1) && (before === 'by' || before === ',') && TERM_ENDS.has(words[at + 1]);
    if (!isTerm || value === undefined) continue;
    found = true;
    if (value === null || (syntax.sortsByParameter && Number.isInteger(value))) continue;
    throw new UsageError(
      'INVALID_SQL',
      'a value stands alone in ORDER BY, where it is the same for every row and sorts nothing. ' +
        'For a column, write order by ${sql.id(name)}; for its position, ${sql.literal(n)}.',
    );
  }
  return found;
}
