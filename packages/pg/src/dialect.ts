import { invalidArgument, isTyped, limitOffset, quoteName } from '@natty/core';
import type { Dialect } from 'natty-sql';
import type { Directive, Value } from 'natty-sql/driver';
import { COPY_REFUSAL } from './errors.ts';
import { lists } from './values/lists.ts';
import { NAME_BYTES } from './values/parameters.ts';
import { cast, typeName } from './values/type-names.ts';

function directive(line: string, between: boolean): Directive | undefined {
  // The lines after it are data, which cannot be read as SQL.
  if (between && /^copy\s[^']*\sfrom\s+stdin\b/i.test(line)) return { kind: 'refuse', message: COPY_REFUSAL };
  const command = /^\\(\w+|\S?)/.exec(line)?.[0];
  if (command === undefined) return undefined;
  // pg_dump brackets its output with these, to keep psql from running commands in it. Natty runs none.
  if (command === '\\restrict' || command === '\\unrestrict') return { kind: 'ignore' };
  if (command === '\\.') return { kind: 'refuse', message: COPY_REFUSAL };
  return {
    kind: 'refuse',
    message: `${command} is a command of psql, not SQL. Remove it from the script, or run the script with psql.`,
  };
}

function placeholder(index: number, value: Value): string {
  const text = `$${index + 1}`;
  return isTyped(value) ? cast(text, typeName(value.type)) : text;
}

function quote(name: string): string {
  if (name.length * 3 <= NAME_BYTES || Buffer.byteLength(name) <= NAME_BYTES) return quoteName(name, '"');
  throw invalidArgument(
    `the identifier "${name.slice(0, 20)}…" is longer than ${NAME_BYTES} bytes, and PostgreSQL would cut it short.`,
  );
}

/** PostgreSQL's dialect, for `toSql`. */
export const dialect: Dialect = {
  name: 'PostgreSQL',
  syntax: {
    backslashes: 'prefixed',
    dollarQuotes: true,
    nestedComments: true,
    body: /^create (or replace )?(function|procedure) .* begin atomic(?! end$)/,
    directive,
  },
  placeholder,
  numbered: true,
  quote,
  booleans: ['false', 'true'],
  limits: { parameters: 65_535, insertRows: 1000 },
  lists,
  page: (limit, offset) => limitOffset(limit, offset),
  pageNeedsOrder: false,
};
