import { sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { CORPUS, shopSchema } from './corpus.ts';
import { eachServer, lettersOf, ownDatabase } from './support.ts';

eachServer((db) => {
  const own = ownDatabase(db, shopSchema(db));
  const isFor = (only: string): boolean =>
    only.includes(db.adapter) || (only.includes('returning') && db.adapter === 'mysql' && db.can.returning);

  test('at least 95% of the columns of ordinary queries are decided, and none wrongly', async () => {
    const [wrong, undecided]: [string[], string[]] = [[], []];
    let [queries, columns, right, typed] = [0, 0, 0, 0];
    for (const [text, label, only = db.adapter] of CORPUS) {
      if (!isFor(only)) continue;
      const answer = await own.examine(sql.unsafe(text).bind({ id: 1, text: 'a', ids: [1, 2] }));
      if (answer.skipped && db.adapter === 'mssql') continue;
      const found = lettersOf(answer);
      const agrees = [...label].every((letter, at) => found[at] === letter || found[at] === '?');
      if (!agrees || found.length !== label.length || answer.faults.length > 0)
        wrong.push(`${found}: ${text}`);
      else if (found !== label) undecided.push(`${found}: ${text}`);
      queries++;
      columns += label.length;
      right += [...label].filter((letter, at) => found[at] === letter).length;
      typed += answer.columns?.filter(({ kinds }) => kinds.length > 0).length ?? 0;
    }
    if (process.env.NATTY_CHECK_QUERIES) console.log(db.name, { queries, columns, right, typed, undecided });
    expect(wrong).toEqual([]);
    expect(queries).toBeGreaterThan(50);
    expect(right / columns, undecided.join('\n')).toBeGreaterThanOrEqual(0.95);
    expect(typed / columns).toBeGreaterThanOrEqual(0.95);
  });
});
