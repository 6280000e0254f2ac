import { columnList, insertOf, onConflict, singly, type TableWriter, type Target } from '@natty/core';
import { sql } from 'natty-sql';

/** SQLite promises no order for RETURNING, so each row has a statement of its own. */
export function writer(target: Target): TableWriter {
  return {
    async insert(rows, returning) {
      const inserts = singly(rows).map(
        (row) => sql`${insertOf(target.table, row)} returning ${columnList(returning)}`,
      );
      return { sets: (await target.runEach(inserts)).flatMap(({ sets }) => sets) };
    },
    upsert: onConflict(target),
  };
}
