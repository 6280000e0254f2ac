import { BoundedCache } from '@natty/core';
import { errnoOf } from '../errors.ts';
import type { Link } from '../wire/link.ts';
import { piecesOf, type Request } from './request.ts';
import { isOpaque } from './words.ts';

export const MIXED_COLLATIONS: ReadonlySet<unknown> = new Set([1267, 1270, 1271]);
const EXPLAIN = /^\s*(explain|describe|desc|analyze)\s+((extended|partitions|format\s*=\s*\w+)\s+)?/i;

/**
 * The texts that are to run under the collation that mysql2 logs in with. A view made through mysql2 keeps that one
 * for its literals, and no literal of another compares with them.
 */
export class Collations {
  readonly #link: Link;
  #texts: BoundedCache<string, true> | undefined;

  constructor(link: Link) {
    this.#link = link;
  }

  has(text: string): boolean {
    return this.#texts?.get(text) === true;
  }

  clear(): void {
    this.#texts = undefined;
  }

  /**
   * Adds the text of a request that has failed for a mix of collations, if none of it ran. A trigger or a function
   * gives the same error midway, after writes that may stay. Preparing looks into neither and runs nothing, so
   * a mix that it finds is the statement's own, which stops the statement before it starts.
   */
  async adopts(request: Request): Promise<boolean> {
    const { command } = request;
    if (isOpaque(command) || this.has(command.text)) return false;
    const link = this.#link;
    const isRefused = await link
      .prepare(link.channel, link.mariadb ? forMariadb(request) : request.text)
      .then(
        (prepared) => void link.close(link.channel, prepared),
        (error: unknown) => MIXED_COLLATIONS.has(errnoOf(error)),
      );
    if (!isRefused) return false;
    this.#texts ??= new BoundedCache(500);
    this.#texts.set(command.text, true);
    return true;
  }
}

/**
 * The text in a form whose collations MariaDB checks as it prepares. It does not look into an EXPLAIN then, and a
 * parameter has no collation until it has a value. With a string, it gets that of any literal.
 */
function forMariadb({ text, values }: Request): string {
  return piecesOf(text.replace(EXPLAIN, ''))
    .map((piece, at) => (at === 0 ? piece : (typeof values[at - 1] === 'string' ? "''" : '?') + piece))
    .join('');
}
