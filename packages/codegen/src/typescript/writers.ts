import type { SchemaColumn } from 'natty-sql/driver';
import { type Code, code } from '../code.ts';
import type { GenerateOptions } from '../template.ts';

/** No database has deeper arrays. */
const ANY_DEPTH = 16;

// These spell each column as the schema does. `sql.values` has only the property's name to go by.
const TABLE = code`
  /** For each column: what can be inserted, what was read, or SQL. */
  export type $Cells<Row, Insert> = {
    [K in keyof Insert]: Insert[K] | Row[K & keyof Row] | natty.Parameter | natty.Fragment<unknown>;
  };

  /** Quoted identifiers, and fragments that write the table's own columns and ignore any other property. */
  export interface $Table<Row, Insert> extends $View<Row> {
    /** \`(a, b) values (…), (…)\`, from one row or several with the same properties. */
    values(rows: Insert | $Cells<Row, Insert> | readonly (Insert | $Cells<Row, Insert>)[]): natty.Statement;
    /** \`a = …, b = …\`, skipping \`undefined\` properties. */
    set(changes: Partial<Insert> | Partial<$Cells<Row, Insert>>): natty.Statement;
  }

  type $Send = (value: unknown) => unknown;

  function $table<Row, Insert>(
    table: natty.Statement,
    columns: $View<Row>['columns'],
    readOnly: readonly (keyof Row)[],
    senders: readonly (readonly [keyof Row, $Send])[] = [],
  ): $Table<Row, Insert> {
    const cell = (row: unknown, key: keyof Row): unknown =>
      key in Object.prototype && !Object.hasOwn(row as object, key) ? undefined : (row as Row)[key];
    const sent = (row: unknown, key: keyof Row): unknown => {
      const [value, send] = [cell(row, key), senders.find(([own]) => own === key)?.[1]];
      return send && value !== undefined ? send(value) : value;
    };
    const keysOf = (rows: readonly unknown[]): (keyof Row)[] => {
      const keys = (Object.keys(columns) as (keyof Row)[]).filter(
        (key) => !readOnly.includes(key) && rows.some((row) => cell(row, key) !== undefined),
      );
      if (keys.length > 0) return keys;
      throw new $UsageError('INVALID_ARGUMENT', 'there is nothing to write: no column was given a value.');
    };
    return {
      table,
      columns,
      values(given) {
        const rows: readonly unknown[] = Array.isArray(given) ? given : [given];
        const keys = keysOf(rows);
        const tuples = rows.map((row) => sql\`(\${sql.join(keys.map((key) => sent(row, key)))})\`);
        return sql\`(\${sql.join(keys.map((key) => columns[key]))}) values \${sql.join(tuples)}\`;
      },
      set: (changes) => sql.join(keysOf([changes]).map((key) => sql\`\${columns[key]} = \${sent(changes, key)}\`)),
    };
  }
`;

const SENDERS: Record<string, Code> = {
  $json: code`
    /** Fragments, \`sql.json\` and instances that need a writer are not data, and go as they are. */
    function $json(value: unknown): unknown {
      if (value === null) return null;
      if (typeof value !== 'object' || Array.isArray(value) || 'toJSON' in value) return sql.json(value);
      const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;
      return isPlain && Object.getOwnPropertySymbols(value).length === 0 ? sql.json(value) : value;
    }
  `,
  $timestamp: code`
    function $timestamp(value: unknown): unknown {
      return typeof value === 'string' ? sql.typed(value, 'timestamp') : value;
    }
  `,
  $array: code`
    function $array(depth = ${ANY_DEPTH}, send: $Send = (item) => item): $Send {
      const items = (list: readonly unknown[], left: number): unknown[] =>
        list.map((item) => (Array.isArray(item) && left > 1 ? items(item, left - 1) : send(item)));
      return (value) => (Array.isArray(value) ? sql.array(items(value, depth)) : value);
    }
  `,
};

/** An expression for the function that makes a parameter of what was read from a column, if it is none as it is. */
export function senderOf(
  { kind, dimensions, nullable }: SchemaColumn,
  { json, timestamp }: GenerateOptions,
): string | undefined {
  if (kind === 'json' && json !== 'text') {
    // An element may be a JSON array, so only the declared depth tells where the elements start.
    if (dimensions > 0) return `$array(${dimensions}, $json)`;
    // Where there can be no SQL NULL, a null that was read is JSON's.
    return nullable ? '$json' : '(value) => $json(value ?? sql.json(null))';
  }
  if (kind === 'timestamp' && timestamp === 'string')
    return dimensions > 0 ? `$array(${ANY_DEPTH}, $timestamp)` : '$timestamp';
  return dimensions > 0 ? '$array()' : undefined;
}

/** What `values` and `set` run on, for these columns. It holds nothing unused, for projects that forbid that. */
export function declareWriters(columns: readonly SchemaColumn[], options: GenerateOptions): Code {
  const used = [...new Set(columns.map((column) => senderOf(column, options)))].join();
  const senders = Object.entries(SENDERS).map(([name, source]) => used.includes(name) && source);
  return code.join([TABLE, ...senders], '\n\n');
}
