import { shifted } from '@natty/core';
import { type Kind, TAG, type TableValue, unsupportedValue, type Value } from 'natty-sql/driver';
import { TYPES } from 'tedious';
import type { Parameter, Wire } from '../wire/types.ts';
import { unify } from './common-type.ts';
import { hasZone, offsetOf, undecided } from './dates.ts';
import { type Encoding, encode } from './parameters.ts';
import { quote } from './strings.ts';

/** The widest type of each kind. The server converts it to the type of the table's column. */
const WIDEST: Partial<Record<Kind, string>> = { text: 'nvarchar', timestamp: 'datetime2' };

export function typeNameOf({ type }: TableValue): string {
  if (type.length > 2)
    throw unsupportedValue("a table type's name has two parts at most: its schema and its name.");
  return type.map(quote).join('.');
}

export function bindTable(name: string, table: TableValue, encoding: Encoding): Parameter {
  const columns = table.columns.map((column, at) =>
    encodeColumn(
      column,
      table.rows.map((row) => row[at] as Value),
      encoding,
    ),
  );
  // tedious would paste the type's name into the declaration unquoted.
  const declaration = `${typeNameOf(table)} readonly`;
  const value = {
    schema: table.type.at(-2),
    name: table.type.at(-1),
    columns: columns.map((cells, at) => {
      const { type, length } = cells[0] as Wire;
      return { name: table.columns[at], type, length };
    }),
    rows: table.rows.map((_, row) => columns.map((cells) => cells[row]?.value)),
  };
  const untyped = table.columns.some((_, at) => table.rows.every((row) => row[at] === null));
  return { name, type: { ...TYPES.TVP, declaration: () => declaration }, value, untyped };
}

function encodeColumn(column: string, cells: readonly Value[], encoding: Encoding): Wire[] {
  const uniform = unify(cells);
  if (!uniform)
    throw unsupportedValue(`column "${column}" of sql.table holds values that no one SQL type can hold.`);
  const { kind, scale, values } = uniform;
  const isLong = values.some((value) => ((value as { length?: number } | null)?.length ?? 0) > 4000);
  const size = kind === 'decimal' ? 38 : isLong ? 'max' : undefined;
  const zoned = cells.flatMap((cell) => undecided(cell) ?? []);
  // This refuses an offset that would leave another wall clock.
  zoned.forEach(offsetOf);
  // Stored in a column without a zone, a datetimeoffset leaves its wall clock.
  const name = zoned.length > 0 ? 'datetimeoffset' : (WIDEST[kind] ?? kind);
  const type = { name, kind, size, scale, array: false } as const;
  const isInstant = zoned.length === 0 && [...uniform.names].some(hasZone);
  return values
    .map((value) => (isInstant && value instanceof Date ? shifted(value, 0) : value))
    .map((value) => encode({ [TAG]: 'typed', type, value }, encoding));
}
