import type { Column, Cursor, ResultSet } from '../contract/driver.ts';
import type { Shape } from '../statement/shape.ts';
import type { Reading } from './convert.ts';
import type { RawRow } from './generate.ts';
import { sameObject } from './read-rows.ts';

/** Cuts a stream's chunks anew, so that none ends within a nested object. */
export function wholeObjects(
  source: Pick<Cursor, 'read'>,
  reading: Reading,
  shape: Shape,
): Pick<Cursor, 'read'> {
  let held: { columns: readonly Column[]; rows: RawRow[] } | undefined;
  let ended = false;
  const read = async (): Promise<ResultSet | undefined> => {
    while (!ended) {
      const set = await source.read();
      ended = set === undefined;
      if (!set) return held;
      held ??= { columns: set.columns, rows: [] };
      const { columns, rows } = held;
      const same = sameObject(columns, reading, shape);
      let lastStart = 0;
      for (const row of set.rows) {
        if (rows.length > 0 && !same(row, rows.at(-1) as RawRow)) lastStart = rows.length;
        rows.push(row);
      }
      if (lastStart > 0) return { columns, rows: rows.splice(0, lastStart) };
    }
    return undefined;
  };
  return { read };
}
