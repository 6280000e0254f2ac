import { wordSet } from '@natty/core';
import type { Command } from 'natty-sql/driver';
import type { Role } from '../values/parameter-types.ts';
import { writes } from './words.ts';

/** What the words between one pair of parentheses are, as far as they have been read. */
interface Level {
  clause: 'insert' | 'rows' | 'row' | 'set' | 'select' | 'insertSelect' | 'anyType' | 'source' | 'other';
}

const CLAUSES = wordSet('from where group having order limit offset fetch on when into for window');
const SET_OPERATORS = wordSet('union intersect except');
const ITEM_STARTS = wordSet('select distinct returning ( ,');
const ITEM_ENDS = new Set([...CLAUSES, ...SET_OPERATORS, 'returning', 'as', ',', ')', '']);
/** Functions that take arguments of any type. */
const ANY_TYPE = wordSet(
  'concat concat_ws format to_json to_jsonb json_build_object jsonb_build_object json_build_array ' +
    'jsonb_build_array unnest cardinality array_length array_to_string pg_typeof',
);

/** The role of each of a command's parameters. One of Natty's own gives none. */
export function rolesOf(command: Command): Role[] {
  const { words, order, verb } = command;
  const found: Role[] = [];
  const levels: Level[] = [];
  let marks = 0;
  let level: Level = { clause: 'other' };
  // There, a column takes its type from the other branch.
  const combines = words.some((word) => SET_OPERATORS.has(word));
  for (const [at, word] of words.entries()) {
    if (word === '?') {
      const index = order ? (order[marks++] as number) : marks++;
      const role = roleAt(words, at, level);
      const isBound = role === 'selected' && (combines || verb !== 'select');
      if (index >= 0) found[index] = merge(found[index], isBound ? 'operand' : role);
    } else if (word === '(' || word === '[') {
      levels.push(level);
      const anyType = ANY_TYPE.has(words[at - 1] as string);
      const isRow = level.clause === 'rows' || (level.clause === 'set' && isRowAssignment(words, at));
      if (words[at - 1] === 'unnest' && writes(command)) level = { clause: 'source' };
      else level = { clause: isRow ? 'row' : anyType ? 'anyType' : 'other' };
    } else if (word === ')' || word === ']') {
      level = levels.pop() ?? level;
    } else if (word !== 'from' || words[at - 1] !== 'distinct') {
      level.clause = clauseAfter(word, level.clause);
    }
  }
  return found;
}

/** A placeholder that is used twice has one type, which must be safe in both places. */
function merge(first: Role | undefined, second: Role): Role {
  if (first === undefined || first === second) return second;
  return first === 'stored' || second === 'stored' ? 'stored' : 'operand';
}

/** Whether this parenthesis opens the values of `set (a, b) = (…)`. */
function isRowAssignment(words: readonly string[], at: number): boolean {
  return words[at - 1] === '=' && words[at - 2] === ')';
}

function clauseAfter(word: string, clause: Level['clause']): Level['clause'] {
  if (word === 'insert' || word === 'set') return word;
  if (word === 'values') return clause === 'insert' ? 'rows' : 'other';
  if (word === 'select') return clause === 'insert' ? 'insertSelect' : 'select';
  if (word === 'returning') return 'select';
  return CLAUSES.has(word) && !(word === 'into' && clause === 'insert') ? 'other' : clause;
}

function roleAt(words: readonly string[], at: number, { clause }: Level): Role {
  const [before, opener, after = ''] = [words[at - 1] as string, words[at - 2], words[at + 1]];
  if ((after === ':' && words[at + 2] === ':') || (before === '(' && opener === 'cast' && after === 'as'))
    return 'stored';
  if (before === '(' && after === ')' && (opener === 'any' || opener === 'all')) return 'list';
  if (after === 'is' && words[at + (words[at + 2] === 'not' ? 3 : 2)] === 'null' && /^[(,a-z]/.test(before))
    return 'alone';
  if (!ITEM_ENDS.has(after)) return 'operand';
  if (clause === 'set') return before === '=' && /^["\]\w]/.test(opener ?? '') ? 'stored' : 'operand';
  if (!ITEM_STARTS.has(before)) return 'operand';
  if (clause === 'row' || clause === 'insertSelect') return 'stored';
  if (clause === 'source') return clause;
  return clause === 'select' ? 'selected' : clause === 'anyType' ? 'alone' : 'operand';
}
