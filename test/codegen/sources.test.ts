import { expect, test, vi } from 'vitest';
import { connect, sqlitePath } from '../../packages/codegen/src/command/connect.ts';

vi.mock('natty-sql/pg', () => ({ postgres: (source: string) => ['pg', source] }));
vi.mock('natty-sql/mysql', () => ({ mysql: (source: string) => ['mysql', source] }));
vi.mock('natty-sql/mssql', () => ({ mssql: (source: string) => ['mssql', source] }));

test.for([
  ['postgresql://me@db/shop', 'pg'],
  ['host=db dbname=shop', 'pg'],
  [' dbname = shop', 'pg'],
  ["user=me password='a;b c' hostaddr=10.0.0.1", 'pg'],
  ['service=shop', 'pg'],
  ['mysql2://me@db/shop', 'mysql'],
  ['MariaDB://me@db/shop', 'mysql'],
  ['jdbc:sqlserver://db:1433;databaseName=shop', 'mssql'],
  ['jdbc:sqlserver://;serverName=db;password={a host=b}', 'mssql'],
  ['sqlserver://db;database=shop', 'mssql'],
  ['Database=shop; Data Source=db', 'mssql'],
  ['Password=a host=b;Server=db', 'mssql'],
] as const)('%s goes to %s as it is', async ([source, adapter]) => {
  expect(await connect(source)).toEqual([adapter, source]);
  expect(sqlitePath(source)).toBeUndefined();
});

test.for(['host.db', 'data/host=db.sqlite', 'mysql2.db'])('%s is a file', (source) => {
  expect(sqlitePath(source)).toBe(source);
});

test.for(['jdbc:postgresql://db/shop?password=hunter2', 'jdbc:mysql://db/shop?password=hunter2'])(
  '%s is refused, and not repeated',
  async (source) => {
    await expect(connect(source)).rejects.toThrow(/^the source is not a postgres:(?!.*hunter2)/);
  },
);
