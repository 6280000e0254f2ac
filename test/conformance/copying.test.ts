import { sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';

const DOCUMENTS = [`'"123"'`, `'123'`, `'null'`, 'null', `'[]'`, `'{"n": 12345678901234567890.125}'`];

eachDatabase((db) => {
  const { conn, types } = db;

  /** Copies rows that are given as SQL, and gives both tables as the server writes them. */
  async function copy(columns: Record<string, string>, rows: string[]) {
    const ddl = `id integer, ${Object.entries(columns).map((column) => column.join(' '))}`;
    const [table, twin] = [await db.table(ddl), await db.table(ddl)];
    for (const [id, row] of rows.entries())
      await conn.execute`insert into ${table} values (${id}, ${sql.unsafe(row)})`;
    await conn.insertMany(twin, conn.stream(sql`select * from ${table}`, { json: 'text' }));
    const texts = Object.keys(columns).map((name) => `cast(${name} as char(200)) as ${name}`);
    const read = (from: typeof table) =>
      conn.query`select ${sql.unsafe(texts.join())} from ${from} order by id`;
    return { original: await read(table), copied: await read(twin) };
  }

  test('JSON and microseconds are copied exactly from a stream', async () => {
    const { original, copied } = await copy(
      { doc: types.json, at: types.timestamp },
      DOCUMENTS.map((doc, at) => `${doc}, '2024-05-06 07:08:09.12345${at + 1}'`),
    );
    expect(original[5]).toEqual({
      doc: expect.stringMatching(/1\.?2345678901234567/),
      at: expect.stringContaining('09.123456'),
    });
    expect(copied).toEqual(original);
  });

  test.runIf(db.can.arrays)('so are arrays', async () => {
    const { original, copied } = await copy(
      {
        tags: 'text[]',
        grid: 'int[][]',
        docs: 'jsonb[]',
        times: 'timestamptz[]',
        hosts: 'inet[]',
        bytes: 'bytea[]',
      },
      [
        String.raw`'{"a,b","\"\\",NULL,"NULL",""}', '{{1,2},{3,NULL}}', array[${DOCUMENTS}]::jsonb[],
          '{2024-05-06 07:08:09.123456Z}', '{10.0.0.1}', array['\x00ff'::bytea]`,
        `'{}', '{}', '{}', '{}', '{}', '{}'`,
        'null, null, null, null, null, null',
      ],
    );
    expect(original).toHaveLength(3);
    expect(copied).toEqual(original);
  });

  test('an array for a column that holds none is refused, even an empty one', async () => {
    const table = await db.table(`doc ${types.json}`);
    await expect(conn.insertMany(table, [{ doc: [] }])).rejects.toMatchObject({
      code: 'UNSUPPORTED_VALUE',
      message: expect.stringContaining('sql.json'),
    });
    expect(await conn.query`select * from ${table}`).toEqual([]);
  });
});
