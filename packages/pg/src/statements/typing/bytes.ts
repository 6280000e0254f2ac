import { isTyped } from '@natty/core';
import type { Value } from 'natty-sql/driver';
import { INFERRED } from '../../values/parameter-types.ts';
import { OID } from '../../wire/built-in-types.ts';
import { MOST_DESCRIBED } from '../../wire/protocol.ts';
import type { Answer } from './probe.ts';
import type { Trial } from './search.ts';

// Bytes are sent as they are, and the server takes them for the binary form of whatever type it has inferred.

export type Probe = (text: string, types: readonly number[]) => Promise<Answer>;

/** The built-in types whose binary form is the text that the bytes spell, or the bytes that the value shows. */
const TAKES_BYTES = new Set<number>([
  OID.bytea,
  OID.char,
  OID.name,
  OID.text,
  OID.bpchar,
  OID.varchar,
  OID.json,
  OID.jsonb,
  OID.xml,
  OID.uuid,
  OID.macaddr,
  OID.macaddr8,
]);
/** From this OID on, types are not the server's own. Bytes may be how an extension's are meant to come, as WKB is. */
const FIRST_DEFINED = 10_000;

/** Whether a value goes as bytes. A typed one counts whatever its type, since `call` puts its own cast in that one's place. */
export function isBytes(value: Value): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof Uint8Array) return true;
  return isTyped(value) && value.value instanceof Uint8Array;
}

/** The parameters of an accepted trial whose inferred type would make something else of bytes, such as a number. */
export async function misreadersOf(text: string, trial: Trial, probe: Probe): Promise<Set<number>> {
  const { types } = trial;
  const inferred = types.length > MOST_DESCRIBED ? await inParts(text, types, probe) : trial.parameters;
  const bases = await basesOf([...new Set(inferred)], probe);
  const misreads = (at: number): boolean => {
    const type = inferred[at] as number;
    const base = bases.get(type) ?? type;
    return types[at] === INFERRED && base < FIRST_DEFINED && !TAKES_BYTES.has(base);
  };
  return new Set([...types.keys()].filter(misreads));
}

/** The server describes a result's column by the base type of its domain. */
async function basesOf(types: readonly number[], probe: Probe): Promise<Map<number, number>> {
  const defined = types.filter((type) => type >= FIRST_DEFINED);
  if (defined.length === 0) return new Map();
  const { fields = [] } = await probe(`select ${defined.map((_, at) => `$${at + 1}`)}`, defined);
  return new Map(fields.map(({ dataTypeID }, at) => [defined[at] as number, dataTypeID]));
}

/** Asks about as many parameters at a time as can be described, with NULL for the rest. No answer counts as a misreading. */
async function inParts(text: string, types: readonly number[], probe: Probe): Promise<number[]> {
  let inferred: number[] = [];
  for (let from = 0; from < types.length; from += MOST_DESCRIBED) {
    const part = types.slice(from, from + MOST_DESCRIBED);
    const partial = text.replace(/(?<![\w$"])\$(\d+)/g, (_, digits: string) => {
      const number = Number(digits) - from;
      return number >= 1 && number <= part.length ? `$${number}` : 'null';
    });
    const { parameters } = await probe(partial, part);
    inferred = inferred.concat(part.map((_, at) => parameters[at] ?? INFERRED));
  }
  return inferred;
}
