import { sql } from 'natty-sql';
import pg from 'pg';
import type { TestDatabase } from '../../support/databases.ts';
import {
  type ColumnCase,
  digits,
  type Random,
  randomTimestamp,
  type Sample,
  type Subject,
} from './subject.ts';

const quoted = (...texts: string[]) => texts.map((text) => `'${text.replaceAll("'", "''")}'`);
const signed = (random: Random, text: string) => `'${random(2) ? '-' : ''}${text}'`;
const hex = (random: Random, count: number) =>
  Array.from({ length: count }, () => random(16).toString(16)).join('');
const float = (length: number, range: number) => (random: Random) =>
  signed(random, `${1 + random(9)}.${digits(random, length)}e${random(2 * range) - range}`);
const words = (random: Random) =>
  quoted(Array.from({ length: random(9) }, () => [...'aZ 0\'"\\{},é😀\n'][random(13)]).join(''))[0] as string;

const TEXTS = quoted('', ' a ', "it's", '\\', 'NULL', '007', 'é😀', '{a,b}');
const TIMES = [
  '0001-01-01 00:00:00',
  '0044-03-15 12:00:00.000001 BC',
  '1969-12-31 23:59:59.999999',
  '2024-03-31 02:30:00',
];
const INSTANTS = quoted(...TIMES, '2024-10-27 02:30:00.5', '12345-06-07 08:09:10.123456');
const DOCUMENTS = quoted('{"a": [1, 2.5, "é"]}', '"123"', '[]', 'true', '0.1');
const ODD_DOCUMENTS = quoted('null', '1.50', '[9007199254740993]');

const asText = (type: string, ...texts: string[]): ColumnCase => ({ type, literals: quoted(...texts) });
const unordered = (column: ColumnCase): ColumnCase => ({ ...column, order: false });
const incomparable = (column: ColumnCase): ColumnCase => ({ ...column, equality: false });
const array = (type: string, ...texts: string[]): ColumnCase => ({
  ...asText(type, '{}', ...texts),
  send: sql.array,
});

