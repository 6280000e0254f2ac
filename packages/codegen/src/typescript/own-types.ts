import { UsageError } from 'natty-sql';
import type { Schema, SchemaType } from 'natty-sql/driver';
import { patternOf, qualified } from '../schema/filter.ts';
import { typesIn } from '../schema/references.ts';
import type { GenerateOptions } from '../template.ts';

/** The names of a SQL type or of an array's element, the most exact first: `numeric(8,2)`, a domain, its base. */
function namesOf({ declared, type }: SchemaType): string[] {
  const whole = spelled(declared).replace(/(\[\d*\])+$/, '');
  const bare = whole.replace(/\(.*\)/s, '');
  return [whole, bare, bare.replace(/^.*\./s, ''), type];
}

function spelled(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/"|\s+(?=[(),])|(?<=[(,])\s+/g, '');
}

/** The text stands in a union, which would otherwise become part of a function's result or of a branch. */
function operand(type: string): string {
  return /=>|\sextends\s/.test(type) ? `(${type.trim()})` : type.trim();
}

/** The TypeScript types that the user has given to columns and to SQL types. */
export class OwnTypes {
  /** The keys of `sqlTypes` that nothing in the schema has. */
  readonly unused: readonly string[];
  readonly #columns = new Map<SchemaType, string>();
  readonly #sqlTypes: ReadonlyMap<string, string>;

  constructor(schema: Schema, { columnTypes = {}, sqlTypes = {} }: GenerateOptions) {
    for (const [key, type] of Object.entries(columnTypes)) {
      const pattern = patternOf(key);
      const found = schema.tables.flatMap((table) =>
        table.columns.filter(
          ({ name }) => pattern.test(`${table.name}.${name}`) || pattern.test(`${qualified(table)}.${name}`),
        ),
      );
      if (found.length === 0) {
        throw new UsageError(
          'INVALID_ARGUMENT',
          `a type is given for "${key}", but there is no such column. Write table.column, as the database spells them.`,
        );
      }
      for (const column of found) this.#columns.set(column, operand(type));
    }
    this.#sqlTypes = new Map(Object.entries(sqlTypes).map(([name, type]) => [spelled(name), operand(type)]));
    const used = new Set(typesIn(schema.tables, schema.procedures).flatMap(namesOf));
    this.unused = Object.keys(sqlTypes).filter((name) => !used.has(spelled(name)));
  }

  /** For the whole of a column's value. */
  ofColumn(column: SchemaType): string | undefined {
    return this.#columns.get(column);
  }

  /** For a value of this SQL type, or for each element of an array. */
  ofElement(type: SchemaType): string | undefined {
    if (this.#sqlTypes.size === 0) return undefined;
    const name = namesOf(type).find((one) => this.#sqlTypes.has(one));
    return name === undefined ? undefined : this.#sqlTypes.get(name);
  }
}
