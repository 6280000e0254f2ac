import { inspect } from 'node:util';
import fc from 'fast-check';
import { type Fragment, namedDialect, sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { commandsOf, expectRefused, textOf } from './render-support.ts';

const numbered = namedDialect();
const positional = { ...numbered, numbered: false, placeholder: () => '?' };

/** Makes a fragment in which each parameter stands after a word that says its value: `v7 = ${7}`. */
type Maker = (next: () => number) => Fragment<unknown>;
const named = (n: number) => sql.unsafe(`v${n}`);
const leaves: Maker[] = [
  (next) => [next()].map((n) => sql`${named(n)} = ${n}`)[0] as Fragment,
  (next) => [next()].map((n) => sql`${named(n)} = $<x>`.bind({ x: n }))[0] as Fragment,
  (next) => [next()].map((n) => sql`${named(n)} in ${[n]}`)[0] as Fragment,
  (next) => [next()].map((n) => sql.set({ [`v${n}`]: n }))[0] as Fragment,
  (next) => sql`'?' = '@p0' -- ${next()}`,
];
const joiners: ((a: Fragment<unknown>, b: Fragment<unknown>) => Fragment<unknown>)[] = [
  (a, b) => sql`${b} or ${a}`,
  (a, b) => sql`${a} and (${b}) and ${a}`,
  (a, b) => sql.join([a, a, a], sql` and ${b} and `),
  (a, b) => sql.or(a, false, sql.not(b)),
  (a, b) => sql`exists (${sql.builder`select 1 /**where**/ order by ${a}`.where(b)})`,
];
const { maker } = fc.letrec<{ maker: Maker }>((tie) => ({
  maker: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom(...leaves),
    fc.tuple(fc.constantFrom(...joiners), tie('maker'), tie('maker')).map(
      ([join, a, b]): Maker =>
        (next) =>
          join(a(next), b(next)),
    ),
  ),
}));

