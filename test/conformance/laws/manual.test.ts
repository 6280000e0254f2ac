import { expect, test } from 'vitest';
import { read } from '../../docs/blocks.ts';
import { exceptions } from './exceptions.ts';

const PAGES: Record<string, string> = {
  PostgreSQL: 'postgresql',
  MySQL: 'mysql',
  MariaDB: 'mysql',
  SQLite: 'sqlite',
  'SQL Server': 'sql-server',
  Babelfish: 'sql-server',
};

test("each exception to the two laws is on its database's page", () => {
  const missing = exceptions.filter(({ servers, reason }) =>
    servers.some((server) => !read(`docs/${PAGES[server]}.md`).includes(`- ${reason}`)),
  );
  expect(missing.map(({ reason }) => reason)).toEqual([]);
});
