import type { ResultSet } from '../contract/driver.ts';
import { ResultError } from '../contract/errors.ts';
import type { SqlText } from '../contract/sql-text.ts';
import type { Rows, Target } from '../contract/writes.ts';
import { sql } from '../tag/sql.ts';
import { columnList, equalities, singly } from './write-sql.ts';

/** The server compares each row that it finds with each key, so they are asked for this many at a time. */
const KEYS_AT_ONCE = 100;

/** The `returning` columns of the rows with these keys, as a set for each. The server says which key each row has. */
export async function readBack(
  { table, run }: Target,
  keys: Rows,
  returning: readonly string[],
  latest: SqlText = sql``,
): Promise<ResultSet[]> {
  const tests = singly(keys).map((key) => sql`(${equalities(key, sql` and `)})`);
  const found: ResultSet[] = [];
  // A row that two keys match, as a collation can make it, answers for the first. The other is asked for again.
  for (let left = [...tests.keys()]; left.length > 0; ) {
    const asked = left.slice(0, KEYS_AT_ONCE);
    const cases = asked.map((index, at) => sql`when ${tests[index]} then ${sql.literal(at)}`);
    const wanted = sql.join(
      asked.map((index) => tests[index]),
      sql` or `,
    );
    const [set] = (
      await run(
        sql`select ${columnList(returning)}, case ${sql.join(cases, sql` `)} end as natty_at from ${table} where ${wanted} ${latest}`,
      )
    ).sets;
    if (!set?.rows.length) throw notReturned();
    const columns = set.columns.slice(0, -1);
    for (const row of set.rows) {
      const index = asked[Number(row.at(-1))] as number;
      if (found[index]) throw ambiguous();
      found[index] = { columns, rows: [row.slice(0, -1)] };
    }
    left = left.filter((index) => !found[index]);
  }
  return found;
}

/** MySQL compares a number with a column of text as numbers, so that 7 finds '7' and '7x'. */
function ambiguous(): ResultError {
  return new ResultError(
    'INVALID_ROW',
    "`returning` found several rows for one key, so nothing was written. The key must be unique, and of its column's type.",
  );
}

export function notReturned(): ResultError {
  return new ResultError(
    'INVALID_ROW',
    '`returning` found no row for some of the input, so nothing was written. A trigger or a rule may have skipped or moved it, or the server rounded its key.',
  );
}
