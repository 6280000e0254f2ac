import { BoundedCache, Repeats } from '@natty/core';

/**
 * Keeps compiled statements. Neither driver lets one be finalized, so its native memory goes only with the garbage,
 * whose collector does not count it. One that is dropped at once goes in the next minor collection, while one that
 * has waited in a cache stays until a major one. So once the cache is full, a text must come twice to enter it.
 */
export class StatementCache<Statement> {
  readonly #kept: BoundedCache<string, Statement>;
  readonly #repeats: Repeats;
  readonly #capacity: number;
  #count = 0;

  constructor(capacity: number) {
    this.#kept = new BoundedCache(capacity);
    this.#repeats = new Repeats(capacity);
    this.#capacity = capacity;
  }

  get(text: string): Statement | undefined {
    return this.#kept.get(text);
  }

  /** Keeps a statement or not, and returns it. */
  offer(text: string, statement: Statement): Statement {
    const isWorthIt = this.#count++ < this.#capacity || this.#repeats.recurs(text);
    return isWorthIt ? this.#kept.set(text, statement) : statement;
  }
}
