import { sql } from 'natty-sql';
import type { Position, Sample } from './subject.ts';

export const SAMPLES: Record<string, Sample> = {
  null: null,
  true: true,
  '7': 7,
  '-3': -3,
  '2^40': 2 ** 40,
  '1.5': 1.5,
  '0.1': 0.1,
  bigint: 9_007_199_254_740_993n,
  "'abc'": 'abc',
  "'007'": '007',
  "'1.50'": '1.50',
  "''": '',
  date: new Date('2024-03-10T13:14:15.123Z'),
  bytes: Buffer.of(255, 0, 128),
};

const isNumber = (value: Sample) => typeof value === 'number' || typeof value === 'bigint';

/** In standard SQL. A subject rewords those that its server says otherwise, and adds `json` and `returning`. */
export const POSITIONS: Record<string, Position> = {
  select: { statement: (v) => sql`select ${v}` },
  'select as': { statement: (v) => sql`select ${v} as x` },
  'select with a bare alias': { statement: (v) => sql`select ${v} x` },
  'lone case': { statement: (v, t) => sql`select case when id = 1 then ${v} end as x from ${t}` },
  'lone coalesce': { statement: (v) => sql`select coalesce(null, ${v}) as x` },
  subquery: { statement: (v) => sql`select (select ${v}) as x` },
  cte: { statement: (v) => sql`with w (x) as (select ${v}) select x from w` },
  'lone union': { statement: (v) => sql`select ${v} as x union all select ${v}` },
  values: { statement: (v) => sql`select x from (values (${v})) w (x)` },
  'is null': { statement: (v, t) => sql`select id from ${t} where ${v} is null` },
  'number function': { takes: isNumber, statement: (v) => sql`select abs(${v}) as x` },
  'text function': { statement: (v) => sql`select lower(${v}) as x` },
  'any function': { statement: (v) => sql`select concat('a', ${v}) as x` },
  'lone arithmetic': { takes: isNumber, statement: (v) => sql`select ${v} + ${v} as x` },
  limit: { takes: (v) => v === 7, statement: (v, t) => sql`select id from ${t} order by id limit ${v}` },
  case: {
    beside: true,
    statement: (v, t) => sql`select case when id = 0 then c else ${v} end as x from ${t}`,
  },
  coalesce: { beside: true, statement: (v, t) => sql`select coalesce(n, ${v}) as x from ${t}` },
  sum: { beside: true, statement: (v, t) => sql`select c + ${v} as x from ${t}` },
  product: { beside: true, takes: isNumber, statement: (v, t) => sql`select c * ${v} as x from ${t}` },
  '=': { beside: true, statement: (v, t) => sql`select id from ${t} where c = ${v}` },
  '<': { beside: true, statement: (v, t) => sql`select id from ${t} where c < ${v}` },
  '= subquery': { beside: true, statement: (v, t) => sql`select id from ${t} where c = (select ${v})` },
  union: {
    beside: true,
    statement: (v, t) => sql`select c as x from ${t} where id = 0 union all select ${v}`,
  },
  insert: { beside: true, writes: true, statement: (v, t) => sql`insert into ${t} (id, n) values (2, ${v})` },
  set: { beside: true, writes: true, statement: (v, t) => sql`update ${t} set n = ${v}` },
  'set coalesce': {
    beside: true,
    writes: true,
    statement: (v, t) => sql`update ${t} set n = coalesce(${v}, c)`,
  },
};
