import { BoundedCache } from '@natty/core';

/**
 * Keeps compiled statements. Neither driver lets one be finalized, so its native memory goes only with the garbage,
 * whose collector does not count it. One that is dropped at once goes in the next minor collection, while one that
 * has waited in a cache stays until a major one. So once the cache is full, a text must come twice to enter it.
 */
export class StatementCache<Statement> {
  readonly #kept: BoundedCache<string, Statement>;
  /** The texts that were turned away lately. */
  readonly #refused = new Set<string>();
  readonly #capacity: number;
  #count = 0;

  constructor(capacity: number) {
    this.#kept = new BoundedCache(capacity);
    this.#capacity = capacity;
  }

  get(text: string): Statement | undefined {
    return this.#kept.get(text);
  }

  /** Keeps a statement or not, and returns it. */
  offer(text: string, statement: Statement): Statement {
    if (this.#count++ < this.#capacity || this.#refused.delete(text)) return this.#kept.set(text, statement);
    if (this.#refused.size >= this.#capacity) this.#refused.clear();
    this.#refused.add(text);
    return statement;
  }
}
