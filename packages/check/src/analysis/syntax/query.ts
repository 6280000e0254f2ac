import { wordSet } from '@natty/core';
import { readClause, readOutput } from './expression.ts';
import { readFrom } from './from.ts';
import type { Grammar, Item } from './items.ts';
import { Reader, UNREADABLE } from './reader.ts';
import type { CommonTable, Expression, Grouping, Query, Select } from './tree.ts';
import { readRows, readWrite } from './write.ts';

const WRITES = wordSet('insert replace update delete');
const MODIFIER =
  /^(all|distinct|distinctrow|high_priority|straight_join|sql_\w+_(result|cache|rows)|sql_cache)$/;
const ORDER_WORDS = ['asc', 'desc', 'nulls', 'first', 'last'];
/** What may end a query without changing its columns. */
const TAIL = /^(limit|offset|fetch|option|lock|for (update|share|no|key|read))\b/;
const NOT_IN_TAIL = wordSet('union intersect except into json xml procedure ;');

/** Reads one whole statement that gives rows or writes them. */
export function parseQuery(items: readonly Item[], grammar: Grammar): Query {
  const start = items.findIndex(({ word }) => word !== ';');
  const reader = new Reader(items.slice(start, items.findLastIndex(({ word }) => word !== ';') + 1), grammar);
  const query = readQuery(reader);
  if (!reader.done) throw UNREADABLE;
  return query;
}

function readQuery(reader: Reader): Query {
  if (reader.take('with')) {
    const recursive = reader.take('recursive');
    return { is: 'with', recursive, tables: reader.list(readCommonTable), body: readQuery(reader) };
  }
  if (WRITES.has(reader.word())) return readWrite(reader);
  const body = readOperations(
    reader,
    reader.grammar.flat ? ['union', 'except', 'intersect'] : ['union', 'except'],
  );
  const order = reader.take('order', 'by') ? reader.list(() => readClause(reader, ORDER_WORDS)) : [];
  const tail = TAIL.test(`${reader.word()} ${reader.word(1)}`) ? reader.rest() : [];
  if (tail.some(({ word }) => NOT_IN_TAIL.has(word))) throw UNREADABLE;
  const limited = tail.length > 0 && !(tail.length === 2 && tail[0]?.word === 'limit' && isPositive(tail[1]));
  if (body.is === 'select')
    return { ...body, others: [...body.others, ...order], limited: limited || body.limited };
  return limited ? { is: 'limited', body } : body;
}

function isPositive(item: Item | undefined): boolean {
  return item?.kind === 'number' && Number(item.text) >= 1;
}

function readCommonTable(reader: Reader): CommonTable {
  const [name, names] = [reader.name(), reader.names()];
  reader.expect('as');
  while (reader.takeAny('not', 'materialized'));
  return { name, names, items: reader.next().items };
}

function readOperations(reader: Reader, words: readonly string[]): Query {
  const readPart = (): Query =>
    words.includes('intersect') ? readTerm(reader) : readOperations(reader, ['intersect']);
  let left = readPart();
  while (words.includes(reader.word())) {
    const is = reader.next().word as 'union' | 'intersect' | 'except';
    reader.takeAny('all', 'distinct');
    left = { is, left, right: readPart() };
  }
  return left;
}

function readTerm(reader: Reader): Query {
  if (reader.word() === '(') return reader.within(readQuery);
  if (reader.take('values')) return { is: 'values', rows: readRows(reader) };
  if (reader.take('table'))
    return { is: 'select', outputs: [{ star: [] }], from: readFrom(reader), others: [], limited: false };
  reader.expect('select');
  return readSelect(reader);
}

function readSelect(reader: Reader): Select {
  while (MODIFIER.test(reader.word())) reader.next();
  const others: Expression[] = [];
  const unread = ({ offset, items }: Item): unknown => others.push({ is: 'unread', offset, items });
  if (reader.take('on')) unread(reader.next());
  const limited = reader.grammar.transact === true && reader.take('top') && !isPositive(reader.next());
  if (reader.grammar.transact) while (reader.take('percent') || reader.take('with', 'ties'));
  const outputs = reader.list(readOutput);
  const from = reader.take('from') ? readFrom(reader) : undefined;
  const where = reader.take('where') ? readClause(reader) : undefined;
  const grouping = reader.take('group', 'by') ? readGrouping(reader) : undefined;
  const having = reader.take('having') ? readClause(reader) : undefined;
  if (reader.take('window')) reader.list(() => reader.name() && reader.take('as') && unread(reader.next()));
  return { is: 'select', outputs, from, where, grouping, having, others, limited };
}

function readGrouping(reader: Reader): Grouping {
  const { offset } = reader;
  if (reader.word() === 'all' || reader.word() === 'distinct') throw UNREADABLE;
  let rolled: Expression[] | undefined;
  const readKey = (from: Reader): Expression[] => {
    const isSet = from.take('grouping', 'sets') || (from.word(1) === '(' && from.takeAny('rollup', 'cube'));
    if (!isSet && !(from.word() === '(' && from.peek()?.items.length === 0))
      return [readClause(from, ORDER_WORDS)].flatMap((key) =>
        key.is === 'operator' && key.name === 'row' ? key.args : key,
      );
    const keys = from.within((inner) => (inner.done ? [] : inner.list(readKey).flat()));
    rolled = [...(rolled ?? []), ...keys];
    return [];
  };
  const plain = reader.list(readKey).flat();
  const rollsAll = reader.take('with', 'rollup') || reader.take('with', 'cube');
  return rollsAll ? { offset, plain: [], rolled: plain } : { offset, plain, rolled };
}
