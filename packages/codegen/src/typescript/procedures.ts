import { camelCase, kindOf, looseName } from '@natty/core';
import type { Kind, SchemaParameter, SchemaProcedure } from 'natty-sql/driver';
import { type Code, type CodeItem, code } from '../code.ts';
import type { GenerateOptions } from '../template.ts';
import { propertiesOf } from './names.ts';
import { access, braces, identifier, jsDoc, literal, objectKey, typeKey } from './syntax.ts';
import { rowMembers } from './tables.ts';
import { helperFor, type ValueTypes } from './value-types.ts';

type Parameter = SchemaParameter & { readonly key: string };

interface Context {
  /** The function's name. */
  readonly name: string;
  /** Another procedure has the same name, so the arguments' types must say which is meant. */
  readonly overloaded: boolean;
  readonly types: ValueTypes;
  readonly options: GenerateOptions;
}

/** For each kind, a type name that holds all of its values and that every adapter takes. */
const STAND_INS: Record<Kind, string> = {
  integer: 'bigint',
  bigint: 'bigint',
  float: 'double precision',
  decimal: 'decimal',
  boolean: 'boolean',
  text: 'text',
  binary: 'blob',
  timestamp: 'timestamp',
  date: 'date',
  time: 'time',
  uuid: 'uuid',
  json: 'json',
  other: 'text',
};

/** The type for `sql.out` and `sql.typed`: the parameter's own, unless Natty takes that name for something else. */
function typeName({ declared, type, kind, length, precision, scale, dimensions }: SchemaParameter): string {
  const name =
    kindOf(type) === kind && (kind !== 'other' || /^[a-z_]\w*$/.test(type)) ? type : STAND_INS[kind];
  const isSized = name === type && /char|binary|decimal|numeric/.test(name) && (scale ?? 0) >= 0;
  const sizes = [length ?? precision, scale].filter((size) => isSized && size !== null);
  const sign = name.endsWith('int') && declared.includes(' unsigned') ? ' unsigned' : '';
  return name + sign + (sizes.length > 0 ? `(${sizes})` : '') + (dimensions > 0 ? '[]' : '');
}

/** `call` finds a parameter by its camel-case name too, and names the output as it was given. */
function withKeys(parameters: readonly SchemaParameter[], options: GenerateOptions): Parameter[] {
  return parameters.map((parameter) => {
    const camel = camelCase(parameter.name);
    const matches = parameters.filter(({ name }) => looseName(name) === looseName(camel));
    const isFound = matches.length === 1 && matches[0] === parameter;
    return {
      ...parameter,
      key: options.columns === 'camelCase' && isFound ? camel : parameter.name,
      // No call can both leave an input to its default and read it back.
      optional: parameter.optional && parameter.mode === 'in',
    };
  });
}

function inputMember(parameter: Parameter, { types, options }: Context): CodeItem {
  const { table, key, optional } = parameter;
  const properties = propertiesOf(table?.columns ?? [], options);
  const cells = table?.columns.map(
    (column) =>
      `${typeKey(properties.get(column.name) as string)}: ${types.written(column, column.nullable)};`,
  );
  const type = cells ? code`readonly ${braces(cells)}[]` : types.written(parameter, true);
  return [
    jsDoc(helperFor(parameter)),
    code`${typeKey(key)}${optional && '?'}: ${type}${optional && ' | undefined'};`,
  ];
}

function argument(parameter: Parameter, { overloaded, options, types }: Context): string {
  const { table, mode } = parameter;
  const given = access('args', parameter.key);
  const type = literal(typeName(parameter));
  if (mode === 'out') return `sql.out(${type})`;
  if (mode === 'inout') return `sql.inout(${given}, ${type})`;
  if (!table) return overloaded || types.isTimestampText(parameter) ? `sql.typed(${given}, ${type})` : given;
  // A table's cells go by position, so each row is rebuilt under keys that keep their order.
  const properties = propertiesOf(table.columns, options);
  const cells = table.columns.map((column, at) => {
    const cell = access('row', properties.get(column.name) as string);
    return `c${at}: ${types.isTimestampText(column) ? `sql.typed(${cell}, 'timestamp')` : cell}`;
  });
  return `sql.table(${identifier(table)}, ${given}.map((row) => ({ ${cells.join(', ')} })))`;
}

function entry(parameter: Parameter, context: Context): string {
  const text = `${objectKey(parameter.key)}: ${argument(parameter, context)}`;
  return parameter.optional
    ? `...(${access('args', parameter.key)} !== undefined && { ${text} }),`
    : `${text},`;
}

/** The function that calls a procedure. */
export function declareProcedure(procedure: SchemaProcedure, context: Context): Code {
  const { name, types, options } = context;
  const { columns, returns } = procedure;
  const parameters = withKeys(procedure.parameters, options);
  const inputs = parameters.filter(({ mode }) => mode !== 'out');
  // A function's output may share its name with an input, and then comes back unasked.
  const passed = parameters.filter(
    ({ mode, key }) => mode !== 'out' || !inputs.some((input) => input.key === key),
  );
  const outputs = parameters
    .filter(({ mode }) => mode !== 'in')
    .map((parameter) => `${typeKey(parameter.key)}: ${types.read(parameter, true)};`);
  const members = braces(inputs.map((input) => inputMember(input, context)));
  const output = outputs.length > 0 ? braces(outputs) : 'Record<never, never>';
  const rows = columns
    ? code`[${braces(rowMembers(columns, propertiesOf(columns, options), types))}]`
    : '$Rows';
  const returned = returns ? types.read(returns, procedure.kind === 'function') : 'undefined';
  return code`
    ${jsDoc(procedure.comment)}
    export function ${name}${!columns && '<$Rows extends readonly unknown[] = natty.Row[]>'}(
      conn: natty.Queryable,
      ${inputs.length > 0 && code`args: ${members}${inputs.every(({ optional }) => optional) && ' = {}'},`}
      options?: natty.Options,
    ): Promise<natty.CallResult<${output}, ${rows}> & { returnValue: ${returned} }> {
      return conn.call(
        ${identifier(procedure)},
        ${braces(passed.map((parameter) => entry(parameter, context)))},
        options,
      ) as Promise<never>;
    }
  `;
}
