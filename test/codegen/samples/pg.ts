import { sql } from 'natty-sql';
import type { Sample } from './sample.ts';
import { AT, all, BYTES, UUID } from './values.ts';

export const pg: Sample = {
  columns: [
    ...all(['smallint', 'integer', 'bigint', 'oid'], 7, 'number'),
    ...all(['real', 'double precision'], 1.5, 'number'),
    ...all(['numeric', 'numeric(10,2)', 'money'], '1.5', 'string'),
    ['boolean', true, 'boolean'],
    ...all(['text', 'varchar', 'varchar(20)', 'char(2)'], 'ab', 'string'),
    ['bytea', BYTES, 'Buffer'],
    ...all(['timestamp', 'timestamptz(3)'], AT, 'Date'),
    ['date', '2024-03-10', 'string'],
    ['time', '13:14:15', 'string'],
    ['uuid', UUID, 'string'],
    ...all(['json', 'jsonb'], sql.json({ a: 1 }), 'unknown'),
    ...all(['int[]', 'bigint[]'], sql.array([1, null]), '(number | null)[]'),
    ...all(['text[]', 'numeric(5,2)[]'], sql.array(['1.5']), '(string | null)[]'),
    ['timestamptz[]', sql.array([AT]), '(Date | null)[]'],
    ['bytea[]', sql.array([BYTES]), '(Buffer | null)[]'],
    ['boolean[][]', sql.array([[true], [null]]), '(boolean | null)[][]'],
    ['inet', '10.0.0.1', 'string'],
    ['tsvector', 'a b', 'string'],
    ['interval', '1 day', 'string'],
    ['int4range', '[1,5)', 'string'],
    ['point', '(1,2)', 'string'],
    ['bit(3)', '101', 'string'],
    ['inet[]', sql.array(['10.0.0.1', null]), '(string | null)[]'],
    ['jsonb[]', sql.array([sql.json(1)]), 'unknown[]'],
  ],
  schema: (schema) => ({
    create: `create schema ${schema}`,
    drop: (conn) => conn.execute`drop schema ${sql.id(schema)} cascade`,
  }),
  computed: 'twice integer generated always as (units * 2) stored',
  comments: (schema, table, column) => [
    `comment on table ${schema}.item is '${table}'`,
    `comment on column ${schema}.item.units is '${column}'`,
  ],
  procedure: (schema) => `
    create procedure ${schema}.add_up(
      first_term int, second_term decimal(10,2), out the_sum decimal(10,2), inout label varchar(20)
    ) language plpgsql as $$ begin the_sum := first_term + second_term; label := label || '!'; end $$`,
};
