import { isTyped, limitOffset, quoteName } from '@natty/core';
import { type Dialect, sql } from 'natty-sql';
import { type Directive, isScalar, TAG, type Value } from 'natty-sql/driver';
import { packed } from './values/lists.ts';

function directive(line: string, between: boolean): Directive | undefined {
  const command = between && /^\.[a-z]+(?=\s|$)/.exec(line)?.[0];
  if (!command) return undefined;
  return {
    kind: 'refuse',
    message: `${command} is a command of the sqlite3 shell, not SQL. Remove it from the script.`,
  };
}

/**
 * A decimal is bound as text, which SQLite compares as a number only beside a numeric column. JSON is bound as text
 * too, which SQLite's JSON functions would take for a string.
 */
function placeholder(_index: number, value: Value): string {
  if (isScalar(value)) return '?';
  if (value[TAG] === 'json') return 'json(?)';
  return isTyped(value) && value.type.kind === 'decimal' ? 'cast(? as numeric)' : '?';
}

/** SQLite's dialect, for `toSql`. */
export const dialect: Dialect = {
  name: 'SQLite',
  syntax: { backticks: true, brackets: 'plain', body: /^create (temp |temporary )?trigger\b/, directive },
  placeholder,
  numbered: false,
  quote: (name) => quoteName(name, '"'),
  booleans: ['0', '1'],
  limits: { parameters: 32_766, insertRows: 100 },
  lists: {
    empty: ({ negated }) => (negated ? sql`not in ()` : sql`in ()`),
    inline: 1024,
    pad: true,
    packed,
    rows: 'values',
  },
  page: (limit, offset) => limitOffset(limit, offset, sql`-1`),
  pageNeedsOrder: false,
};
