import type { Options } from 'natty-sql';
import type { Schema } from 'natty-sql/driver';
import type { Code } from './code.ts';

/** The options of the connection that the generated code will run on, and a way to report. */
export interface GenerateOptions
  extends Pick<Options, 'columns' | 'bigint' | 'decimal' | 'timestamp' | 'timeZone' | 'json'> {
  /** The option of `sqlite()`. */
  readonly dates?: 'text' | 'iso' | 'epoch-ms' | 'epoch-seconds' | undefined;
  /**
   * TypeScript types for columns, by `table.column` or `schema.table.column`, with `*` for any text.
   *
   * @example
   * const options = { columnTypes: { 'film.meta': "import('./film.js').Meta" } };
   */
  readonly columnTypes?: Readonly<Record<string, string>> | undefined;
  /** TypeScript types for SQL types, by name: `{ numeric: "import('decimal.js').Decimal" }`. */
  readonly sqlTypes?: Readonly<Record<string, string>> | undefined;
  /** Called with each warning, such as for a SQL type that is not known. */
  readonly warn?: ((message: string) => void) | undefined;
}

/** One file's content, or that of many by their paths below the output folder. */
export type TemplateOutput = Code | string | Readonly<Record<string, Code | string>>;

/**
 * The default export of a module for `natty generate --template`. It is given a schema, unless the module
 * also has `export const model = 'any'`. Then it is given whatever a JSON or YAML file holds, unchecked.
 */
export type Template<Model = Schema> = (
  model: Model,
  options: GenerateOptions,
) => TemplateOutput | Promise<TemplateOutput>;
