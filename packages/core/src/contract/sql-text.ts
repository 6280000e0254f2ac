/** Symbols cannot come out of JSON, and registered ones are the same in two copies of the package. */
export const NODE: unique symbol = Symbol.for('natty-sql.node');

/** Anything that holds SQL, such as what the `sql` tag gives. */
export interface SqlText {
  /** The SQL as data; for Natty's own use. */
  readonly [NODE]: unknown;
}
