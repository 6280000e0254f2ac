import { sql } from 'natty-sql';
import { runBare, sqliteDrivers } from '../../support/databases/sqlite.ts';
import type { TestDatabase } from '../../support/databases.ts';
import { type ColumnCase, digits, randomTimestamp, type Sample, type Subject } from './subject.ts';

const quoted = (...texts: string[]) => texts.map((text) => `'${text}'`);
const each = (types: string[], rest: Omit<ColumnCase, 'type'>) => types.map((type) => ({ type, ...rest }));

const TEXTS = [
  ...quoted('', ' a ', "it''s", '007', '1e3', 'ÿ😀\ufeff', '2024-03-10'),
  "'a' || char(0) || 'b'",
];
const FLOATS = [
  '0.1',
  '4.7',
  '-0.0',
  '5.0',
  '5e-324',
  '1.7976931348623157e308',
  '9e999',
  '-9e999',
  '0.1 + 0.2',
];

// SQLite takes any name for a type. These are the ones that it documents, and those that Natty reads in its own way.
const columns: ColumnCase[] = [
  ...each(
    ['int', 'integer', 'tinyint', 'smallint', 'mediumint', 'int2', 'bigint', 'int8', 'unsigned big int'],
    {
      literals: ['0', '-1', '9007199254740993', '9223372036854775807', '-9223372036854775808'],
      random: (random) => digits(random, 1 + random(18)),
      options: { bigint: 'bigint' },
    },
  ),
  ...each(['real', 'double', 'double precision', 'float'], {
    literals: FLOATS,
    random: (random) => `${digits(random, 1)}.${digits(random, 16)}e${random(80) - 40}`,
  }),
  ...each(['decimal(15,2)', 'numeric', 'money'], {
    literals: ['0', '-0.05', '5', '1.005', '9999999999999.99'],
    random: (random) => `${digits(random, 9)}.${digits(random, 2)}`,
  }),
  { type: 'numeric', label: 'whole numeric', literals: ['9007199254740993'] },
  { type: 'decimal(10,2)', label: 'computed decimal', literals: ['1.10 * 1.1'] },
  { type: 'decimal_text', literals: quoted('12345678901234567890.123456789', '-0.000000000000000000001') },
  { type: 'decimal_text', label: 'respelled decimal_text', literals: quoted('1.50') },
  { type: 'boolean', literals: ['true', 'false'] },
  ...each(
    ['text', 'varchar(20)', 'character(20)', 'nchar(20)', 'nvarchar(20)', 'clob', 'text collate nocase'],
    {
      literals: TEXTS,
      random: (random) => `char(${1 + random(0xd000)}, ${0x10000 + random(0xf000)})`,
    },
  ),
  { type: 'blob', literals: ["x''", "x'00'", "x'ff0080'"], random: (random) => `x'${digits(random, 8)}'` },
  {
    type: '',
    label: 'no type',
    literals: [...TEXTS, '7', '0.1', "x'ff'", '9007199254740993'],
    options: { bigint: 'bigint' },
  },
  ...each(['datetime', 'timestamp', 'timestamptz'], {
    literals: quoted(
      '0000-01-01 00:00:00',
      '9999-12-31 23:59:59.999999999',
      '2024-03-31 02:30:00',
      '2024-02-29 13:14:15.120',
    ),
    random: (random) => `'${randomTimestamp(random, 5)}${1 + random(9)}'`,
  }),
  {
    type: 'datetime',
    label: 'datetime in a zone',
    literals: quoted('2024-03-31 02:30:00', '2024-10-27 02:30:00.123456'),
    options: { timeZone: 'Europe/Berlin' },
  },
  {
    type: 'datetime',
    label: 'datetime as a string',
    literals: quoted('2024-03-10 13:14:15', '2024-03-10 13:14:15.000000001'),
    options: { timestamp: 'string' },
    send: (text: string) => sql.typed(text, 'timestamp'),
  },
  ...Object.entries({
    'T and Z': ['2024-03-10T08:00:00.000Z', '2024-03-10T08:00:00.001Z', '2024-03-10T23:00:00.000Z'],
    'six digits': ['2024-03-10 08:00:05.000000', '2024-03-10 08:00:05.120000', '2024-03-10 08:00:05.123456'],
    'a day': ['2016-07-04', '2016-07-05'],
    'an offset': ['2024-03-10 00:30:00+09:00', '2024-03-09 20:00:00+09:00'],
  }).map(([form, texts]) => ({
    type: 'datetime',
    label: `foreign datetime, ${form}`,
    literals: quoted(...texts),
  })),
  { type: 'date', literals: quoted('0000-01-01', '2024-02-29', '9999-12-31') },
  { type: 'date', label: 'respelled date', literals: quoted('2024-03-10 00:00:00') },
  { type: 'time', literals: quoted('00:00:00', '23:59:59.999999999') },
  { type: 'time', label: 'respelled time', literals: quoted('13:14', '13:14:15.500') },
  { type: 'uuid', literals: quoted('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11') },
  { type: 'uuid', label: 'respelled uuid', literals: quoted('A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11') },
  {
    type: 'json',
    literals: quoted('{"a":[1,null,"é"]}', '"123"', '7', '1.5', 'true', 'null'),
    send: sql.json,
  },
  { type: 'json', label: 'spaced json', literals: quoted('{ "a": 1.0 }'), send: sql.json },
];

function literal(value: Sample): string {
  if (value instanceof Date) return `'${value.toISOString().replace('T', ' ').slice(0, -1)}'`;
  if (value instanceof Buffer) return `x'${value.toString('hex')}'`;
  return typeof value === 'string' ? `'${value}'` : `(${value})`;
}

export function subject(db: TestDatabase): Subject {
  const database = (sqliteDrivers[db.name] as (typeof sqliteDrivers)[string])(db.url);
  return {
    server: 'SQLite',
    columns,
    exactly: (column) => `(quote(${column}) || hex(${column}))`,
    literal,
    neighbours: {
      integer: ['integer', '7'],
      decimal: ['decimal(10,2)', '1.50'],
      float: ['real', '0.1'],
      text: ['text', "'abc'"],
      timestamp: ['datetime', "'2024-03-10 13:14:15.123'"],
      boolean: ['boolean', 'true'],
      binary: ['blob', "x'ff0080'"],
    },
    positions: {
      values: { statement: (v) => sql`select column1 as x from (values (${v}))` },
      json: { statement: (v) => sql`select json_array(${v}) as x` },
      returning: { writes: true, statement: (v, t) => sql`update ${t} set id = 1 returning ${v} as x` },
    },
    bare: async (text, values) => runBare(database, text, values),
    end: async () => void database.close(),
  };
}
