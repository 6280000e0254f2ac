import { columnList, insertOf, onConflict, type TableWriter, type Target } from '@natty/core';
import { sql } from 'natty-sql';
import { packerFor } from './bulk.ts';

/** The server inserts a list of VALUES in order, and returns each row as it goes. */
export function writer(target: Target): TableWriter {
  return {
    insert: (rows, returning) =>
      target.run(sql`${insertOf(target.table, rows)} returning ${columnList(returning)}`),
    upsert: onConflict(target),
    bulk: (columns) => packerFor(target, columns),
  };
}
