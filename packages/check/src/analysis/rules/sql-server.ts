import { kindOf } from '@natty/core';
import {
  INTEGER,
  KNOWN,
  listed,
  NUMBER,
  PRINTABLE,
  REAL,
  type Rules,
  SORTS,
  STANDARD,
  sortsOfKind,
  TEXT,
  TIME,
} from './rules.ts';

export const SQL_SERVER: Rules = {
  transact: true,
  alwaysRecursive: true,
  operator: /^([<>!]=|<>|![<>]|::|\|\|)/,
  tight: [],
  sortsOf: sortsOfKind,
  cast(type) {
    const kind = kindOf(type);
    return kind === 'other' ? { nulls: 'rarely' } : { nulls: 'strict', gives: SORTS[kind], takes: [KNOWN] };
  },
  operators: new Map(
    listed([
      ['+ - * / % & | ^ negative positive', 'strict', 'any', KNOWN],
      ['= <> != < <= > >= like', 'strict', INTEGER, KNOWN],
    ]),
  ),
  functions: new Map([
    ...STANDARD,
    ...listed([
      ['isnull greatest least', 'all', 'any'],
      ['current_timestamp getdate getutcdate sysdatetime sysutcdatetime sysdatetimeoffset', 'never', TIME],
      ['newid', 'never', ['plain']],
      ['rand/0 pi', 'never', REAL],
      ['grouping', 'never', INTEGER],
      ['concat concat_ws', 'never', TEXT],
      ['replace left right substring reverse datename', 'strict', TEXT, PRINTABLE],
      ['len datalength charindex', 'strict', INTEGER, KNOWN],
      ['year month day datepart datediff datediff_big', 'strict', INTEGER, PRINTABLE],
      ['dateadd', 'strict', TIME, PRINTABLE],
      ['round floor ceiling power sqrt', 'strict', 'number', NUMBER],
      ['json_value json_query', 'possibly', TEXT],
      ['try_cast try_convert try_parse scope_identity', 'possibly'],
    ]),
    ...listed(
      [
        ['count_big', 'never', INTEGER],
        ['string_agg', 'first', TEXT],
        ['stdev var', 'possibly', REAL],
        ['stdevp varp', 'strict', REAL],
      ],
      'aggregate',
    ),
  ]),
};
