import { wordSet } from '@natty/core';
import { STARTS } from './words.ts';

/** Where a parameter stands. */
export interface Place {
  /** Its index among the words. */
  readonly at: number;
  /** The two words before it, the nearest first, and the one after it. */
  readonly before: readonly [string, string];
  readonly after: string;
  /** The word before the parentheses that it is a whole item of: a function's name, say. */
  readonly within: string | undefined;
  /** The keyword of the clause outside all parentheses. */
  readonly clause: string;
  /** It is stored, cast or returned as it is, and so meets no value of another type. */
  readonly isAlone: boolean;
}

const CLAUSES = wordSet('values from where on having by when output option');
const BEFORE_COLUMN = wordSet('select distinct all ,');
const AFTER_VALUE = wordSet(', ; from where output option when');
const SET_OPERATORS = wordSet('union except intersect');
const CASTS = wordSet('cast try_cast convert try_convert');

const known = new WeakMap<readonly string[], readonly Place[]>();

/** One for each `?` in the words. */
export function placesOf(words: readonly string[]): readonly Place[] {
  let places = known.get(words);
  if (places === undefined) {
    places = read(words);
    known.set(words, places);
  }
  return places;
}

function read(words: readonly string[]): Place[] {
  const places: Place[] = [];
  const openers: string[] = [];
  const combines = words.some((word) => SET_OPERATORS.has(word));
  let clause = '';
  let cases = 0;
  for (const [at, word] of words.entries()) {
    const [previous = '', after = ';'] = [words[at - 1], words[at + 1]];
    if (word === '(') openers.push(previous);
    else if (word === ')') openers.pop();
    else if (word === 'case') cases++;
    else if (word === 'end' && cases > 0) cases--;
    else if (openers.length + cases === 0 && (CLAUSES.has(word) || STARTS.has(word))) clause = word;
    if (word !== '?') continue;
    const isItem = (previous === '(' || previous === ',') && [',', ')', 'as'].includes(after);
    const within = isItem ? openers.at(-1) : undefined;
    const isAlone =
      openers.length > 0
        ? within !== undefined && (CASTS.has(within) || (openers.length === 1 && clause === 'values'))
        : cases === 0 && standsAlone(clause, previous, after, combines);
    places.push({ at, before: [previous, words[at - 2] ?? ''], after, within, clause, isAlone });
  }
  return places;
}

function standsAlone(clause: string, before: string, after: string, combines: boolean): boolean {
  if (clause === 'select') return !combines && BEFORE_COLUMN.has(before) && !/^([+-]|at)$/.test(after);
  if (clause === 'set') return before === '=' && (AFTER_VALUE.has(after) || STARTS.has(after));
  return clause === 'exec' || clause === 'execute';
}
