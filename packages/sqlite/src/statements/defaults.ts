import { lex } from '@natty/core';
import type { Command } from 'natty-sql/driver';
import { dialect } from '../dialect.ts';
import { ask, type Handle } from '../wire/handle.ts';

const DEFAULT_OF = 'select dflt_value from pragma_table_xinfo(?, ?) where name = ? collate nocase';

/** After DEFAULT, SQLite takes a bare or quoted name for a string. */
const NAME =
  /^(?!(?:null|true|false|current_(?:date|time|timestamp))$)(?:[a-z_\x80-\uffff][\w$\x80-\uffff]*|"(?:[^"]|"")*"|\[[^\]]*\]|`[^`]*`)$/i;

function unquote(name: string): string {
  const quote = name.at(-1) as string;
  return /^["'`[]/.test(name) ? name.slice(1, -1).replaceAll(quote + quote, quote) : name;
}

/** SQLite has no DEFAULT among an INSERT's VALUES, so each is replaced by its column's own expression. */
export function withDefaults(database: Handle, command: Command): Command {
  const { verb, words } = command;
  if ((verb !== 'insert' && verb !== 'replace') || !words.includes('default')) return command;
  const { tokens, tail } = lex([command.text], dialect.syntax);
  const texts = tokens.map(({ text }) => text);
  const find = (word: string, from: number): number =>
    tokens.findIndex((token, at) => at >= from && token.word === word);
  const into = find('into', 0);
  const [open, values] = [find('(', into), find('values', into)];
  if (open < 0 || open > values) return command;
  const [schema, table] =
    texts[into + 2] === '.' ? [texts[into + 1], texts[into + 3]] : [undefined, texts[into + 1]];
  const names = texts.slice(open + 1, values - 1).filter((text) => text !== ',');

  const defaults = names.map((name) => {
    const [[stated] = []] = ask<[string | null]>(
      database,
      DEFAULT_OF,
      unquote(table as string),
      schema ? unquote(schema) : null,
      unquote(name),
    );
    return stated && NAME.test(stated)
      ? `'${unquote(stated).replaceAll("'", "''")}'`
      : `(${stated ?? 'null'}\n)`;
  });
  for (
    let at = values + 1, depth = 0, column = 0;
    at < tokens.length && (depth > 0 || '(,'.includes(texts[at] as string));
    at++
  ) {
    const word = tokens[at]?.word;
    if (word === '(' && ++depth === 1) column = 0;
    else if (word === ')') depth--;
    else if (word === ',' && depth === 1) column++;
    else if (word === 'default' && depth === 1) texts[at] = defaults[column] ?? 'null';
  }
  const text = tokens.map(({ lead }, at) => lead + texts[at]).join('') + tail;
  return { ...command, text, words: lex([text], dialect.syntax).tokens.map(({ word }) => word) };
}
