// A parameter gives the answer that its literal would. Where the literal is refused and the bare driver
// takes the value, Natty takes it too.
import { inspect } from 'node:util';
import { type Fragment, NattyError, sql } from 'natty-sql';
import { test } from 'vitest';
import { eachDatabase } from '../../support/databases.ts';
import { POSITIONS, SAMPLES } from './positions.ts';
import { exceptionsFor, expectOnlyListed, subjectOf } from './subjects.ts';

/** `1.5` is a decimal as a literal and a number as a parameter, so only digits count. `'007'` stays text. */
function canonical(cell: unknown): string {
  if (cell instanceof Buffer) return `bytes ${cell.toString('hex')}`;
  if (typeof cell === 'object') return inspect(cell);
  return /^-?(0|[1-9]\d*)\.\d+$/.test(String(cell)) ? String(cell).replace(/\.?0+$/, '') : String(cell);
}

eachDatabase((db) => {
  const open = subjectOf(db);
  const conn = db.conn.with({ bigint: 'bigint' });

  test('each kind of value, in each position, answers as its literal does', async ({ annotate }) => {
    const subject = await open();
    const failures = new Map<string, string>();
    let count = 0;
    for (const [neighbour, [type, held]] of Object.entries(subject.neighbours)) {
      const t = await db.table(`id int, c ${type}, n ${type}`);
      const fill = sql.unsafe(`insert into ${t.name} (id, c) values (1, ${held})`);
      const reset = () => conn.execute`delete from ${t}; ${fill}`;
      await reset();

      for (const [place, position] of Object.entries({ ...POSITIONS, ...subject.positions })) {
        if (!position || (!position.beside && neighbour !== 'integer')) continue;
        /** The rows, or the error. */
        const answer = async (statement: Fragment) => {
          try {
            let rows = await conn.query(statement);
            if (position.writes && rows.length === 0) rows = await conn.query`select n from ${t} order by id`;
            if (position.writes) await reset();
            return rows.map((row) => Object.values(row).map(canonical).join()).join(';');
          } catch (error) {
            if (!(error instanceof NattyError) || error.code.startsWith('CONNECTION')) throw error;
            if (position.writes && error.code !== 'DATABASE_ERROR') await reset();
            return error;
          }
        };
        const driverTakes = async (statement: Fragment) => {
          const { text, values } = statement.toSql(conn.dialect);
          const [{ status }] = await Promise.allSettled([subject.bare(text, values)]);
          if (position.writes && status === 'fulfilled') await reset();
          return status === 'fulfilled';
        };

        for (const [kind, value] of Object.entries(SAMPLES)) {
          if (position.takes?.(value) === false) continue;
          count++;
          const name = `${kind} in ${place}${position.beside ? ` beside ${neighbour}` : ''}`;
          const bound = position.statement(sql`${value}`, t);
          const expected = await answer(position.statement(sql.unsafe(subject.literal(value)), t));
          const given = await answer(bound);
          const shown = given instanceof Error ? given.message : given;
          if (typeof expected === 'string') {
            if (given !== expected)
              failures.set(name, `the literal gives ${expected}, the parameter ${shown}`);
          } else if (
            given instanceof Error &&
            expected.code === 'DATABASE_ERROR' &&
            (await driverTakes(bound))
          ) {
            failures.set(name, `the driver takes it, and Natty says ${shown}`);
          }
        }
      }
    }
    const listed = exceptionsFor(2, subject);
    expectOnlyListed(failures, listed);
    await annotate(
      `${subject.server}: ${count} cases, ${failures.size} of them under ${listed.length} exceptions`,
    );
  }, 300_000);
});
