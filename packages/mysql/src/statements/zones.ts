import { lex, type TimeZone, wordSet, ZonedDate } from '@natty/core';
import { type Command, unsupportedValue } from 'natty-sql/driver';
import { dialect } from '../dialect.ts';
import { dateIn, packsInstants } from '../values/instants.ts';
import type { Link } from '../wire/link.ts';
import { isOpaque } from './words.ts';

/**
 * A Date travels as a wall clock. A DATETIME takes that as it is, and a TIMESTAMP takes it in the session's zone.
 * So one clock serves both if the statement runs at the clock's own offset from UTC.
 */
export interface Timing {
  readonly offset: number;
  /** The Dates meet only TIMESTAMP columns, and are sent as the clocks of that offset, whatever their own. */
  readonly instants?: boolean;
}

const MINUTE = 60_000;
const BEFORE_TABLE = wordSet('from join straight_join into update insert replace ignore using');
const AFTER_TABLES = wordSet('select where set values value group having order limit');
/** SHOW obeys `sql_select_limit`, so it is asked for no more rows than are needed. */
const IS_TEMPORAL = "type like 'timestamp%' or type like 'date%'";

/** Whether both servers take it for a session's zone. */
function isUsable(offset: number): boolean {
  return offset % MINUTE === 0 && offset > -780 * MINUTE && offset <= 780 * MINUTE;
}

/** The offset at which the server's own clock functions agree with the factory's `timeZone`. */
export function presentOffset(home: TimeZone | undefined): number {
  const offset = home?.offsetAt(Date.now()) ?? 0;
  return isUsable(offset) ? offset : 0;
}

/** The timing for Dates with these offsets, if that is plain without a look at the tables. */
export function plainTiming(offsets: ReadonlySet<number>, present: number | undefined): Timing | undefined {
  const [first = 0] = offsets;
  return offsets.size === 1 && isUsable(first) && (present ?? first) === first
    ? { offset: first }
    : undefined;
}

/** The timing for a command whose Dates have these offsets. `present` is given under the factory's `timeZone`. */
export function timingFor(
  link: Link,
  command: Command,
  offsets: ReadonlySet<number>,
  present: number | undefined,
): Timing | Promise<Timing> {
  const [first = 0] = offsets;
  const shared = plainTiming(offsets, undefined);
  if (shared && (present ?? first) === first) return shared;
  if (shared && first === 0 && !command.values.some((value) => dateIn(value) instanceof ZonedDate))
    return shared;
  return typesMet(link, command).then((types) => {
    const offset = present ?? 0;
    if (!types.has('timestamp')) return { offset };
    if (!types.has('datetime') && !command.values.some(packsInstants)) return { offset, instants: true };
    if (shared) return shared;
    throw unsupportedValue(
      "under `timeZone`, this statement's Dates have no one offset from UTC that the server takes, and it cannot tell " +
        "those for a TIMESTAMP from those for a DATETIME. Split the statement, or use `timeZone: 'UTC'` for TIMESTAMP columns.",
    );
  });
}

/** The types of timestamp column that a Date of the command could meet. It errs towards more. */
async function typesMet(link: Link, command: Command): Promise<ReadonlySet<string>> {
  if (isOpaque(command)) return wordSet('timestamp datetime');
  const { tables, names, all } = namesIn(command);
  const types = new Set<string>();
  for (const table of tables) {
    // Unlike information_schema, it knows temporary tables. A name that is no table's is refused.
    const columns = await link
      .rows(`show columns from ${table} where ${IS_TEMPORAL}`)
      .catch((error: unknown) => {
        if (link.broken) throw error;
        return [];
      });
    for (const [name, declared] of columns) {
      const type = /^(timestamp|date)/.exec(String(declared))?.[0];
      if (type && (all || names.has(String(name).toLowerCase())))
        types.add(type === 'date' ? 'datetime' : type);
    }
  }
  return types;
}

/** What may be a table, and every name that is more than a bare column of the result. */
function namesIn({ text, verb }: Command): { tables: Set<string>; names: Set<string>; all: boolean } {
  const { directive: _, ...syntax } = dialect.syntax;
  const { tokens } = lex([text], syntax);
  const [tables, names] = [new Set<string>(), new Set<string>()];
  const listsTables = [false];
  let inResult = verb === 'select';
  let all = false;
  for (const [at, { kind, word, text: own }] of tokens.entries()) {
    const [before = '', next = ''] = [tokens[at - 1]?.word, tokens[at + 1]?.word];
    if (word === '(') listsTables.push(BEFORE_TABLE.has(before));
    else if (word === ')') listsTables.pop();
    else if (BEFORE_TABLE.has(word) || AFTER_TABLES.has(word))
      listsTables[listsTables.length - 1] = BEFORE_TABLE.has(word);
    inResult &&= word !== 'from';
    // Without a list of its columns, an INSERT fills them all, and `*` can pass them on under other names.
    all ||=
      (word === '*' && listsTables.length > 1 && next !== ')' && /^(select|distinct|[.,])$/.test(before)) ||
      ((verb === 'insert' || verb === 'replace') &&
        /^(values?|select|table)$/.test(word) &&
        listsTables.length === 1 &&
        before !== ')' &&
        before !== '=');
    if ((kind !== 'word' && word !== '"') || BEFORE_TABLE.has(word)) continue;
    if (BEFORE_TABLE.has(before) || ((before === ',' || before === '(') && listsTables.at(-1)))
      tables.add(next === '.' ? `${own}.${tokens[at + 2]?.text}` : own);
    const isBare =
      inResult && listsTables.length === 1 && /^(select|[.,])$/.test(before) && /^(from|,)$/.test(next);
    if (!isBare) names.add((kind === 'word' ? own : own.slice(1, -1).replaceAll('``', '`')).toLowerCase());
  }
  return { tables, names, all };
}