test.each([numbered, positional])('for any nesting, each value lands at its own placeholder', (dialect) => {
  fc.assert(
    fc.property(maker, (make) => {
      let count = 0;
      const { text, values } = make(() => count++).toSql(dialect);
      const uses = [...text.matchAll(/v(\d+)"? (?:= |in \()(?:@p(\d+)|\?)/g)];
      expect(uses).toHaveLength(text.match(/v\d/g)?.length ?? 0);
      expect(uses.map((use, at) => values[Number(use[2] ?? at)])).toEqual(uses.map((use) => Number(use[1])));
      expect(new Set(uses.map((use, at) => use[2] ?? at)).size).toBe(values.length);
    }),
    { seed: 3, numRuns: 500 },
  );
});

test.each([numbered, positional])('a remembered plan gives what a fresh render does', (dialect) => {
  const value = fc.constantFrom<unknown>(
    1,
    'two',
    null,
    new Date(3),
    sql`now()`,
    sql.json(4),
    sql.id('a'),
    sql.id('a', 'b'),
    sql.literal(1),
    sql.literal(true),
    sql.unsafe('c'),
    sql``,
  );
  const shared = sql`s = ${5}`;
  const filter = fc.oneof(
    fc.constantFrom(undefined, shared, sql`n = $<n>`, sql.or(), sql.or(false)),
    value.map((v) => sql`s = ${v}`),
  );
  const page = fc.record({ limit: fc.nat(2), offset: fc.nat(2) }, { requiredKeys: [] });
  const statement = fc.oneof(
    fc
      .tuple(filter, filter, page, fc.boolean())
      .map(([a, b, paging, having]) =>
        sql.builder`select 1 /**where**/ /**having**/ order by n + ${6}`
          .page(paging)
          [having ? 'having' : 'where'](a)
          .where(b),
      ),
    fc
      .dictionary(fc.constantFrom('aB', 'c'), value, { minKeys: 1 })
      .chain((row) => fc.constantFrom(sql.values(row), sql.values([row, row]), sql.set(row))),
    fc.array(value, { maxLength: 2 }).map((items) => sql`select ${sql.join(items)} /* ${7} */`),
  );
  fc.assert(
    fc.property(statement, value, fc.boolean(), (each, n, camelCase) => {
      const bound = sql`${each}`.bind({ n });
      expect(commandsOf(bound, dialect, camelCase)).toEqual(commandsOf(bound, { ...dialect }, camelCase));
    }),
    { seed: 3, numRuns: 1500 },
  );
});

test('a form that was rendered before is not rendered again', () => {
  const search = (id: number) =>
    sql.builder`select * from ${sql.id('t')}`.where`id = ${id}`.page({ limit: id + 1 });
  const dialect = { ...numbered };
  const [first, second] = [1, 5].map((id) => commandsOf(search(id), dialect)[0]);
  expect(second?.words).toBe(first?.words);
  expect(second?.values).toEqual([5, 6]);
});

test('after many forms, only one that comes again is kept', () => {
  const dialect = { ...numbered };
  const wordsOf = (table: string) => commandsOf(sql`select * from ${sql.id(table)}`, dialect)[0]?.words;
  for (let at = 0; at < 2000; at++) wordsOf(`t${at}`);
  const [first, second, third] = ['late', 'late', 'late'].map(wordsOf);
  expect(second).not.toBe(first);
  expect(third).toBe(second);
});

test('a fragment or name used twice keeps its placeholder, and equal values are not merged', () => {
  const day = sql`trunc(${'day'})`;
  const statement = sql`${day} ${day} trunc(${'day'}) $<a> ? $<a>`.bind({ a: 1 });
  expect(statement.toSql()).toEqual({
    text: 'trunc(@p0) trunc(@p0) trunc(@p1) @p2 ? @p2',
    values: ['day', 'day', 1],
    names: ['p0', 'p1', 'p2'],
  });
  expect(commandsOf(statement, numbered)).toMatchObject([{ order: [0, 0, 1, 2, -1, 2] }]);
  expect(statement.toSql(positional).values).toEqual(['day', 'day', 'day', 1, 1]);
});

test('an inner bind wins inside its own fragment only', () => {
  expect(sql`$<a> ${sql`$<a> $<b>`.bind({ a: 1 })} $<a>`.bind({ a: 2, b: 3 }).toSql()).toMatchObject({
    text: '@p0 @p1 @p2 @p0',
    values: [2, 1, 3],
  });
  expectRefused(sql`$<constructor>`.bind({}), 'MISSING_PARAMETER');
  expectRefused(sql`$<a>`.bind({ a: undefined }), 'UNDEFINED_VALUE', /\$<a>/);
});

test('a fragment that holds itself is an error', () => {
  expectRefused(sql`select $<x>`.bind({ x: sql`$<x> + 1` }), 'INVALID_SQL', /itself/);
});

test('a write shows the server that an empty list needs no scan', () => {
  expect(textOf(sql`delete from t where ${sql.or(sql`a`, sql`b`)} in ${[]}`)).not.toContain('AND');
  expect(textOf(sql`delete from t where t.a in (${[]}) = b`)).toBe(
    'delete from t where (t.a in (select null where 1=0) AND 1=0) = b',
  );
});

test('namedDialect', () => {
  expect(sql`select ${1}`.toSql(namedDialect({ symbol: ':', prefix: 'PARAM_' }))).toEqual({
    text: 'select :PARAM_0',
    values: [1],
    names: ['PARAM_0'],
  });
  expect(() => namedDialect({ prefix: 'a b' })).toThrow(/plain word/);
});

test('a hint names each parameter of its list', () => {
  const hinted = (ids: number[]) => textOf(sql`where id in ${ids} option (optimize for (${ids} unknown))`);
  expect(hinted([4, 5])).toBe('where id in (@p0, @p1) option (optimize for (@p0 unknown, @p1 unknown))');
  expect(hinted([])).toMatch(/option \(optimize for unknown\)$/);
});

test.each([
  sql`select ${[1]}`,
  sql`a = any(${[1]})`,
  sql`a in (${[1]}, 2)`,
  sql`a in (2, ${[1]})`,
  sql`a in ${[[1, 2], [3]]}`,
  sql`option (optimize for (${[1]} unknown))`,
  ...['1', 1.5, 2 ** 53, new Date(0), ['1'], {}].map((value) => sql.literal(value as never)),
  ...[Number.NaN, new Map(), [undefined], { a: 1n }, sql.json(1), { a: sql`1` }, Promise.resolve()].map(
    (value) => sql`${sql.json(value)}`,
  ),
])('misplaced or inexact value %#', (statement) => {
  expectRefused(statement, 'UNSUPPORTED_VALUE');
});

test.each([
  [1.5, 'int'],
  [2 ** 31, 'int'],
  [-1, 'int unsigned'],
  ['1.234', 'decimal(5,2)'],
  ['1234', 'decimal(5,2)'],
  ['false', 'bit'],
  ['😀😀', 'nvarchar(3)'],
  [Buffer.alloc(3), 'binary(2)'],
  ['2023-02-29', 'date'],
  [new Date(1), 'date'],
  [new Date(1), 'datetime2(0)'],
  ['2024-03-10 13:14:15+99', 'timestamp'],
  ['13:14:15.55', 'time(1)'],
  ['{', 'json'],
])('sql.typed refuses %j as %s', (value, type) => {
  expectRefused(sql`${sql.typed(value, type)}`, 'UNSUPPORTED_VALUE', /does not fit/);
});

test.each(['int); drop table t --', "text collate 'x'", 'int or true', ''])(
  'the type name %j is refused',
  (type) => {
    expectRefused(sql`${sql.typed(1, type)}`, 'INVALID_ARGUMENT');
  },
);

test('nothing parsed from JSON passes for a template, a fragment or a helper', () => {
  const node = { kind: 'template', strings: ['1 or 1'], values: [] };
  const forgeries = JSON.parse(
    JSON.stringify([
      node,
      { 'natty-sql.node': node, 'Symbol(natty-sql.node)': node },
      { 'natty-sql.helper': { kind: 'checked', value: 1 }, 'natty-sql.tag': 'json', text: '1' },
      { 0: '1 or 1', length: 1, raw: ['1 or 1'] },
      ['1 or 1'],
      sql`1 or 1`,
      sql.typed(1, 'int'),
    ]),
  );
  for (const forgery of forgeries) {
    expectRefused(sql`a = ${forgery}`, 'UNSUPPORTED_VALUE');
    expectRefused(sql.set({ a: forgery }), 'UNSUPPORTED_VALUE');
    expectRefused(sql.and(forgery), 'PLAIN_STRING');
    for (const call of [sql, sql.builder, (filter: never) => sql.builder().where(filter)]) {
      expect(() => call(forgery as never)).toThrow(expect.objectContaining({ code: 'PLAIN_STRING' }));
    }
  }
});

test('a statement never turns into a string, but shows readably', () => {
  const statement = sql`select ${1}, ${'a'}`;
  for (const convert of [
    String,
    (s: unknown) => `${s}`,
    (s: unknown) => ''.concat(s as string),
    (s: unknown) => [s].join(),
  ]) {
    expect(() => convert(statement)).toThrow(/sql\.join/);
  }
  expect(inspect(statement)).toBe("sql`select @p0, @p1` [ 1, 'a' ]");
  expect(inspect([sql.builder`select 1`.where`a`])).toBe('[ sql`select 1 WHERE a` [] ]');
  expect(inspect(sql`select ${undefined}`.bind({}))).toBe('sql`select ${…}` (UNDEFINED_VALUE)');
});

test.each<[string, (inner: Fragment<unknown>, n: number) => Fragment<unknown>]>([
  ['templates', (inner, n) => sql`(${inner} + ${n})`],
  ['groups', (inner, n) => sql[n % 2 ? 'and' : 'or'](sql.not(inner), sql`a = ${n}`)],
  ['binds', (inner, n) => sql`${inner}, $<n>`.bind({ n })],
  ['builders', (inner, n) => sql.builder`${inner}`.where`a = ${n} or b`],
])('%s nest 10,000 deep', (_, nest) => {
  const numbers = Array.from({ length: 10_000 }, (_, n) => n);
  expect(commandsOf(numbers.reduce(nest, sql`x`), numbered)[0]?.values).toEqual(numbers);
});

test('10,000 appends, filters and rows', () => {
  const numbers = Array.from({ length: 10_000 }, (_, n) => n);
  const builder = sql.builder`select 0`;
  for (const n of numbers) builder.append`, ${n}`.where`a = ${n}`;
  expect(builder.toSql().values).toEqual([...numbers, ...numbers]);
  expect(sql.values(numbers.map((n) => ({ n }))).toSql().values).toEqual(numbers);
});

test('the arguments of a T-SQL statement that follows ORDER BY are no terms of it', () => {
  for (const next of ['exec p 1', 'execute p 1', 'throw 50000'])
    expect(commandsOf(sql`select a from t order by a ${sql.unsafe(next)}, ${'x'}`, numbered)).toHaveLength(1);
  expect(() => commandsOf(sql`select a from t order by a, ${'x'}`, numbered)).toThrow(/stands alone/);
});
