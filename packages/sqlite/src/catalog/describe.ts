import type { Database } from 'better-sqlite3';
import { UsageError } from 'natty-sql';
import type { Command, Description } from 'natty-sql/driver';
import { toColumn } from '../values/columns.ts';
import { encode } from '../values/parameters.ts';

/** Compiles a command and binds its values, but takes no step of it. */
export function describe(database: Database, { text, words, values }: Command): Description {
  if (/^(explain (query plan )?)?pragma\b/.test(words.slice(0, 4).join(' ')))
    throw new UsageError('UNSUPPORTED', 'SQLite applies a pragma as soon as it reads one.');
  // Compiling trusts the schema that the connection last saw. Only a statement that runs looks for a newer one.
  database.prepare('select 1 from sqlite_schema where 0').all();
  const statement = database.prepare(text).bind(values.map((value) => encode(value)));
  return {
    parameters: values.map(() => undefined),
    columns: statement.reader ? statement.columns().map((column) => toColumn(column)) : undefined,
  };
}
