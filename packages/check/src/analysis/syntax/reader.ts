import { wordSet } from '@natty/core';
import { type Grammar, type Item, isName } from './items.ts';

/** Thrown at SQL that the analysis does not know. Whatever depends on that SQL is then undecided. */
export const UNREADABLE: Error = new Error('the analysis cannot read this SQL');

/** Gives `undefined` where `read` meets SQL that it does not know. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error !== UNREADABLE) throw error;
    return undefined;
  }
}

export const JOIN_WORDS: ReadonlySet<string> = wordSet(
  'join inner left right full cross outer natural straight_join',
);
const ENDINGS = wordSet(
  ', ; from where group having window order limit offset fetch for lock option union intersect except into ' +
    'returning on using with',
);
const RESERVED = wordSet(
  'select insert update delete set values as and or xor not is in between when then else distinct all ' +
    'pivot unpivot tablesample partition use force ignore indexed',
);

/** A cursor over one level of items. */
export class Reader {
  readonly grammar: Grammar;
  readonly items: readonly Item[];
  at = 0;

  constructor(items: readonly Item[], grammar: Grammar) {
    this.items = items;
    this.grammar = grammar;
  }

  get done(): boolean {
    return this.at >= this.items.length;
  }

  get offset(): number {
    return this.peek()?.offset ?? 0;
  }

  /** Whether an expression cannot go on here. */
  get atEnding(): boolean {
    const word = this.word();
    if (word === 'left' || word === 'right') return this.word(1) !== '(';
    if (word === 'output') return this.grammar.transact === true;
    return this.done || ENDINGS.has(word) || JOIN_WORDS.has(word);
  }

  /** Whether the next item can be the name of a column, or an alias without AS. */
  get atName(): boolean {
    return isName(this.peek()) && !this.atEnding && !RESERVED.has(this.word());
  }

  peek(ahead = 0): Item | undefined {
    return this.items[this.at + ahead];
  }

  word(ahead = 0): string {
    return this.peek(ahead)?.word ?? '';
  }

  next(): Item {
    const item = this.items[this.at++];
    if (!item) throw UNREADABLE;
    return item;
  }

  /** Passes these words, if they all come next. */
  take(...words: string[]): boolean {
    const found = words.every((word, ahead) => this.word(ahead) === word);
    if (found) this.at += words.length;
    return found;
  }

  /** Passes one of these words, and gives it. */
  takeAny(...words: string[]): string | undefined {
    return words.includes(this.word()) ? this.next().word : undefined;
  }

  expect(...words: string[]): void {
    if (!this.take(...words)) throw UNREADABLE;
  }

  /** Reads all that is within the next brackets. */
  within<T>(read: (inner: Reader) => T): T {
    const { kind, items } = this.next();
    if (kind !== 'group') throw UNREADABLE;
    const inner = new Reader(items, this.grammar);
    const result = read(inner);
    if (!inner.done) throw UNREADABLE;
    return result;
  }

  list<T>(read: (reader: Reader) => T): T[] {
    const found = [read(this)];
    while (this.take(',')) found.push(read(this));
    return found;
  }

  name(): string {
    const item = this.next();
    if (item.kind === 'string') return item.text.toLowerCase();
    if (!isName(item)) throw UNREADABLE;
    return item.text;
  }

  /** A name with its qualifiers. */
  path(): string[] {
    const path = [this.name()];
    while (this.word() === '.' && isName(this.peek(1)) && this.take('.')) path.push(this.name());
    return path;
  }

  /** The names in the next brackets, if brackets come next. */
  names(): string[] | undefined {
    return this.word() === '(' ? this.within((inner) => inner.list(() => inner.name())) : undefined;
  }

  alias(): string | undefined {
    return this.take('as') || this.atName ? this.name() : undefined;
  }

  /** Passes to the end of an expression without understanding it. */
  skip(): readonly Item[] {
    const start = this.at;
    while (
      !this.done &&
      (!this.atEnding || ['.', 'as', 'distinct', 'within', 'value'].includes(this.#last(start)))
    )
      this.at++;
    if (this.at === start) throw UNREADABLE;
    return this.items.slice(start, this.at);
  }

  rest(): readonly Item[] {
    const rest = this.items.slice(this.at);
    this.at = this.items.length;
    return rest;
  }

  /** The word before, which can make a keyword part of an expression: `t.order`, `next value for`. */
  #last(start: number): string {
    const word = this.at > start ? this.word(-1) : '';
    return word === 'value' && this.word(-2) !== 'next' ? '' : word;
  }
}

/** Whether these items are a query, and not an expression or a join that starts with one. */
export function isQuery(items: readonly Item[]): boolean {
  const [first, second] = items;
  if (first?.word !== '(') return ['select', 'with', 'values', 'table'].includes(first?.word ?? '');
  const goesOn = !second || ['union', 'intersect', 'except', 'order', 'limit'].includes(second.word);
  return goesOn && isQuery(first.items);
}
