import { UsageError } from 'natty-sql';
import type { SchemaName } from 'natty-sql/driver';

/** Which objects to read. A pattern matches `name` or `schema.name`, in any letter case, with `*` for any text. */
export interface SchemaFilter {
  /** The exact names of the schemas. The default is all of the connection's database but the system's own. */
  readonly schemas?: readonly string[] | undefined;
  /** Patterns for tables and views. With this or `procedures`, only what matches is read. */
  readonly tables?: readonly string[] | undefined;
  /** Patterns for procedures and functions. */
  readonly procedures?: readonly string[] | undefined;
  /** Patterns for tables, views and procedures to leave out. */
  readonly exclude?: readonly string[] | undefined;
}

const KEYS = ['schemas', 'tables', 'procedures', 'exclude'];

export function checkFilter(filter: SchemaFilter): void {
  for (const [key, names] of Object.entries(filter)) {
    if (!KEYS.includes(key)) {
      throw new UsageError(
        'INVALID_ARGUMENT',
        `there is no filter "${key}". The filters are: ${KEYS.join(', ')}.`,
      );
    }
    if (names !== undefined && !(Array.isArray(names) && names.every((name) => typeof name === 'string'))) {
      throw new UsageError('INVALID_ARGUMENT', `the filter "${key}" must be an array of strings.`);
    }
  }
}

export function qualified({ schema, name }: SchemaName): string {
  return schema === null ? name : `${schema}.${name}`;
}

/** Matches a name in any letter case, with `*` for any text. */
export function patternOf(pattern: string): RegExp {
  const source = pattern.replace(/[$()+.?[\\\]^{|}]/g, '\\$&').replace(/\*+/g, '.*');
  return new RegExp(`^${source}$`, 'is');
}

function matcher(patterns: readonly string[]): (object: SchemaName) => boolean {
  const expressions = patterns.map(patternOf);
  return (object) => expressions.some((one) => one.test(object.name) || one.test(qualified(object)));
}

/** The test that an object of one sort must pass. */
export function selector(
  filter: SchemaFilter,
  sort: 'tables' | 'procedures' | 'enums',
): (object: SchemaName) => boolean {
  const patterns = sort === 'enums' ? undefined : filter[sort];
  const included = matcher(patterns ?? (filter.tables || filter.procedures ? [] : ['*']));
  const excluded = matcher(filter.exclude ?? []);
  return (object) =>
    (filter.schemas?.includes(object.schema as string) ?? true) && included(object) && !excluded(object);
}

/** A filter that finds nothing is a misspelling far more often than it is meant. */
export function checkFound(
  filter: SchemaFilter,
  found: Record<'tables' | 'procedures' | 'all', readonly SchemaName[]>,
): void {
  const absent = (what: string): UsageError =>
    new UsageError('INVALID_ARGUMENT', `${what}. Check the spelling, and what this login is allowed to see.`);
  for (const name of filter.schemas ?? []) {
    if (!found.all.some(({ schema }) => schema === name))
      throw absent(`nothing was found in schema "${name}"`);
  }
  for (const sort of ['tables', 'procedures'] as const) {
    for (const pattern of filter[sort] ?? []) {
      if (!found[sort].some(matcher([pattern]))) throw absent(`no ${sort} match "${pattern}"`);
    }
  }
}
