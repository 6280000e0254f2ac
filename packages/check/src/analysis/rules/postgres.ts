import { kindOf } from '@natty/core';
import {
  INTEGER,
  JSON_VALUE,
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

export const POSTGRES: Rules = {
  exactNames: true,
  typedLiterals: true,
  // An operator of several symbols ends in a sign only if it holds one that the standard does not have.
  operator: /^(::|:=|(?=[^:]*[~!@#%^&|?])[^:]+|[^:]*[^-+:])/,
  tight: ['^'],
  sortsOf: sortsOfKind,
  cast(type) {
    const kind = kindOf(type === 'bpchar' ? 'text' : type);
    const gives = type === 'interval' ? PRINTABLE.slice(-1) : kind === 'other' ? undefined : SORTS[kind];
    // From version 18, JSON's null becomes NULL when it is cast to a number or a boolean.
    if (kind === 'text' || kind === 'json') return { nulls: 'strict', gives, takes: [KNOWN] };
    return { nulls: 'strict', gives, takes: [PRINTABLE] };
  },
  operators: new Map(
    listed([
      ['+ - * / % ^ negative positive', 'strict', 'any', KNOWN],
      ['& | << >>', 'strict', INTEGER, INTEGER],
      ['||', 'strict', 'any', KNOWN],
      ['= <> != < <= > >= like ilike ~ ~* !~ !~* ~~ ~~* !~~ !~~* @> <@ ?', 'strict', INTEGER, KNOWN],
      ['-> #>', 'possibly', JSON_VALUE, JSON_VALUE, KNOWN],
      ['->> #>>', 'possibly', TEXT],
      ['[', 'possibly'],
    ]).concat([['at time zone', { nulls: 'strict', gives: TIME, takes: [PRINTABLE] }]]),
  ),
  functions: new Map([
    ...STANDARD,
    ...listed([
      ['greatest least', 'all', 'any'],
      [
        'now current_timestamp current_date clock_timestamp statement_timestamp transaction_timestamp',
        'never',
        TIME,
      ],
      ['current_time gen_random_uuid uuidv4 uuidv7/0', 'never', ['plain']],
      ['random/0 pi', 'never', REAL],
      ['grouping num_nulls num_nonnulls', 'never', INTEGER],
      ['concat version current_database', 'never', TEXT],
      ['concat_ws format', 'first', TEXT],
      ['json_build_object jsonb_build_object json_build_array jsonb_build_array', 'never', JSON_VALUE],
      ['to_json to_jsonb row_to_json', 'strict', JSON_VALUE],
      ['jsonb_typeof json_typeof', 'strict', TEXT],
      ['jsonb_array_length json_array_length cardinality nextval', 'strict', INTEGER],
      ['array_to_string', 'first', TEXT],
      ['array', 'never', 'array'],
      ['length char_length character_length octet_length strpos ascii starts_with', 'strict', INTEGER, KNOWN],
      [
        'btrim initcap replace left right lpad rpad repeat reverse split_part translate',
        'strict',
        TEXT,
        PRINTABLE,
      ],
      ['md5 encode regexp_replace', 'strict', TEXT, KNOWN],
      // With a pattern in place of a position, it is NULL where nothing matches.
      ['substr substring', 'strict', 'first', KNOWN, INTEGER],
      ['round trunc floor ceil ceiling mod power sqrt exp ln log div', 'strict', 'number', NUMBER],
      ['date date_trunc age to_date to_timestamp make_date', 'strict', TIME, PRINTABLE],
      // The month of an infinite date is NULL, and so is its text.
      ['extract date_part', 'rarely', NUMBER],
      ['to_char', 'rarely', TEXT],
      ['array_length array_position', 'possibly', INTEGER],
    ]),
    ...listed(
      [
        ['bool_and bool_or every bit_and bit_or', 'strict', 'first'],
        ['string_agg', 'first', 'first'],
        ['array_agg', 'empty', 'array'],
        ['json_agg jsonb_agg json_object_agg jsonb_object_agg', 'empty', JSON_VALUE],
        ['stddev stddev_samp variance var_samp corr', 'possibly', NUMBER],
        ['stddev_pop var_pop', 'strict', NUMBER],
        ['percentile_cont percentile_disc mode', 'rarely'],
      ],
      'aggregate',
    ),
  ]),
};
