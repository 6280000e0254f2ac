import { sql } from 'natty-sql';
import { Request, TYPES } from 'tedious';
import { toTarget } from '../../../packages/mssql/src/source.ts';
import { isBabelfish, openTedious } from '../../support/databases/mssql.ts';
import type { TestDatabase } from '../../support/databases.ts';
import {
  type ColumnCase,
  digits,
  type Random,
  randomTimestamp,
  type Sample,
  type Subject,
} from './subject.ts';

const sign = (random: Random) => (random(2) ? '-' : '');
const quoted = (...texts: string[]) => texts.map((text) => `'${text}'`);
const hex = (random: Random, bytes: number) =>
  Array.from({ length: bytes * 2 }, () => random(16).toString(16)).join('');
const word = (random: Random, letters: string) =>
  Array.from({ length: 1 + random(8) }, () => letters[random(letters.length)]).join('');
const asBytes = (column: string) => `cast(${column} as varbinary(max))`;
const asText = (column: string) => asBytes(`cast(${column} as nvarchar(max))`);
const itself = (column: string) => column;

const integer = (type: string, least: string, most: string): ColumnCase => ({
  type,
  literals: quoted('0', least, most),
  random: (random) => digits(random, most.length - 1),
});
const decimal = (type: string, whole: number, scale: number, ...more: string[]): ColumnCase => ({
  type,
  literals: [
    '0',
    ...(more.length > 0
      ? more
      : ['', '-'].map((minus) => `${minus}${'9'.repeat(whole)}.${'9'.repeat(scale)}`)),
    scale > 0 ? `.${'1'.padStart(scale, '0')}` : '1',
  ],
  random: (random) => `${sign(random)}${digits(random, whole)}.${digits(random, scale)}`,
});
const timestamp = (type: string, fraction: number, ...edges: string[]): ColumnCase => ({
  type,
  literals: quoted('2024-03-31T02:30:00', '2024-10-27T02:30:00', ...edges),
  random: (random) => `'${randomTimestamp(random, fraction).replace(' ', 'T')}'`,
});
const text = (type: string, isUnicode: boolean, more?: Partial<ColumnCase>): ColumnCase => ({
  type,
  literals: ['', ' a ', "it''s", '007', 'é€ÿ', 'a\\b\n"', ...(isUnicode ? ['日本😀', '\ufffd'] : [])].map(
    (value) => `N'${value}'`,
  ),
  random: (random) => `N'${word(random, isUnicode ? 'aB 9é_Ωж語' : 'aB 9é_%[')}'`,
  exactly: asText,
  ...more,
});
const binary = (type: string, more?: Partial<ColumnCase>): ColumnCase => ({
  type,
  literals: ['0x00', '0xff0080', '0x0100'],
  random: (random) => `0x${hex(random, 1 + random(8))}`,
  exactly: asBytes,
  ...more,
});

const ZONED = timestamp(
  'datetimeoffset',
  7,
  '0001-01-01T00:00:00+00:00',
  '2024-03-10T13:14:15.1234567+14:00',
  '2024-03-10T13:14:15.0000001-09:30',
);
const FINE = timestamp(
  'datetime2',
  7,
  '0001-01-01T00:00:00',
  '9999-12-31T23:59:59.999999',
  '2024-03-10T00:00:00.0000001',
);
const DATETIME: ColumnCase = {
  ...timestamp('datetime', 3, '1753-01-01T00:00:00.003', '9999-12-31T23:59:59'),
  random: (random) => `'${randomTimestamp(random, 2).replace(' ', 'T')}0'`,
};
const BERLIN = { timeZone: 'Europe/Berlin' };
const inBerlin = (column: ColumnCase): ColumnCase => ({
  ...column,
  label: `${column.type} under timeZone`,
  literals: column.literals.slice(0, 2),
  options: BERLIN,
});
const asString = (column: ColumnCase): ColumnCase => ({
  ...column,
  label: `${column.type} as a string`,
  options: { timestamp: 'string' },
  send: (value) => sql.typed(value, 'timestamp'),
});

