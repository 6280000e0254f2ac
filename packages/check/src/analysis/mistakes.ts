import { wordSet } from '@natty/core';
import type { Fault } from '../answer.ts';
import { fold, type Grammar, type Item, levelsOf } from './syntax/items.ts';
import { parseQuery } from './syntax/query.ts';
import { attempt } from './syntax/reader.ts';
import type { Tables } from './tables.ts';

const ASSIGNS = wordSet('set update declare exec execute');
const COMPARES = wordSet('where on having when from select returning output values if while');

/** Finds each `= null` and `<> null`, which no row passes. */
export function nullComparisons(statement: readonly Item[], { transact }: Grammar): Fault[] {
  return levelsOf(statement).flatMap((level) => {
    const faults: Fault[] = [];
    let [assigning, cases] = [false, 0];
    for (const [at, { word, offset }] of level.entries()) {
      if (level[at - 1]?.word === '.') continue;
      if (word === 'case') cases++;
      else if (word === 'end' && cases > 0) cases--;
      else if (cases === 0 && (ASSIGNS.has(word) || COMPARES.has(word)))
        assigning = ASSIGNS.has(word) || (word === 'select' && transact === true);
      if (!/^(==?|<>|!=)$/.test(word) || (word === '=' && assigning && cases === 0)) continue;
      const isLeft = level[at - 1]?.word === 'null' && !['is', 'not'].includes(level[at - 2]?.word ?? '');
      // `null || x` is not NULL where x is an array.
      const isRight = level[at + 1]?.word === 'null' && level[at + 2]?.word !== '||';
      if (!isLeft && !isRight) continue;
      const test = word.startsWith('=') ? 'is null' : 'is not null';
      faults.push({
        code: 'NULL_COMPARISON',
        message: `\`${word} null\` is never true. Write \`${test}\`.`,
        offset,
      });
    }
    return faults;
  });
}

/** Finds each INSERT that leaves out a column which nothing else would fill. */
export function omittedColumns(statement: readonly Item[], grammar: Grammar, tables: Tables): Fault[] {
  const query = attempt(() => parseQuery(statement, grammar));
  const inner =
    query?.is === 'with' ? query.tables.flatMap(({ items }) => omittedColumns(items, grammar, tables)) : [];
  const write = query?.is === 'with' ? query.body : query;
  if (write?.is !== 'insert' || !write.columns || write.lenient) return inner;
  const [table, given] = [tables.find(write.path), write.columns];
  if (table?.kind !== 'table' || table.triggered) return inner;
  // MySQL gives an enum its first value.
  const missing = table.columns
    .filter(
      (column) =>
        !column.nullable && column.default === null && !column.identity && !column.computed && !column.values,
    )
    .filter(({ name }) => !given.includes(fold(name, grammar)))
    .map(({ name }) => name);
  if (missing.length === 0) return inner;
  const which = missing.length > 1 ? 'which are NOT NULL and have' : 'which is NOT NULL and has';
  const message = `the INSERT into ${table.name} leaves out ${missing.join(', ')}, ${which} no default.`;
  return [...inner, { code: 'MISSING_COLUMN', message, offset: write.offset }];
}
