import type { RawRow } from './generate.ts';
import type { Part } from './layout.ts';

/** Up to this many siblings are compared one by one, which is faster than building an index. */
const FEW = 8;

type Index<T> = Map<unknown, T | Index<T>>;

/** A raw cell as a key. Bytes are the only objects that adapters give as a rule. */
function keyOf(cell: unknown): unknown {
  // A Map takes -0 for 0.
  if (typeof cell !== 'object' || cell === null) return Object.is(cell, -0) ? '\0-0' : cell;
  return `\0${cell instanceof Uint8Array ? Buffer.from(cell).toString('latin1') : JSON.stringify(cell)}`;
}

/** Whether two rows have the same cells in one part. */
export function samePart(a: RawRow, b: RawRow, { start, end }: Part): boolean {
  for (let at = start; at < end; at++)
    if (!Object.is(a[at], b[at]) && !Object.is(keyOf(a[at]), keyOf(b[at]))) return false;
  return true;
}

/** The distinct parts under one parent, in the order of their first appearance. */
export class Siblings<T extends { readonly row: RawRow }> {
  readonly items: T[] = [];
  /** By the first cell. Only items that share it are told apart by the second, and so on. */
  #index: Index<T> | undefined;

  find(row: RawRow, part: Part): T | undefined {
    const { items } = this;
    const last = items.at(-1);
    if (last === undefined || samePart(last.row, row, part)) return last;
    if (!this.#index) return items.find((item) => samePart(item.row, row, part));
    let found: T | Index<T> | undefined = this.#index;
    for (let at = part.start; found instanceof Map; at++) found = found.get(keyOf(row[at]));
    return found && samePart(found.row, row, part) ? found : undefined;
  }

  add(item: T, part: Part): void {
    if (this.items.push(item) <= FEW) return;
    const added = this.#index ? [item] : this.items;
    this.#index ??= new Map();
    for (const each of added) insert(this.#index, each, part.start);
  }
}

function insert<T extends { readonly row: RawRow }>(index: Index<T>, item: T, at: number): void {
  const key = keyOf(item.row[at]);
  const rival = index.get(key);
  if (rival === undefined) {
    index.set(key, item);
    return;
  }
  const deeper: Index<T> = rival instanceof Map ? rival : new Map([[keyOf(rival.row[at + 1]), rival]]);
  index.set(key, deeper);
  insert(deeper, item, at + 1);
}
