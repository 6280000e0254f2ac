import { checkTokens } from './limits.ts';

/** Up to here, every word is kept as it comes. */
const SHORT = 1000;

/**
 * Collects the `words` of a statement that has no values. A long one is mostly repetition, which tells an adapter
 * nothing, so there each word is one string, all numbers are alike, and a row without a new word is left out.
 */
export class Words {
  readonly list: string[] = [];
  /** The index of each parenthesis that is open. */
  readonly #open: number[] = [];
  #known: Map<string, string> | undefined;
  #lastNew = -1;

  get depth(): number {
    return this.#open.length;
  }

  add(word: string): void {
    const { list } = this;
    const start = word === ')' ? (this.#open.pop() ?? -1) : -1;
    if (word === '(') this.#open.push(list.length);
    if (list.length < SHORT) list.push(word);
    else if (start > Math.max(SHORT, this.#lastNew) && list[start - 1] === ',' && list[start - 2] === ')')
      list.length = start - 1;
    else checkTokens(list.push(this.#shared(/^\d/.test(word) ? '0' : word)), 24);
  }

  #shared(word: string): string {
    this.#known ??= new Map();
    const known = this.#known.get(word);
    if (known !== undefined) return known;
    this.#known.set(word, word);
    this.#lastNew = this.list.length;
    return word;
  }
}
