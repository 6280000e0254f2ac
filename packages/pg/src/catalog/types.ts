import { schemaType } from '@natty/core';
import type { Queryable } from 'natty-sql';
import type { SchemaType } from 'natty-sql/driver';
import { kindOfBase } from '../values/columns.ts';
import { BUILT_IN } from '../wire/built-in-types.ts';

/** A type as a column or parameter has it. */
export interface TypeUse {
  readonly typeId: number;
  readonly declared: string;
  /** The size, in the type's own encoding, or -1. */
  readonly modifier: number;
  readonly dimensions: number;
}

interface TypeRow extends Omit<TypeUse, 'declared'> {
  readonly schema: string;
  readonly name: string;
  readonly sort: string;
  /** What a domain or an array is made of, or 0. */
  readonly inner: number;
}

const HEADER = 4;
const NAMES = new Map(BUILT_IN.map(([oid, , name]) => [oid, name]));

/** Gives the function that describes any type of this database, under all of its domains and arrays. */
export async function readTypes(conn: Queryable): Promise<(use: TypeUse) => SchemaType> {
  const rows = await conn.query<TypeRow>`
    select t.oid as "typeId", n.nspname as schema, t.typname as name, t.typtype as sort,
      t.typtypmod as modifier, t.typndims as dimensions,
      case when t.typtype <> 'd' and e.typarray = t.oid then t.typelem else t.typbasetype end as inner
    from pg_catalog.pg_type t
    join pg_catalog.pg_namespace n on n.oid = t.typnamespace
    left join pg_catalog.pg_type e on e.oid = t.typelem`;
  const types = new Map(rows.map((row) => [row.typeId, row]));
  return (use) => {
    let { modifier, dimensions: declaredDepth } = use;
    let dimensions = 0;
    let type = types.get(use.typeId);
    for (; type?.inner; type = types.get(type.inner)) {
      if (type.sort === 'd') [modifier, declaredDepth] = [type.modifier, type.dimensions];
      else dimensions += Math.max(declaredDepth, 1);
    }
    const kind = kindOfBase(type && NAMES.get(type.typeId));
    return schemaType({
      declared: use.declared,
      type: type?.name.toLowerCase() ?? '',
      kind,
      dimensions,
      enum: type?.sort === 'e' ? { schema: type.schema, name: type.name } : null,
      ...(modifier >= 0 &&
        (kind === 'decimal' ? digitsIn(modifier) : { length: modifier - HEADER, precision: modifier })),
    });
  };
}

/** The precision is in the upper 16 bits, and the scale in the lowest 11, with a sign. */
function digitsIn(modifier: number): { precision: number; scale: number } {
  return { precision: (modifier - HEADER) >> 16, scale: ((modifier - HEADER) << 21) >> 21 };
}
