import { inspect } from 'node:util';
import type { Rows } from '../contract/writes.ts';
import { DEFAULT, helperOf } from '../statement/node.ts';
import { plainValue } from '../values/plain.ts';
import { hasValues, project } from './write-sql.ts';
/**
 * Cuts rows where their properties change and where a key comes again. What becomes of a row, and what it
 * returns, then depends on no neighbour.
 */
export function upsertRuns({ columns, cells }: Rows, key: readonly string[]): Rows[] {
  const runs: { columns: readonly string[]; cells: (readonly unknown[])[] }[] = [];
  const seen = new Set<string>();
  let form: string | undefined;
  for (const row of cells) {
    const given = columns.filter((_, at) => row[at] !== DEFAULT);
    const own = project({ columns, cells: [row] }, given.length > 0 ? given : columns);
    const isKeyed = hasValues(own, key);
    const ownForm = JSON.stringify([given, isKeyed]);
    const identity = String(project(own, key).cells[0]?.map(textOf));
    if (ownForm !== form || (isKeyed && seen.has(identity))) {
      runs.push({ columns: own.columns, cells: [] });
      seen.clear();
    }
    form = ownForm;
    seen.add(identity);
    runs.at(-1)?.cells.push(...own.cells);
  }
  return runs;
}

function textOf(cell: unknown): string {
  const helper = helperOf(cell);
  return helper?.kind === 'checked' ? inspect(plainValue(helper.value)) : inspect(cell);
}