function columns(schema: string): ColumnCase[] {
  const timestamp = (random: Random) => `'${randomTimestamp(random, 6)}'`;
  return [
    {
      type: 'smallint',
      literals: ['-32768', '0', '32767'],
      random: (random) => signed(random, digits(random, 4)),
    },
    {
      type: 'integer',
      literals: ['-2147483648', '2147483647'],
      random: (random) => signed(random, digits(random, 9)),
    },
    {
      type: 'bigint',
      literals: ['-9223372036854775808', '0', '9223372036854775807'],
      random: (random) => signed(random, digits(random, 18)),
      options: { bigint: 'bigint' },
    },
    {
      ...asText('numeric', '0', '1.50', '1e-40', '1e60', 'NaN', 'Infinity'),
      random: (random) => signed(random, `${digits(random, 25)}.${digits(random, 25)}`),
    },
    asText('numeric(10,2)', '99999999.99', '-0.01'),
    {
      ...asText('real', '4.7', '0.1', '-0', '123456789', '1e10', '1e-45', '3.4028235e38', 'NaN', '-Infinity'),
      random: float(8, 37),
    },
    {
      ...asText(
        'double precision',
        '0.1',
        '-0',
        '5e-324',
        '1.7976931348623157e308',
        '1e22',
        '1e23',
        'NaN',
        'Infinity',
      ),
      random: float(17, 300),
    },
    {
      ...asText('money', '0', '-92233720368547758.08'),
      random: (random) => signed(random, `${digits(random, 9)}.${digits(random, 2)}`),
    },
    { type: 'boolean', literals: ['true', 'false'] },
    ...['text', 'varchar(20)', 'char(12)', 'name'].map((type) => ({ type, literals: TEXTS, random: words })),
    asText('"char"', 'a', '', '\\'),
    { ...asText('bytea', '', '\\x00', '\\x5c78'), random: (random) => `'\\x${hex(random, 2 * random(20))}'` },
    { type: 'timestamp', literals: INSTANTS, random: timestamp },
    { type: 'timestamptz', literals: INSTANTS, random: timestamp },
    { type: 'timestamp(0)', literals: [], random: timestamp },
    ...['timestamp', 'timestamptz'].map((type) => ({
      type,
      label: `${type} under timeZone`,
      literals: INSTANTS,
      random: timestamp,
      options: { timeZone: 'Europe/Berlin' },
    })),
    { ...asText('timestamptz', 'infinity', '-infinity', '294276-01-01'), label: 'endless timestamptz' },
    asText('date', '0001-01-01', '0044-03-15 BC', '2024-02-29', '5874897-12-31', 'infinity'),
    asText('time', '00:00', '24:00', '13:14:15.123456'),
    asText('timetz', '00:00+15:59', '13:14:15.123456-03:30'),
    asText('interval', '0', '1 mon -2 days 03:04:05.000006', '-178000000 years', '30 days'),
    { type: 'uuid', literals: [], random: (random) => `'${hex(random, 32)}'` },
    { type: 'jsonb', literals: DOCUMENTS, send: sql.json },
    { type: 'jsonb', label: 'jsonb that JavaScript would respell', literals: ODD_DOCUMENTS, send: sql.json },
    incomparable({
      type: 'json',
      label: 'json that JavaScript would respell',
      literals: DOCUMENTS,
      send: sql.json,
    }),
    incomparable(asText('jsonpath', '$.a[*] ? (@ > 1)')),
    incomparable(asText('xml', '<a b="c">é</a>', 'text')),
    asText('inet', '192.0.2.1', '192.0.2.1/24', '2001:db8::1'),
    asText('cidr', '192.0.2.0/24'),
    asText('macaddr', '08:00:2b:01:02:03'),
    asText('macaddr8', '08:00:2b:01:02:03:04:05'),
    asText('bit(4)', '0101', '0000'),
    asText('varbit', '', '001'),
    asText('tsvector', '', "a:1A 'b c':2"),
    asText('tsquery', 'a & !b'),
    incomparable(asText('point', '(0.1,1e300)')),
    incomparable(asText('polygon', '((0,0),(1,1),(0.1,2))')),
    unordered(asText('line', '{1,2,0.1}')),
    asText('lseg', '[(0,0),(1,0.1)]'),
    incomparable(asText('box', '(1,1),(0,0.1)')),
    asText('path', '[(0,0),(1,0.1)]'),
    asText('circle', '<(0,0),0.1>'),
    asText('int4range', 'empty', '[1,5)', '(,)'),
    asText('int8range', '[1,9223372036854775807)'),
    asText('numrange', '[1.50,2]'),
    asText('daterange', '[2024-01-01,infinity)'),
    asText('tsrange', '[2024-01-01 00:00:00.000001,)'),
    asText('tstzrange', '[2024-01-01 00:00:00.000001+05,)'),
    ...['int4', 'int8', 'num'].map((name) => asText(`${name}multirange`, '{}', '{[1,2),[5,6)}')),
    ...['date', 'ts', 'tstz'].map((name) => asText(`${name}multirange`, '{[2024-01-01,)}')),
    asText('oid', '0', '4294967295'),
    asText('regclass', 'pg_class'),
    asText('pg_lsn', '0/0', 'FFFFFFFF/FFFFFFFF'),
    asText('tid', '(1,2)'),
    asText('xid8', '18446744073709551615'),
    unordered(asText('xid', '4294967295')),
    incomparable(asText('pg_snapshot', '10:20:10,14')),
    { ...asText(`${schema}.mood`, 'ok', 'so so'), label: 'enum' },
    { ...asText(`${schema}.ratio`, '4.7', '0.1'), label: 'domain' },
    { ...asText('pg_ts_config_map', '(1,2,3,4)', '(,,,)'), label: 'composite' },
    array('int[]', '{1,NULL}', '{{1,2},{3,4}}'),
    array('smallint[]', '{1,2}'),
    array('real[]', '{4.7,NaN}'),
    array('numeric[]', '{1.50}'),
    array('text[]', '{"",NULL,"NULL","a,\\"b"}'),
    array('bytea[]', '{"\\\\x00ff"}'),
    array('timestamp[]', '{"2024-03-31 02:30:00.123456"}'),
    array('timestamptz[]', '{"2024-03-31 02:30:00.123456+02"}'),
    { ...asText('int[]', '[0:1]={7,8}'), label: 'array with bounds', send: sql.array },
  ];
}

function literal(value: Sample): string {
  if (value instanceof Date) return `timestamptz '${value.toISOString()}'`;
  if (value instanceof Buffer) return `bytea '\\x${value.toString('hex')}'`;
  return typeof value === 'string' ? `'${value}'` : `(${value})`;
}

export async function subject(db: TestDatabase): Promise<Subject> {
  const client = new pg.Client(db.url);
  await client.connect();
  const schema = db.unique('s');
  db.cleanUp(`drop schema ${schema} cascade`);
  await client.query(`create schema ${schema}; create type ${schema}.mood as enum ('ok', 'so so');
    create domain ${schema}.ratio as real`);
  return {
    server: 'PostgreSQL',
    columns: columns(schema),
    exactly: (column) => `${column}::text`,
    literal,
    neighbours: {
      integer: ['integer', '7'],
      decimal: ['numeric(30,10)', '1.5'],
      float: ['double precision', '0.1'],
      text: ['text', "'007'"],
      timestamp: ['timestamptz', "'2024-03-10 13:14:15.123+00'"],
      boolean: ['boolean', 'true'],
      binary: ['bytea', "'\\xff0080'"],
    },
    positions: {
      json: { statement: (v) => sql`select jsonb_build_object('k', ${v}) as x` },
      'json path': { statement: (v) => sql`select jsonb_set('{}', '{k}', ${v}) as x` },
      'json operator': { statement: (v) => sql`select '[0,1,2,3,4,5,6,7]'::jsonb -> ${v} as x` },
      returning: { writes: true, statement: (v, t) => sql`update ${t} set id = 1 returning ${v} as x` },
      'insert select': {
        beside: true,
        writes: true,
        statement: (v, t) => sql`insert into ${t} (id, n) select 2, ${v}`,
      },
    },
    bare: (text, values) => client.query(text, values),
    end: () => client.end(),
  };
}
