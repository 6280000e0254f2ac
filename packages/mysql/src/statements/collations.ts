import { BoundedCache } from '@natty/core';
import { errnoOf } from '../errors.ts';
import type { Link } from '../wire/link.ts';
import { piecesOf, type Request } from './request.ts';
import { isOpaque } from './words.ts';

export const MIXED_COLLATIONS: ReadonlySet<unknown> = new Set([1267, 1270, 1271]);
const NOTE_SETTINGS =
  "show session variables where variable_name in ('max_error_count', 'note_verbosity', 'sql_notes')";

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
   * Adds the text of a request that has failed for a mix of collations, if that mix is surely the statement's own,
   * which stops it before it starts. A trigger or a function gives the same error midway, after writes that may stay.
   */
  async adopts(request: Request, error: unknown): Promise<boolean> {
    const [link, { command }] = [this.#link, request];
    if (isOpaque(command) || this.has(command.text)) return false;
    // The warnings are read first, since preparing clears them.
    const isOwn =
      (link.mariadb && (await namesNoRoutine(link, error))) || (await failsToPrepare(link, request));
    if (!isOwn) return false;
    this.#texts ??= new BoundedCache(500);
    this.#texts.set(command.text, true);
    return true;
  }
}

/** Preparing runs nothing, and looks into no routine. On MariaDB it skips some clauses of a write too. */
function failsToPrepare(link: Link, request: Request): Promise<boolean> {
  return link.prepare(link.channel, link.mariadb ? withEmptyStrings(request) : request.text).then(
    (prepared) => {
      link.close(link.channel, prepared);
      return false;
    },
    (error: unknown) => MIXED_COLLATIONS.has(errnoOf(error)),
  );
}

/** MariaDB's parameter has no collation until it has a value. With a string, it gets that of any literal. */
function withEmptyStrings({ text, values }: Request): string {
  return piecesOf(text)
    .map((piece, at) => (at === 0 ? piece : (typeof values[at - 1] === 'string' ? "''" : '?') + piece))
    .join('');
}

/** MariaDB follows an error in a trigger or a routine with a note of its line, if the session keeps notes. */
async function namesNoRoutine(link: Link, error: unknown): Promise<boolean> {
  const rows = (text: string): Promise<string[][]> =>
    link.rows(text).then(
      (found) => found.map((row) => row.map(String)),
      () => [],
    );
  const conditions = await rows('show warnings');
  if (conditions.at(-1)?.[2] !== ((error as Error).cause as Error).message) return false;
  const kept = Object.fromEntries(await rows(NOTE_SETTINGS));
  return (
    kept.sql_notes === 'ON' && kept.note_verbosity !== '' && Number(kept.max_error_count) > conditions.length
  );
}
