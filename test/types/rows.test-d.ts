import { CancelledError, type Connection, type ErrorCode, NattyError, type Row, sql } from 'natty-sql';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';

interface Product {
  id: number;
  name: string;
}
class Sale {
  units = 0;
}
const Category = z.object({ title: z.string().transform(Number) });
type Category = { title: number };
declare const conn: Connection;
const untyped = sql`select 1`;
const products = sql<Product>`select 1`;

test('the row type comes from the call or the statement', () => {
  expectTypeOf(conn.query`a`).resolves.toEqualTypeOf<Row[]>();
  expectTypeOf(conn.query(untyped)).resolves.toEqualTypeOf<Row[]>();
  expectTypeOf(conn.query<Product>`a ${1}`).resolves.toEqualTypeOf<Product[]>();
  expectTypeOf(conn.query<Product>(untyped, { timeout: 1 })).resolves.toEqualTypeOf<Product[]>();
  expectTypeOf(conn.query(products.bind({ a: 1 }))).resolves.toEqualTypeOf<Product[]>();
  expectTypeOf(conn.queryFirst(products)).resolves.toEqualTypeOf<Product>();
  expectTypeOf(conn.querySingle(sql.builder<Product>`a`.clone())).resolves.toEqualTypeOf<Product>();
  expectTypeOf(conn.queryFirstOrDefault(products)).resolves.toEqualTypeOf<Product | undefined>();
  expectTypeOf(conn.querySingleOrDefault(products)).resolves.toEqualTypeOf<Product | undefined>();
  expectTypeOf(conn.stream(products)).toEqualTypeOf<AsyncIterable<Product>>();
  expectTypeOf(conn.execute(products)).resolves.toHaveProperty('rowsAffected').toBeNumber();
  // @ts-expect-error
  conn.query<Sale>(products);
});

test('a single column', () => {
  expectTypeOf(conn.queryColumn(untyped)).resolves.toEqualTypeOf<unknown[]>();
  expectTypeOf(conn.queryColumn<number>(untyped)).resolves.toEqualTypeOf<number[]>();
  expectTypeOf(conn.queryColumn(untyped.as(z.string()))).resolves.toEqualTypeOf<string[]>();
  expectTypeOf(conn.executeScalar<number>`a`).resolves.toEqualTypeOf<number | undefined>();
});

test('as and map infer their output', () => {
  expectTypeOf(conn.query(untyped.as(Sale))).resolves.toEqualTypeOf<Sale[]>();
  expectTypeOf(conn.query(untyped.as(Category))).resolves.toEqualTypeOf<Category[]>();
  expectTypeOf(conn.query(untyped.as(v.objectAsync({ n: v.number() })))).resolves.toEqualTypeOf<
    { n: number }[]
  >();
  expectTypeOf(conn.query(products.map(({ name }) => name))).resolves.toEqualTypeOf<string[]>();
  expectTypeOf(conn.query(products.map(async ({ id }) => id))).resolves.toEqualTypeOf<number[]>();
  expectTypeOf(conn.query(sql.builder`a`.as(Sale).where`b`)).resolves.toEqualTypeOf<Sale[]>();
  expectTypeOf(conn.query(sql.select`a`.from`b`.as(Sale).map((sale) => sale.units))).resolves.toEqualTypeOf<
    number[]
  >();
  // @ts-expect-error
  untyped.as((row: Row) => row);
});

test('splitOn gives a tuple whose later parts may be null', () => {
  expectTypeOf(conn.querySingle(untyped.splitOn('a', 'b'))).resolves.toEqualTypeOf<
    [Row, Row | null, Row | null]
  >();
  expectTypeOf(conn.querySingle(untyped.splitOn('a').as([Sale, Category]))).resolves.toEqualTypeOf<
    [Sale, Category | null]
  >();
  expectTypeOf(conn.querySingle(sql<[Product, Sale | null]>`a`.splitOn('a'))).resolves.toEqualTypeOf<
    [Product, Sale | null]
  >();
});

