import { wordSet } from '@natty/core';
import type { Command } from 'natty-sql/driver';

/**
 * Where a parameter's value goes, which the server does not tell:
 * - `stored`: straight into a column or a routine's argument
 * - `tested`: into WHERE, ON or HAVING
 * - `computed`: into an expression of a write
 * - `counted`: into LIMIT or a window's frame, where the grammar takes nothing but a bare `?`
 * - `shown`: anywhere else, and so perhaps into a result, where its type decides the JavaScript type
 */
export type Place = 'stored' | 'tested' | 'computed' | 'counted' | 'shown';

export interface Role {
  readonly place: Place;
  /** The word before it. */
  readonly before: string;
  /** The function whose argument it is in, or the empty string. */
  readonly within: string;
  /** It is in a VALUES that stands for a table, and is not an INSERT's own. */
  readonly inTable: boolean;
  /** It stands beside an arithmetic operator. */
  readonly isOperand: boolean;
}

/** The role of each parameter in Natty's own statements, which have no words. */
export const STORED: Role = { place: 'stored', before: '', within: '', inTable: false, isOperand: false };

const COUNTED: Role = { ...STORED, place: 'counted' };

export const WRITES: ReadonlySet<string> = wordSet('insert replace update delete');
const ARITHMETIC = wordSet('+ - * / % div mod & | ^ ~');
const NO_FUNCTION = wordSet('in where on having and or not between row values value');
const AFTER_ASSIGNMENT = wordSet(', where order limit returning');

const known = new WeakMap<readonly string[], readonly Role[]>();

/** One for each `?` in the command's words. */
export function rolesOf({ words, verb }: Command): readonly Role[] {
  let roles = known.get(words);
  if (!roles) {
    roles = findRoles(words, verb);
    known.set(words, roles);
  }
  return roles;
}

function findRoles(words: readonly string[], verb: string): Role[] {
  const roles: Role[] = [];
  const usual: Place = WRITES.has(verb) || verb === 'call' ? 'computed' : 'shown';
  const outer: (typeof level)[] = [];
  let level = { place: usual as Place, within: '', inTable: false };
  let clause = verb;
  for (const [at, word] of words.entries()) {
    const [before = '', next = ','] = [words[at - 1], words[at + 1]];
    if (word === '?') {
      if (next === 'preceding' || next === 'following') {
        roles.push(COUNTED);
        continue;
      }
      const isWhole = (before === '(' || before === ',') && (next === ',' || next === ')');
      const isStored =
        usual === 'computed' &&
        (clause === 'set'
          ? outer.length === 0 && before === '=' && AFTER_ASSIGNMENT.has(next)
          : (clause === 'values' || clause === 'call') && outer.length === 1 && isWhole);
      roles.push(
        isStored ? STORED : { ...level, before, isOperand: ARITHMETIC.has(before) || ARITHMETIC.has(next) },
      );
    } else if (word === '(') {
      outer.push(level);
      level = { ...level, within: /^\w/.test(before) && !NO_FUNCTION.has(before) ? before : '' };
    } else if (word === ')') {
      level = outer.pop() ?? level;
    } else if (before !== '.') {
      const place = placeAfter(word, usual, outer.at(-1)?.place);
      const isOwn = outer.length === 0 && clause === verb && WRITES.has(verb) && /^values?$/.test(word);
      if (place) level = { place, within: '', inTable: false };
      else if (word === 'values' && !isOwn && clause !== 'set') level = { ...level, inTable: true };
      if (isOwn) clause = 'values';
      else if (place && outer.length === 0) clause = word === 'duplicate' ? 'set' : word;
    }
  }
  return roles;
}

/** The place that a clause's first word opens. A subquery's columns go where the subquery does. */
function placeAfter(word: string, usual: Place, outer: Place | undefined): Place | undefined {
  if (word === 'where' || word === 'on' || word === 'having') return 'tested';
  if (word === 'limit') return 'counted';
  if (word === 'returning') return 'shown';
  if (word === 'select' || word === 'join') return outer ?? usual;
  return ['set', 'duplicate', 'group', 'order', 'window'].includes(word) ? usual : undefined;
}
