import {
  INTEGER,
  JSON_VALUE,
  KNOWN,
  listed,
  NUMBER,
  PRINTABLE,
  REAL,
  type Rules,
  type Sort,
  STANDARD,
  sortsOfKind,
  TEXT,
  TIME,
} from './rules.ts';

/** Whatever is done to these cannot fail as reading a date can, which gives NULL. */
const TIMELESS: readonly Sort[] = ['integer', 'real', 'text'];

/** For MySQL and MariaDB. */
export const MYSQL: Rules = {
  typedLiterals: true,
  quotesVary: true,
  bareColumns: true,
  nullQuotients: true,
  nullForMisfits: true,
  usingOrder: 'mirrored',
  operator: /^(<=>|->>?|[<>!:]=|<>|<<|>>|\|\||&&)/,
  tight: ['^', '->', '->>'],
  sortsOf: sortsOfKind,
  cast(type) {
    if (/^(signed|unsigned|int|integer)$/.test(type))
      return { nulls: 'strict', gives: INTEGER, takes: [PRINTABLE] };
    if (/^(decimal|double|float)$/.test(type)) return { nulls: 'strict', gives: NUMBER, takes: [PRINTABLE] };
    if (type === 'char') return { nulls: 'strict', gives: TEXT, takes: [[...PRINTABLE, 'json']] };
    if (type === 'date' || type === 'datetime') return { nulls: 'strict', gives: TIME, takes: [TIME] };
    return { nulls: 'rarely', gives: type === 'json' ? JSON_VALUE : undefined };
  },
  operators: new Map(
    listed([
      ['+ - * / % div mod negative', 'strict', 'number', TIMELESS],
      ['positive', 'strict', 'first'],
      ['& | ^ << >>', 'strict', 'number', NUMBER],
      ['= <> != < <= > >=', 'strict', INTEGER, PRINTABLE],
      ['like', 'strict', INTEGER, PRINTABLE],
      ['regexp rlike', 'strict', INTEGER, TEXT],
      ['->', 'possibly', JSON_VALUE],
      ['->>', 'possibly', TEXT],
    ]),
  ),
  functions: new Map([
    ...STANDARD,
    ...listed([
      ['ifnull', 'all', 'any'],
      ['greatest least', 'strict', 'any', TIMELESS],
      ['now current_timestamp current_date curdate sysdate utc_timestamp utc_date', 'never', TIME],
      ['current_time curtime uuid', 'never', ['plain']],
      ['rand pi', 'never', REAL],
      [
        'isnull grouping unix_timestamp/0 last_insert_id/0 row_count found_rows connection_id',
        'never',
        INTEGER,
      ],
      ['version', 'never', TEXT],
      ['concat replace reverse lcase ucase md5 hex', 'strict', TEXT, PRINTABLE],
      ['concat_ws', 'first', TEXT, PRINTABLE],
      ['left right substr substring mid', 'strict', TEXT, PRINTABLE, INTEGER],
      ['substring_index', 'strict', TEXT, PRINTABLE],
      ['length char_length character_length octet_length', 'strict', INTEGER, KNOWN],
      ['instr locate ascii', 'strict', INTEGER, PRINTABLE],
      ['round truncate floor ceil ceiling', 'strict', 'number', NUMBER],
      ['year month day dayofmonth quarter hour minute second datediff', 'strict', INTEGER, TIME],
      ['timestampdiff', 'strict', INTEGER, TEXT, TIME],
      ['date', 'strict', TIME, TIME],
      ['date_format', 'rarely', TEXT],
      ['date_add date_sub', 'rarely'],
      ['json_object json_array', 'never', JSON_VALUE],
      ['json_extract', 'possibly', JSON_VALUE],
      ['json_value', 'possibly'],
      ['json_unquote', 'rarely', TEXT],
      ['str_to_date', 'possibly'],
    ]),
    ...listed(
      [
        ['bit_and bit_or bit_xor', 'never', 'number'],
        ['group_concat', 'strict', TEXT, PRINTABLE],
        // MariaDB has lost its value on the way to a window function.
        ['json_arrayagg', 'unsure', JSON_VALUE],
        ['json_objectagg st_collect', 'rarely'],
        ['std stddev stddev_pop variance var_pop', 'strict', REAL, NUMBER],
        ['stddev_samp var_samp', 'possibly', REAL],
      ],
      'aggregate',
    ),
  ]),
};
