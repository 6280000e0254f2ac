import { type Connection, sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { eachDatabase } from '../support/databases.ts';

const COLUMNS = `id int identity primary key, t tinyint, h smallint not null default 3, i bigint, d decimal(38,10), p decimal(10,2),
  f float, r real, b bit, s nvarchar(300), v varchar(20), l nvarchar(max), w varchar(max), x varbinary(9),
  y varbinary(max), u uniqueidentifier, day date, at datetime2(3), fine datetime2, zoned datetimeoffset, other int default 7, twice as h * 2`;

const rowFor = (n: number) => ({
  t: n % 256,
  h: -n,
  i: n % 2 ? -(2n ** 63n) + BigInt(n) : n,
  d: `-1234567890123456789012345678.${n}`,
  p: [0, '0.05', -12.5, '99999999.99', 10_000][n % 5],
  f: n / 7,
  r: n / 8,
  b: n % 2 === 0,
  s: [null, '', "😀'\\ ", 'é'.repeat(300)][n % 4],
  v: ['', 'a ', null][n % 3],
  l: ['', null, 'ж'.repeat(5000)][n % 3],
  w: ['', null, 'w'.repeat(9000)][n % 3],
  x: [Buffer.of(0, 255), null, Buffer.of()][n % 3],
  y: [Buffer.alloc(90, n), null, Buffer.of()][n % 3],
  u: `01234567-89ab-cdef-0123-${String(n).padStart(12, '0')}`,
  day: '2024-02-29',
  at: new Date(1_700_000_000_123 + n),
  fine: new Date(-1_700_000_000_123 + n),
  zoned: new Date(1_700_000_000_123 - n),
});

eachDatabase(
  (db) => {
    /** Loads the rows both ways, compares the tables, and gives whether it was a bulk load. */
    async function compare(columns: string, rows: object[], timeZone?: string): Promise<boolean> {
      const [plain, bulk] = [await db.table(columns), await db.table(columns)];
      const texts: string[] = [];
      await using conn: Connection = db.connect({ timeZone, onQuery: ({ sql }) => void texts.push(sql) });
      await conn.insertMany(plain, rows);
      expect(await conn.insertMany(bulk, rows, { bulk: true })).toEqual({ rowsAffected: rows.length });
      const read = (table: typeof plain) =>
        db.conn.query(sql`select * from ${table} order by id`, { bigint: 'bigint' });
      expect(await read(bulk)).toEqual(await read(plain));
      return texts.some((text) => text.startsWith('insert bulk'));
    }

    test.for([undefined, '+05:30'])('`bulk` stores what INSERT does, with timeZone %s', async (timeZone) => {
      expect(
        await compare(
          COLUMNS,
          Array.from({ length: 12 }, (_, n) => rowFor(n)),
          timeZone,
        ),
      ).toBe(true);
    });

    test('`bulk` leaves to INSERT what the server has to convert or fill in', async () => {
      const columns = "id int identity, v varchar(9) default 'usual', p decimal(5,1), m money";
      for (const rows of [[{ v: 'é' }], [{ v: 7 }], [{ v: 'a' }, {}], [{ p: '0.25' }], [{ m: '1.5' }]])
        expect(await compare(columns, rows)).toBe(false);
    });

    test('`bulk` keeps a NULL in a column that has a default', async () => {
      const columns = 'id int identity, a int default 1, b int default 2';
      expect(await compare(columns, [{ a: null, b: null }])).toBe(true);
      expect(await compare(columns, [{ a: null }])).toBe(false);
    });

    test('`bulk` fires triggers', async () => {
      const [table, log] = [await db.table('id int'), await db.table('id int')];
      await db.conn.execute`create trigger ${sql.id(db.unique('g'))} on ${table} after insert
        as insert into ${log} select id * 2 from inserted`;
      await db.conn.insertMany(table, [{ id: 1 }, { id: 2 }], { bulk: true });
      expect(await db.conn.query`select id from ${log} order by id`).toEqual([{ id: 2 }, { id: 4 }]);
    });

    test.for([
      ['UNIQUE_VIOLATION', { id: 1, s: 'a', parent: null }],
      ['NOT_NULL_VIOLATION', { id: 3, s: null, parent: null }],
      ['CHECK_VIOLATION', { id: -1, s: 'a', parent: null }],
      ['FOREIGN_KEY_VIOLATION', { id: 3, s: 'a', parent: 9 }],
      ['DATABASE_ERROR', { id: 3, s: 'too long', parent: null }],
    ] as const)('`bulk` fails with %s, and stores nothing', async ([code, row]) => {
      const parent = await db.table('id int primary key');
      const reference = row.parent ? `references ${parent.name} (id)` : '';
      const table = await db.table(
        `id int primary key check (id > 0), s varchar(3) not null default 'x', parent int ${reference}`,
      );
      const rows = [{ id: 1, s: 'a', parent: null }, row];
      await using conn = db.connect({ poolSize: 1 });
      await expect(conn.insertMany(table, rows, { bulk: true })).rejects.toMatchObject({ code });
      expect(await conn.query`select * from ${table}`).toEqual([]);
    });

    test('`bulk` stores nothing once its signal has aborted, and the pool goes on', async () => {
      const table = await db.table('id int, s nvarchar(200)');
      await using conn = db.connect({ poolSize: 1 });
      const controller = new AbortController();
      const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, s: 'x'.repeat(200) }));
      const onProgress = () => void setTimeout(() => controller.abort(), 2);
      const load = conn
        .with({ signal: controller.signal })
        .insertMany(table, rows, { bulk: true, onProgress });
      await expect(load).rejects.toMatchObject({ code: 'ABORTED' });
      expect(await conn.executeScalar`select count(*) from ${table}`).toBe(0);
    });

    test('`bulk` is undone with its transaction', async () => {
      const table = await db.table('id int');
      await using tx = await db.conn.begin();
      await tx.insertMany(table, [{ id: 1 }], { bulk: true });
      expect(await tx.query`select id from ${table}`).toEqual([{ id: 1 }]);
      await tx.rollback();
      expect(await db.conn.query`select id from ${table}`).toEqual([]);
    });
  },
  ({ adapter }) => adapter === 'mssql',
);
