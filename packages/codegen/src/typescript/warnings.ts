import { camelCase, groupBy, snakeCase } from '@natty/core';
import type { Schema } from 'natty-sql/driver';
import { qualified } from '../schema/filter.ts';
import { typesIn } from '../schema/references.ts';
import type { GenerateOptions } from '../template.ts';
import type { GeneratedNames } from './names.ts';
import type { OwnTypes } from './own-types.ts';
import type { ValueTypes } from './value-types.ts';

const SHOWN = 3;

function some(places: readonly string[]): string {
  return (
    places.slice(0, SHOWN).join(', ') + (places.length > SHOWN ? ` and ${places.length - SHOWN} more` : '')
  );
}

/** Where the generated code says less than a user would hope. Each cause is reported once, however large the schema. */
export function warningsFor(
  schema: Schema,
  names: GeneratedNames,
  options: GenerateOptions,
  types: ValueTypes,
  own: OwnTypes,
): string[] {
  const columns = schema.tables.flatMap((table) =>
    table.columns.map((column) => ({ type: column, table, place: `${qualified(table)}.${column.name}` })),
  );
  const parameters = schema.procedures.flatMap((procedure) =>
    typesIn([], [procedure])
      .filter((type) => !('table' in type && type.table))
      .map((type) => ({ type, place: `${qualified(procedure)}()` })),
  );
  const unknown = groupBy(
    [...columns, ...parameters].filter(({ type }) => types.isUnknown(type)),
    ({ type }) => type.type,
  );
  const camel = options.columns === 'camelCase' ? columns : [];
  const causes: [string, readonly string[]][] = [
    ...[...unknown].map(([type, uses]): [string, string[]] => [
      `${type ? `the SQL type "${type}" is not known` : 'no SQL type is declared'}, so these are \`unknown\``,
      [...new Set(uses.map(({ place }) => place))],
    ]),
    ['these SQL types are given a TypeScript type, but the schema has none of that name', own.unused],
    [
      'the database lists no columns for these',
      schema.tables.filter((table) => table.columns.length === 0).map(qualified),
    ],
    [
      'in camel case these are the same as another column, so select each with its property as an alias',
      camel
        .filter(
          ({ type, table }) => names.tables.get(table)?.properties.get(type.name) !== camelCase(type.name),
        )
        .map(({ place }) => place),
    ],
    [
      "sql.values, sql.set and insertMany would spell these in snake case, so use their table's own `values` and `set`",
      camel
        .filter(
          ({ type, table }) =>
            table.kind === 'table' && !type.computed && snakeCase(camelCase(type.name)) !== type.name,
        )
        .map(({ place }) => place),
    ],
  ];
  return causes
    .filter(([, places]) => places.length > 0)
    .map(([cause, places]) => `${cause}: ${some(places)}.`);
}
