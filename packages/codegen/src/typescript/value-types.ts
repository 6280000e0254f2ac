import type { Kind, Schema, SchemaType } from 'natty-sql/driver';
import { keyOf } from '../schema/references.ts';
import type { GenerateOptions } from '../template.ts';
import type { GeneratedNames } from './names.ts';
import type { OwnTypes } from './own-types.ts';
import { literal } from './syntax.ts';

const READ: Record<Exclude<Kind, 'bigint' | 'decimal'>, string> = {
  integer: 'number',
  float: 'number',
  boolean: 'boolean',
  text: 'string',
  binary: 'Buffer',
  timestamp: 'Date',
  date: 'string',
  time: 'string',
  uuid: 'string',
  json: 'unknown',
  other: 'unknown',
};

/** By database: the types outside the value table that are read as their text. */
const READ_AS_TEXT = new Map([
  // All but the polymorphic ones, which stand for whatever a function is given.
  ['PostgreSQL', /^(?!any(compatible)?(element|array|nonarray)?$)./s],
  // SQLite's own rule for which columns store text.
  ['SQLite', /^(?!.*int).*(char|clob|text)/s],
]);

function union(members: readonly string[], nullable: boolean): string {
  if (members.includes('unknown')) return 'unknown';
  return [...new Set(nullable ? [...members, 'null'] : members)].join(' | ') || 'never';
}

export function enumUnion(values: readonly string[]): string {
  return union(values.map(literal), false);
}

/** The TypeScript types for SQL types, under one set of options. */
export class ValueTypes {
  readonly #bigint: string;
  readonly #decimal: string;
  readonly #enums: ReadonlyMap<string, string>;
  /** The kinds that the options turn into strings. */
  readonly #asText: Partial<Record<Kind, boolean>>;
  readonly #otherText: RegExp | undefined;
  readonly #own: OwnTypes;

  constructor(schema: Schema, options: GenerateOptions, names: GeneratedNames, own: OwnTypes) {
    const { bigint = 'number', decimal = 'string', timestamp, json } = options;
    this.#otherText = READ_AS_TEXT.get(schema.database);
    this.#own = own;
    this.#bigint = bigint;
    this.#decimal = decimal;
    this.#asText = { timestamp: timestamp === 'string', json: json === 'text' };
    this.#enums = new Map([...names.enums].map(([one, name]) => [keyOf(one), name]));
  }

  /** What a row holds. */
  read(type: SchemaType, nullable: boolean): string {
    const own = this.#own.ofColumn(type);
    if (own) return union([own], nullable);
    if (type.dimensions === 0) return union(this.#element(type), nullable);
    // No database keeps NULL out of an array.
    const element = union(this.#element(type), true);
    const array = (element === 'unknown' ? element : `(${element})`) + '[]'.repeat(type.dimensions);
    return union([array], nullable);
  }

  /** What can be sent: whatever is read, and the other forms that are always exact. */
  written(type: SchemaType, nullable: boolean): string {
    if (this.#isOwn(type) && !helperFor(type)) return this.read(type, nullable);
    if (this.isTimestampText(type)) return union(['string', 'Date'], nullable);
    if (this.#asText[type.kind] && type.dimensions === 0)
      return union(['string', 'natty.Parameter'], nullable);
    if (helperFor(type)) return union(['natty.Parameter'], nullable);
    if (type.kind === 'binary') return union(['Uint8Array'], nullable);
    const wider = type.kind === 'bigint' || type.wide ? ['number', 'bigint'] : [];
    return union([...this.#element(type), ...(type.kind === 'decimal' ? ['string'] : wider)], nullable);
  }

  /** Whether it is read as a string that only `sql.typed` takes back as a timestamp. */
  isTimestampText({ kind, dimensions }: SchemaType): boolean {
    return kind === 'timestamp' && dimensions === 0 && this.#asText.timestamp === true;
  }

  /** Whether nothing tells what a value of this type is. */
  isUnknown(type: SchemaType): boolean {
    return type.kind === 'other' && !this.#isOwn(type) && this.#element(type).includes('unknown');
  }

  #isOwn(type: SchemaType): boolean {
    return (this.#own.ofColumn(type) ?? this.#own.ofElement(type)) !== undefined;
  }

  #element(type: SchemaType): string[] {
    const { kind, wide, values, enum: named } = type;
    const own = this.#own.ofElement(type);
    if (own) return [own];
    if (values) return values.map(literal);
    if (named) return [this.#enums.get(keyOf(named)) ?? 'string'];
    if (this.#asText[kind] || (kind === 'other' && this.#otherText?.test(type.type))) return ['string'];
    if (kind === 'bigint') return [this.#bigint];
    if (kind === 'decimal') return [this.#decimal];
    return wide ? [READ[kind], this.#bigint] : [READ[kind]];
  }
}

/** The sentence that says which helper a value needs, if it needs one. */
export function helperFor({ kind, dimensions }: SchemaType): string | false {
  if (dimensions > 0)
    return `Write it with \`sql.array(${kind === 'json' ? 'items.map(sql.json)' : 'items'})\`.`;
  return kind === 'json' && 'Write it with `sql.json(value)`.';
}
