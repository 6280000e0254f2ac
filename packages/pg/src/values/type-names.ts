import { formatType } from '@natty/core';
import type { SqlType } from 'natty-sql/driver';

/** The nearest own type, for the names that other databases use. */
const NEAREST: Readonly<Record<string, string>> = {
  tinyint: 'smallint',
  mediumint: 'integer',
  double: 'double precision',
  smallmoney: 'numeric',
  bit: 'boolean',
  nvarchar: 'varchar',
  // Without a length these mean char(1), to which a cast would cut the value.
  char: 'bpchar',
  nchar: 'bpchar',
  character: 'bpchar',
  ntext: 'text',
  tinytext: 'text',
  mediumtext: 'text',
  longtext: 'text',
  clob: 'text',
  datetime: 'timestamp',
  datetime2: 'timestamp',
  smalldatetime: 'timestamp',
  datetimeoffset: 'timestamptz',
  uniqueidentifier: 'uuid',
};

/** A type as PostgreSQL writes it. Core has checked the value against any size that is left out. */
export function typeName(type: SqlType): string {
  const name = nearestName(type);
  const isTime = type.kind === 'timestamp' || type.kind === 'time';
  const keepsSize =
    typeof type.size === 'number' &&
    (isTime ? type.size <= 6 : type.kind === 'other' || /^(numeric|decimal|bpchar|.*var)/.test(name));
  return formatType(keepsSize ? { ...type, name } : { ...type, name, size: undefined, scale: undefined });
}

function nearestName({ name, kind }: SqlType): string {
  if (kind === 'binary') return 'bytea';
  if (name.endsWith(' unsigned')) return kind === 'bigint' ? 'numeric' : 'bigint';
  return Object.hasOwn(NEAREST, name) ? (NEAREST[name] as string) : name;
}

/** A parameter of the named type. As text, money would be read by the rules of `lc_monetary`. */
export function cast(placeholder: string, type: string): string {
  const input = /^money(\[\])?$/.test(type)
    ? cast(placeholder, type.replace('money', 'numeric'))
    : placeholder;
  return `cast(${input} as ${type})`;
}
