import {
  INTEGER,
  listed,
  NUMBER,
  PRINTABLE,
  REAL,
  type Rules,
  SORTS,
  type Sort,
  STANDARD,
  TEXT,
} from './rules.ts';

const BINARY: readonly Sort[] = ['binary'];

export const SQLITE: Rules = {
  flat: true,
  bareColumns: true,
  nullQuotients: true,
  nullForNaN: true,
  alwaysRecursive: true,
  usingOrder: 'kept',
  operator: /^(->>?|[<>!=]=|<>|<<|>>|\|\|)/,
  tight: ['||', '->', '->>'],
  sortsOf({ kind, type }) {
    if (/char|clob|text/.test(type) && !type.includes('int')) return TEXT;
    // A JSON column stores a bare number as a number.
    if (kind === 'other' || kind === 'json') return undefined;
    return ['timestamp', 'date', 'time', 'uuid'].includes(kind) ? TEXT : SORTS[kind];
  },
  cast(type) {
    // These are the rules by which a type's name gives its affinity.
    const affinities = [
      [/int/, INTEGER],
      [/char|clob|text/, TEXT],
      [/blob/, BINARY],
      [/real|floa|doub/, REAL],
    ] as const;
    return { nulls: 'strict', gives: affinities.find(([pattern]) => pattern.test(type))?.[1] ?? NUMBER };
  },
  operators: new Map(
    listed([
      ['+ - * / % negative', 'strict', 'number'],
      ['positive', 'strict', 'first'],
      ['||', 'strict', TEXT],
      ['& | << >> = == <> != < <= > >=', 'strict', INTEGER],
      ['like glob', 'strict', INTEGER, PRINTABLE],
      ['->', 'possibly', TEXT],
      ['->>', 'possibly'],
    ]),
  ),
  functions: new Map([
    ...STANDARD,
    ...listed([
      ['ifnull', 'all', 'any'],
      ['min max', 'strict', 'any'],
      ['current_timestamp current_date current_time date/0 time/0 datetime/0', 'never', TEXT],
      ['typeof quote hex concat sqlite_version json_object json_array json_quote', 'never', TEXT],
      ['random changes total_changes last_insert_rowid unixepoch/0', 'never', INTEGER],
      ['randomblob zeroblob', 'never', BINARY],
      ['concat_ws', 'first', TEXT],
      ['length octet_length instr', 'strict', INTEGER],
      ['sign', 'strict', INTEGER, NUMBER],
      ['lower upper trim ltrim rtrim', 'strict', TEXT],
      // These two can give back a number or a blob as it came.
      ['replace substr substring', 'strict', 'first', TEXT, PRINTABLE],
      ['round', 'strict', REAL],
      ['floor ceil ceiling trunc', 'strict', 'first', NUMBER],
      ['json', 'strict', TEXT],
      // Each is NULL for text that it cannot read.
      ['date time datetime strftime timediff printf format', 'rarely', TEXT],
      ['julianday sqrt pow power exp ln log log2 log10 mod', 'rarely', REAL],
      ['unixepoch', 'rarely', NUMBER],
      ['json_array_length unicode', 'rarely', INTEGER],
      ['json_type', 'rarely', TEXT],
      ['json_extract', 'possibly'],
    ]),
    ...listed(
      [
        ['avg', 'strict', REAL],
        ['total', 'never', REAL],
        ['group_concat string_agg', 'first', TEXT, PRINTABLE],
        ['json_group_array json_group_object', 'never', TEXT],
      ],
      'aggregate',
    ),
  ]),
};
