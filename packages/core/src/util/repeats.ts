/** Tells texts that come again from those that come once, which are not worth a place in a cache that is full. */
export class Repeats {
  readonly #once = new Set<string>();
  readonly #capacity: number;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** Notes a text, and gives whether it has come lately. */
  recurs(text: string): boolean {
    if (this.#once.delete(text)) return true;
    if (this.#once.size >= this.#capacity) this.#once.clear();
    this.#once.add(text);
    return false;
  }
}
