import { withPlainRows } from '@natty/core';
import type { Queryable } from 'natty-sql';
import type { SchemaProcedure } from 'natty-sql/driver';
import type { Examiner } from '../answer.ts';
import { type Catalog, readRows } from './catalog.ts';
import type { Server } from './servers/server.ts';
import { suggest } from './suggest.ts';

/** Finds a routine as `call` does: by its exact name, or else in any letter case. */
export async function findRoutine(
  conn: Queryable,
  server: Server | undefined,
  catalog: Catalog,
  path: readonly string[],
): ReturnType<Examiner['routine']> {
  const [name = '', schema] = [path.at(-1), path.at(-2)];
  const isAlike = (a: string | null, b: string): boolean => a?.toLowerCase() === b.toLowerCase();
  const within = (all: readonly SchemaProcedure[]): SchemaProcedure[] =>
    (schema === undefined ? catalog.path : [schema]).flatMap((one) =>
      all.filter((routine) => isAlike(routine.schema, one)),
    );
  let reachable = path.length > 2 ? [] : [...new Set(within(catalog.procedures))];
  // The usual catalog may hold only the connection's own database.
  if (reachable.length === 0 && path.length === 2)
    reachable = within((await readRows(conn, path.slice(0, 1)))?.procedures ?? []);
  const exact = reachable.filter((routine) => routine.name === name);
  const overloads = exact.length > 0 ? exact : reachable.filter((routine) => isAlike(routine.name, name));
  if (overloads.length > 0) return { overloads };
  if (await server?.hasRoutine?.(withPlainRows(conn), path))
    return { overloads, skipped: 'the routine is not in the schema' };
  const suggestion = suggest(
    name,
    reachable.map((routine) => routine.name),
  );
  return suggestion === undefined ? { overloads } : { overloads, suggestion };
}
