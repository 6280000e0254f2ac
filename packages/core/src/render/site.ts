import type { Dialect } from '../contract/dialect.ts';
import type { Command } from '../contract/driver.ts';
import { type Lexed, lex } from '../lexer/lexer.ts';

/** The command that a template becomes whenever its values are all plain, less those values. */
export interface Plan extends Pick<Command, 'text' | 'words' | 'order' | 'verb'> {
  /** Where each parameter comes from: an index into the template's values, or a name. Omitted if in order. */
  readonly sources: readonly (number | string)[] | undefined;
}

/** What is worked out once for a template in the source code and a dialect. */
export interface Site {
  readonly dialect: Dialect;
  readonly lexed: Lexed;
  plan: Plan | undefined;
  /** The same template in another dialect. */
  readonly next: Site | undefined;
}

// JavaScript gives a tag the same array on every call from one place.
const sites = new WeakMap<readonly string[], Site>();

/** How many dialects one template remembers, since a program may make new ones without end. */
const MAX_DIALECTS = 8;

/** A template is lexed on its first use in a dialect. */
export function siteOf(strings: readonly string[], dialect: Dialect): Site {
  const first = sites.get(strings);
  let count = 0;
  for (let site = first; site; site = site.next, count++) if (site.dialect === dialect) return site;
  const lexed = lex(strings, dialect.syntax);
  const site: Site = { dialect, lexed, plan: undefined, next: count < MAX_DIALECTS ? first : undefined };
  sites.set(strings, site);
  return site;
}