const COLUMNS: ColumnCase[] = [
  { type: 'bit', literals: ['0', '1'] },
  integer('tinyint', '1', '255'),
  integer('smallint', '-32768', '32767'),
  integer('int', '-2147483648', '2147483647'),
  { ...integer('bigint', '-9223372036854775808', '9223372036854775807'), options: { bigint: 'bigint' } },
  decimal('decimal(9,2)', 7, 2),
  decimal('decimal(18,2)', 16, 2),
  decimal('numeric(28,10)', 18, 10),
  decimal('decimal(38,0)', 38, 0),
  decimal('decimal(38,19)', 19, 19),
  decimal('decimal(38,37)', 1, 37),
  decimal('money', 14, 4, '922337203685477.5807', '-922337203685477.5807'),
  decimal('smallmoney', 5, 4, '214748.3647', '-214748.3647'),
  {
    type: 'float',
    literals: ['0', '0.1e0', '1.7976931348623157e308', '-2.2250738585072014e-308', '9007199254740992e0'],
    random: (random) => `${sign(random)}${digits(random, 17)}e${random(80) - 40}`,
  },
  {
    type: 'real',
    literals: ['0', '4.7', '0.5', '3.4e38', '-1.2e-38'],
    random: (random) => `${sign(random)}${digits(random, 7)}e${random(40) - 20}`,
  },
  {
    type: 'date',
    literals: quoted('0001-01-01', '1582-10-10', '9999-12-31'),
    random: (random) => `'${randomTimestamp(random, 0).slice(0, 10)}'`,
  },
  {
    type: 'time',
    literals: quoted('00:00:00', '23:59:59.999999', '00:00:00.0000001'),
    random: (random) => `'${randomTimestamp(random, 7).slice(11)}'`,
  },
  { ...timestamp('smalldatetime', 0, '1900-01-01T00:00:00', '2079-06-06T23:59:00') },
  {
    type: 'datetime',
    label: 'datetime between its steps',
    literals: quoted('2024-03-10T00:00:00.314', '2024-03-10T00:00:00.007', '9999-12-31T23:59:59.997'),
  },
  timestamp('datetime2(3)', 3),
  ...[DATETIME, FINE, ZONED].flatMap((column) => [column, asString(column)]),
  // Babelfish receives the fraction of a datetime parameter a little short.
  ...[timestamp('datetime', 0), FINE, ZONED].map(inBerlin),
  text('char(12)', false),
  text('varchar(20)', false),
  text('varchar(max)', false),
  text('text', false, { equality: false }),
  text('nchar(12)', true),
  text('nvarchar(20)', true),
  text('nvarchar(max)', true),
  text('sysname', true),
  text('ntext', true, { equality: false }),
  binary('binary(8)'),
  binary('varbinary(8)'),
  binary('varbinary(max)'),
  binary('image', { equality: false }),
  {
    type: 'uniqueidentifier',
    literals: quoted('00000000-0000-0000-0000-000000000000', 'FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF'),
    random: (random) => `'${[4, 2, 2, 2, 6].map((bytes) => hex(random, bytes)).join('-')}'`,
  },
  {
    type: 'xml',
    literals: ["N'<a/>'", `N'<a b="&amp;">日本</a>'`],
    random: (random) => `N'<a>${word(random, 'abé')}</a>'`,
    equality: false,
    exactly: asText,
  },
  {
    type: 'sql_variant',
    literals: ['cast(5 as int)', 'cast(1 as bit)', "cast(N'abc' as nvarchar(9))", 'cast(0.1 as float)'],
    order: false,
  },
  {
    type: 'sql_variant',
    label: 'sql_variant of a decimal',
    literals: ['cast(1.5 as decimal(9,1))', 'cast(12345678901234567890.1 as decimal(38,1))'],
    order: false,
  },
];

/** Babelfish has none of these. A rowversion cannot be written, and so is in neither list. */
const CLR_COLUMNS: ColumnCase[] = [
  { type: 'hierarchyid', literals: quoted('/', '/1/2.5/') },
  { type: 'geometry', literals: quoted('POINT (1 2)'), equality: false, exactly: asBytes },
  { type: 'geography', literals: quoted('POINT (1 2)'), equality: false, exactly: asBytes },
];

function literal(value: Sample): string {
  if (value instanceof Date) return `cast('${value.toISOString().slice(0, -1)}' as datetime2)`;
  if (value instanceof Buffer) return `0x${value.toString('hex')}`;
  // T-SQL has no literal for a bit or a bigint, and reads a long integer as a decimal.
  if (typeof value === 'boolean') return `cast(${Number(value)} as bit)`;
  if (typeof value === 'bigint' || value === 2 ** 40) return `cast(${value} as bigint)`;
  return typeof value === 'string' ? `N'${value}'` : `(${value})`.replace('(null)', 'null');
}

function typeOf(value: unknown) {
  if (typeof value === 'number')
    return (value | 0) === value ? TYPES.Int : Number.isInteger(value) ? TYPES.BigInt : TYPES.Float;
  if (value instanceof Date) return TYPES.DateTime2;
  if (value instanceof Buffer) return TYPES.VarBinary;
  return typeof value === 'bigint' ? TYPES.BigInt : typeof value === 'boolean' ? TYPES.Bit : TYPES.NVarChar;
}

export async function subject(db: TestDatabase): Promise<Subject> {
  const [babelfish, connection] = await Promise.all([
    isBabelfish(db.url),
    openTedious(toTarget(db.url).config),
  ]);
  return {
    server: babelfish ? 'Babelfish' : 'SQL Server',
    columns: babelfish ? COLUMNS : [...COLUMNS, ...CLR_COLUMNS],
    exactly: itself,
    literal,
    neighbours: {
      integer: ['int', '7'],
      decimal: ['decimal(28,2)', '1.50'],
      float: ['float', '0.1'],
      text: ['nvarchar(40)', "N'007'"],
      timestamp: ['datetime2', "'2024-03-10T13:14:15.123'"],
      boolean: ['bit', '1'],
      binary: ['varbinary(9)', '0xff0080'],
    },
    positions: {
      limit: { takes: (v) => v === 7, statement: (v, t) => sql`select top (${v}) id from ${t} order by id` },
      json: { takes: (v) => typeof v === 'string', statement: (v) => sql`select isjson(${v}) as x` },
      isnull: { beside: true, statement: (v, t) => sql`select isnull(${v}, c) as x from ${t}` },
      returning: {
        beside: true,
        writes: true,
        statement: (v, t) => sql`update ${t} set n = ${v} output inserted.n`,
      },
    },
    bare: (text, values) =>
      new Promise((resolve, reject) => {
        const request = new Request(text, (error) => (error ? reject(error) : resolve(undefined)));
        for (const [at, value] of values.entries()) request.addParameter(`p${at}`, typeOf(value), value);
        connection.execSql(request);
      }),
    end: async () => connection.close(),
  };
}
