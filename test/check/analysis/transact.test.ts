import { dialect } from 'natty-sql/mssql';
import { expect, test } from 'vitest';
import { Analyser } from '../../../packages/check/src/analysis/infer/relations.ts';
import { omittedColumns } from '../../../packages/check/src/analysis/mistakes.ts';
import { SQL_SERVER } from '../../../packages/check/src/analysis/rules/sql-server.ts';
import { itemsOf } from '../../../packages/check/src/analysis/syntax/items.ts';
import { readCatalog } from '../../../packages/check/src/database/catalog.ts';
import { sqlServer } from '../../../packages/check/src/database/servers/sql-server.ts';
import { shopSchema } from './corpus.ts';
import { eachServer, ownDatabase } from './support.ts';

// Babelfish describes none of these, so the analysis is asked directly, with the server's catalog.

eachServer(
  (db) => {
    const own = ownDatabase(db, shopSchema(db));

    test('OUTPUT, WITH and INSERT are read in T-SQL', async () => {
      const catalog = await readCatalog(own.conn, sqlServer);
      const read = (text: string) => itemsOf(text, dialect, SQL_SERVER);
      const nullsOf = (text: string) =>
        new Analyser(SQL_SERVER, catalog).analyse(read(text))?.columns.map(({ value }) => value.nullable);
      expect(nullsOf('insert into [category] (id, name) output inserted.* values (@p0, @p1)')).toEqual([
        false,
        true,
        false,
      ]);
      expect(
        nullsOf('delete top (1) from dbo.review output deleted.id, deleted.body where id = @p0'),
      ).toEqual([false, true]);
      expect(nullsOf("update orders set note = 'a' output deleted.note, inserted.status")).toEqual([
        null,
        false,
      ]);
      const tree = `;with t as (select id, parent_id from category with (nolock) where parent_id > 0
        union all select c.id, nullif(t.id, 1) from category c join t on c.parent_id = t.id) select n = id, parent_id from t`;
      expect(nullsOf(tree)).toEqual([false, true]);
      expect(nullsOf('select id from product for json path')).toBeUndefined();
      const insert = read('insert category (id) output inserted.id values (1)');
      expect(omittedColumns(insert, SQL_SERVER, catalog)).toMatchObject([{ code: 'MISSING_COLUMN' }]);
    });
  },
  ({ adapter }) => adapter === 'mssql',
);
