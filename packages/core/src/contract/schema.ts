import type { Kind } from './value.ts';

/** A database's structure. As JSON, this is the schema file. */
export interface Schema {
  /** The format's version. It changes only when an older reader would misread the file. */
  readonly version: 1;
  /** The name of the dialect, such as `PostgreSQL`. */
  readonly database: string;
  /** The `schema` of the objects that need no qualifier. */
  readonly defaultSchema: string | null;
  /** Tables and views. */
  readonly tables: readonly SchemaTable[];
  readonly enums: readonly SchemaEnum[];
  readonly procedures: readonly SchemaProcedure[];
}

/** An object's name, unquoted. */
export interface SchemaName {
  /** `null` where it would only be the name of the connection's own database, which differs by environment. */
  readonly schema: string | null;
  readonly name: string;
}

/** A table or view. */
export interface SchemaTable extends SchemaName {
  readonly kind: 'table' | 'view' | 'materialized view';
  readonly comment: string | null;
  /** In the order of `select *`. */
  readonly columns: readonly SchemaColumn[];
  /** Column names in key order; empty if there is no primary key. */
  readonly primaryKey: readonly string[];
  /** This table's references to others. */
  readonly foreignKeys: readonly SchemaForeignKey[];
  /** References to this table, also from tables that a filter left out. */
  readonly referencedBy: readonly SchemaForeignKey[];
  /** Indexes and unique constraints, but for the primary key. */
  readonly indexes: readonly SchemaIndex[];
}

/** The type of a column, a parameter or a function's result. */
export interface SchemaType {
  /** The whole type, as the database writes it: `character varying(20)[]`, or a domain's name. */
  readonly declared: string;
  /** The underlying type's bare name, in lower case; for an array, that of an element. */
  readonly type: string;
  /** The row of the value table by which Natty reads it; for an array, that of an element. */
  readonly kind: Kind;
  /** Though the kind is not `bigint`, a value past 2^53 follows the `bigint` option. */
  readonly wide: boolean;
  /** The declared depth of an array, or 0. */
  readonly dimensions: number;
  /** The declared limit, in characters or bytes. */
  readonly length: number | null;
  /** A decimal's digits, or the digits in a fraction of a second. */
  readonly precision: number | null;
  /** A decimal's digits after the point. */
  readonly scale: number | null;
  /** The entry of `enums` that lists its values. */
  readonly enum: SchemaName | null;
  /** The values of an enum that has no name of its own. */
  readonly values: readonly string[] | null;
}

/** A column of a table, a view or a result. */
export interface SchemaColumn extends SchemaType {
  readonly name: string;
  /** True unless the database rules NULL out. */
  readonly nullable: boolean;
  /** The default, as SQL. */
  readonly default: string | null;
  /** The database numbers it: `always`, or by `default` when an insert gives no value. */
  readonly identity: 'always' | 'default' | null;
  /** The database computes it, and it cannot be written. */
  readonly computed: boolean;
  readonly comment: string | null;
}

/** A foreign key. The two lists of columns pair up. */
export interface SchemaForeignKey {
  /** `null` where the database does not tell. */
  readonly name: string | null;
  readonly from: SchemaName & { readonly columns: readonly string[] };
  readonly to: SchemaName & { readonly columns: readonly string[] };
  /** `null` if the login may not see it. */
  readonly onDelete: 'no action' | 'restrict' | 'cascade' | 'set null' | 'set default' | null;
  readonly onUpdate: SchemaForeignKey['onDelete'];
}

/** An index or unique constraint. */
export interface SchemaIndex {
  readonly name: string;
  /** The key's columns in order, with `null` for an expression. */
  readonly columns: readonly (string | null)[];
  readonly unique: boolean;
  /** It covers only the rows that match a condition. */
  readonly partial: boolean;
}

/** A named enum. */
export interface SchemaEnum extends SchemaName {
  readonly comment: string | null;
  readonly values: readonly string[];
}

/** A procedure or function that `call` can run. Each overload is an entry of its own. */
export interface SchemaProcedure extends SchemaName {
  readonly kind: 'procedure' | 'function';
  readonly comment: string | null;
  readonly parameters: readonly SchemaParameter[];
  /** The type of `returnValue`, if there is one. */
  readonly returns: SchemaType | null;
  /** The columns of the one result set, where the database declares them. */
  readonly columns: readonly SchemaColumn[] | null;
}

/** A procedure's parameter. */
export interface SchemaParameter extends SchemaType {
  /** As `call` takes it. */
  readonly name: string;
  readonly mode: 'in' | 'out' | 'inout';
  /** It has a default, so a call may leave it out. */
  readonly optional: boolean;
  /** The type of a table-valued parameter. */
  readonly table: (SchemaName & { readonly columns: readonly SchemaColumn[] }) | null;
}

/** What was asked for. A catalog may give more, which is then left out. */
export interface CatalogScope {
  /** The schemas to read; if omitted, all of the connection's database but the system's own. */
  readonly schemas: readonly string[] | undefined;
  /** Whether a table or view is wanted. One that is not is still listed, but needs no columns or indexes. */
  wants(table: SchemaName): boolean;
}

/** Names the table that a row of the catalog belongs to. */
export interface CatalogOwner {
  readonly schema: string | null;
  readonly table: string;
}

/** A catalog as flat lists. Only the columns of one table, index or key need to be in order. */
export interface CatalogRows {
  /** The connection's database, where it counts as a schema. Its objects are stored with `schema: null`. */
  readonly ownSchema: string | null;
  readonly defaultSchema: string | null;
  readonly tables: readonly Pick<SchemaTable, 'schema' | 'name' | 'kind' | 'comment'>[];
  readonly columns: readonly (CatalogOwner & SchemaColumn)[];
  /** One for each key column of an index or primary key. */
  readonly indexes: readonly (CatalogOwner &
    Omit<SchemaIndex, 'columns'> & { readonly column: string | null; readonly primary: boolean })[];
  /** One for each column of a foreign key that starts or ends in scope. `id` tells a table's keys apart. */
  readonly foreignKeys: readonly (CatalogOwner &
    Omit<SchemaForeignKey, 'from' | 'to'> & {
      readonly id: string | number;
      readonly column: string;
      readonly toSchema: string | null;
      readonly toTable: string;
      readonly toColumn: string;
    })[];
  readonly enums: readonly SchemaEnum[];
  readonly procedures: readonly SchemaProcedure[];
}
