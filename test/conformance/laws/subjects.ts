import { afterAll, expect } from 'vitest';
import type { TestDatabase } from '../../support/databases.ts';
import { exceptions } from './exceptions.ts';
import type { Exception, Subject } from './subject.ts';

// Each is imported only if it is tested, so that a run loads no driver that it does not use.
const SUBJECTS = {
  pg: () => import('./pg.ts'),
  mysql: () => import('./mysql.ts'),
  sqlite: () => import('./sqlite.ts'),
  mssql: () => import('./mssql.ts'),
};

/** The subject for a database, opened on first use. */
export function subjectOf(db: TestDatabase): () => Promise<Subject> {
  let opening: Promise<Subject> | undefined;
  afterAll(async () => (await opening)?.end());
  return () => {
    opening ??= SUBJECTS[db.adapter]().then(({ subject }) => subject(db));
    return opening;
  };
}

export function exceptionsFor(law: 1 | 2, { server }: Subject): Exception[] {
  return exceptions.filter((exception) => exception.law === law && exception.servers.includes(server));
}

/** Every case that failed must be on the list, and every line of the list must still be needed. */
export function expectOnlyListed(failures: Map<string, string>, listed: Exception[]): void {
  const unlisted = [...failures].filter(([name]) => !listed.some(({ cases }) => cases.test(name)));
  expect(unlisted.map(([name, problem]) => `${name} — ${problem}`)).toEqual([]);
  const unneeded = listed.filter(({ cases }) => ![...failures.keys()].some((name) => cases.test(name)));
  expect(unneeded.map(({ cases }) => cases)).toEqual([]);
}
