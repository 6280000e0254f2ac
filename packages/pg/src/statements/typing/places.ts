import { wordSet } from '@natty/core';
import type { Command } from 'natty-sql/driver';
import { writes } from '../words.ts';

/**
 * The little that is taken from a statement's grammar, and not from the server.
 * - `given`: it is a whole cell of an INSERT's rows, or is cast. Its type is that one, with no need to ask.
 * - `returned`: it is a whole item of a select list, so 1.5 comes back as a number and not as a decimal.
 * - `term`: it is in a sum or product, where a `real` beside it must not cut the result to single precision.
 */
export type Place = 'given' | 'returned' | 'term' | 'other';

const COMBINES = wordSet('union intersect except');
const ENDS_LIST = wordSet('from where group having order limit offset fetch into for window');
const BEFORE_ITEM = wordSet('select distinct ,');
const AFTER_ITEM = new Set([...ENDS_LIST, 'as', ',', ')', '']);
const ARITHMETIC = wordSet('+ - * /');

export function placesOf(command: Command): Place[] {
  const { words, order, verb, values } = command;
  const found: (Place | undefined)[] = [];
  const returns =
    /^(select|call)$/.test(verb) && !writes(command) && !words.some((word) => COMBINES.has(word));
  /** What each open parenthesis holds, as far as it has been read. */
  const levels: ('list' | 'rows' | 'row' | undefined)[] = [undefined];
  let marks = 0;
  for (const [at, word] of words.entries()) {
    const depth = levels.length - 1;
    const level = levels[depth];
    if (word === '?') {
      const index = order ? (order[marks++] as number) : marks++;
      const place = placeAt(words, at, level === 'row', returns && level === 'list');
      const earlier = found[index];
      if (index >= 0 && earlier !== 'given')
        found[index] = !earlier || earlier === place || place === 'given' ? place : 'other';
    } else if (word === '(' || word === '[') levels.push(level === 'rows' ? 'row' : undefined);
    else if (word === ')' || word === ']') levels.length = Math.max(1, depth);
    else if (word === 'select') levels[depth] = 'list';
    else if (word === 'values' && verb === 'insert' && depth === 0) levels[depth] = 'rows';
    else if (level === 'rows' ? word !== ',' : level === 'list' && ENDS_LIST.has(word))
      levels[depth] = undefined;
  }
  // A command of Natty's own has no marks, and casts what needs it.
  return values.map((_, at) => found[at] ?? 'given');
}

function placeAt(words: readonly string[], at: number, inRow: boolean, inList: boolean): Place {
  const [before = '', after = ''] = [words[at - 1], words[at + 1]];
  if (after === ':' && words[at + 2] === ':') return 'given';
  if (before === '(' && words[at - 2] === 'cast' && after === 'as') return 'given';
  if (inRow && (before === '(' || before === ',') && (after === ')' || after === ',')) return 'given';
  if (inList && BEFORE_ITEM.has(before) && AFTER_ITEM.has(after)) return 'returned';
  let out = 1;
  while (words[at - out] === '(' && words[at + out] === ')') out++;
  return ARITHMETIC.has(words[at - out] ?? '') || ARITHMETIC.has(words[at + out] ?? '') ? 'term' : 'other';
}