test('a call can type the parts of an untyped split', () => {
  expectTypeOf(conn.query<[Product, Sale | null]>(untyped.splitOn('a'))).resolves.toEqualTypeOf<
    [Product, Sale | null][]
  >();
  expectTypeOf(conn.queryFirst<[Product, Sale]>(sql.builder`a`.splitOn('a'))).resolves.toEqualTypeOf<
    [Product, Sale]
  >();
});

test('instanceof narrows an error to its own codes', () => {
  const error: unknown = undefined;
  if (error instanceof NattyError) expectTypeOf(error.code).toEqualTypeOf<ErrorCode>();
  if (error instanceof CancelledError) expectTypeOf(error.code).toEqualTypeOf<'ABORTED' | 'TIMEOUT'>();
});

test('each result set has its own type', () => {
  expectTypeOf(conn.queryMultiple`a`).resolves.toEqualTypeOf<Row[][]>();
  expectTypeOf(conn.queryMultiple<[Product, Sale]>`a`).resolves.toEqualTypeOf<[Product[], Sale[]]>();
  expectTypeOf(conn.queryMultiple<[Product, Sale]>(untyped)).resolves.toEqualTypeOf<[Product[], Sale[]]>();
  expectTypeOf(conn.queryMultiple(untyped.as([Sale, Category]))).resolves.toEqualTypeOf<
    [Sale[], Category[]]
  >();
  expectTypeOf(conn.queryMultiple([products, untyped.as(Sale)])).resolves.toEqualTypeOf<
    [Product[], Sale[]]
  >();
});

test('batch types the rows of each statement', async () => {
  const [first, second] = await conn.batch([products, untyped]);
  expectTypeOf(first.rows).toEqualTypeOf<Product[]>();
  expectTypeOf(second.rows).toEqualTypeOf<Row[]>();
});

test("a procedure's outputs are typed from their SQL types", async () => {
  const args = {
    id: 7,
    code: sql.typed('a', 'char(1)'),
    count: sql.out('INT'),
    total: sql.inout(5, 'decimal(18, 2)'),
    at: sql.out('timestamp(3) with time zone'),
    tags: sql.out('text[]'),
    mood: sql.out('app.mood'),
  };
  expectTypeOf((await conn.call('p', args)).output).toEqualTypeOf<{
    count: number | null;
    total: string | null;
    at: Date | null;
    tags: (string | null)[] | null;
    mood: unknown;
  }>();
  const { resultSets } = await conn.call('p', {}, { as: [Sale, Category, async (row) => String(row.a)] });
  expectTypeOf(resultSets).toEqualTypeOf<[Sale[], Category[], string[]]>();
});

test('a statement that is written in the call takes the row type from around it', () => {
  expectTypeOf(conn.query<Product>(sql`a`, { timeout: 1 })).resolves.toEqualTypeOf<Product[]>();
  expectTypeOf(conn.queryMultiple<[Product, Sale]>(sql`a`)).resolves.toEqualTypeOf<[Product[], Sale[]]>();
  expectTypeOf(conn.stream<Sale>(sql.builder`a`.where`b`)).toEqualTypeOf<AsyncIterable<Sale>>();
  expectTypeOf(conn.query(sql`a`)).resolves.toEqualTypeOf<Row[]>();
  const all = (): Promise<Product[]> => conn.query(sql`a`);
  const one = async (): Promise<Product | undefined> => await conn.queryFirstOrDefault(sql`a`, {});
  const ids = (): Promise<number[]> => conn.queryColumn(sql`a`);
  expectTypeOf([all, one, ids]).toBeArray();
});

test('nest builds its row type from the paths', async () => {
  const parts = untyped.splitOn('a', 'b', 'c').as([Sale, Category, Sale, Category]);
  const sale = await conn.querySingle(parts.nest('top', 'lines[]', 'lines[].kind'));
  expectTypeOf(sale.units).toBeNumber();
  expectTypeOf(sale.top).toEqualTypeOf<Category | null>();
  expectTypeOf(sale.lines.map((line) => line.kind)).toEqualTypeOf<(Category | null)[]>();
  const declared = sql.builder<[Product, Sale]>`a`.splitOn('a').nest('sale');
  expectTypeOf((await conn.querySingle(declared)).sale).toEqualTypeOf<Sale>();
  // @ts-expect-error
  parts.nest('top');
  // @ts-expect-error
  sale.kind;
});
