import type { SchemaColumn, SchemaTable } from 'natty-sql/driver';
import { type Code, type CodeItem, code } from '../code.ts';
import type { GenerateOptions } from '../template.ts';
import type { TableNames } from './names.ts';
import { braces, identifier, jsDoc, literal, objectKey, typeKey } from './syntax.ts';
import { helperFor, type ValueTypes } from './value-types.ts';
import { senderOf } from './writers.ts';

/** A name in generated code that starts with `$` cannot collide with one made from the schema. */
export const IDENTIFIERS: Code = code`
  /** Quoted identifiers, to interpolate. */
  export interface $View<Row> {
    readonly table: natty.Statement;
    readonly columns: { readonly [K in keyof Row]: natty.Statement };
  }
`;

export function isWritable({ computed, identity }: SchemaColumn): boolean {
  return !computed && identity !== 'always';
}

/** The members of a row type. */
export function rowMembers(
  columns: readonly SchemaColumn[],
  properties: ReadonlyMap<string, string>,
  types: ValueTypes,
): CodeItem[] {
  return columns.map((column) => [
    jsDoc(column.comment),
    `${typeKey(properties.get(column.name) as string)}: ${types.read(column, column.nullable)};`,
  ]);
}

/** The row type, the insert type and the identifiers of a table or view. */
export function declareTable(
  table: SchemaTable,
  names: TableNames,
  types: ValueTypes,
  options: GenerateOptions,
): Code {
  const { row, insert, properties } = names;
  const keyOf = ({ name }: SchemaColumn): string => properties.get(name) as string;
  const columns = braces(
    table.columns.map((column) => `${objectKey(keyOf(column))}: sql.id(${literal(column.name)}),`),
  );
  const rowType = code`
    ${jsDoc(table.comment)}
    export interface ${row} ${braces(rowMembers(table.columns, properties, types))}
  `;
  if (insert === undefined) {
    return code`
      ${rowType}

      export const ${row}: $View<${row}> = {
        table: ${identifier(table)},
        columns: ${columns},
      };
    `;
  }
  const members = table.columns.filter(isWritable).map((column) => {
    const type = types.written(column, column.nullable);
    const optional = column.nullable || column.default !== null || column.identity !== null;
    const member = optional ? `?: ${type}${type === 'unknown' ? '' : ' | undefined'}` : `: ${type}`;
    return [jsDoc(column.comment, helperFor(column)), `${typeKey(keyOf(column))}${member};`];
  });
  const readOnly = table.columns
    .filter((column) => !isWritable(column))
    .map((column) => literal(keyOf(column)));
  const senders = table.columns.filter(isWritable).flatMap((column) => {
    const sender = senderOf(column, options);
    return sender ? [`[${literal(keyOf(column))}, ${sender}]`] : [];
  });
  return code`
    ${rowType}

    ${jsDoc(table.comment)}
    export interface ${insert} ${braces(members)}

    export const ${row}: $Table<${row}, ${insert}> = $table<${row}, ${insert}>(
      ${identifier(table)},
      ${columns},
      [${readOnly.join(', ')}],
      ${senders.length > 0 && `[${senders.join(', ')}],`}
    );
  `;
}
