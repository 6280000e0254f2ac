import type { DatabaseError } from 'pg';
import { INFERRED } from '../../values/parameter-types.ts';
import { ARRAY_OF, BUILT_IN, OID } from '../../wire/built-in-types.ts';
import type { Answer } from './probe.ts';

/** The errors that other types for the parameters might mend. */
export const ABOUT_TYPES: RegExp = /^42(883|804|725|846|809|P18|P08)$/;

/** How many parameters around an error are suspected of it. */
const NEAR = 4;
const TEXT_ARRAY = ARRAY_OF.get(OID.text);

/** Types to declare, and what the server says to them. */
export interface Trial extends Answer {
  readonly types: readonly number[];
}

/** A statement whose types are being looked for. */
export interface Subject {
  readonly text: string;
  /** The type that each value has by itself. */
  readonly own: readonly number[];
  /** The parameters whose type is in question. */
  readonly open: readonly number[];
  /** Gives nothing once the server has been asked too often. */
  ask(types: readonly number[]): Promise<Trial | undefined>;
}

export function changed(
  types: readonly number[],
  group: readonly number[],
  to: (at: number) => number,
): number[] {
  const copy = [...types];
  for (const at of group) copy[at] = to(at);
  return copy;
}

/** Tries something on a whole group and, where that fails, on its halves. */
export async function inHalves(
  group: readonly number[],
  attempt: (group: readonly number[]) => Promise<boolean>,
): Promise<void> {
  if (group.length === 0 || (await attempt(group)) || group.length === 1) return;
  await inHalves(group.slice(0, group.length >> 1), attempt);
  await inHalves(group.slice(group.length >> 1), attempt);
}

/** The types nearest to those of `first` that the server accepts, or else the trial with the error to show. */
export async function acceptedTypes(subject: Subject, first: Trial): Promise<Trial> {
  let best = (await mend(subject, first, new Set(), new Set([String(first.types)]))) ?? first;
  if (best.error) return best;
  let isCutShort = false;
  const moved = subject.open.filter((at) => best.types[at] !== first.types[at]);
  await inHalves(moved, async (group) => {
    const types = changed(best.types, group, (at) => first.types[at] as number);
    const trial = group.length === moved.length ? first : await subject.ask(types);
    isCutShort ||= !trial;
    if (trial && !trial.error) best = trial;
    return !trial?.error;
  });
  return isCutShort ? first : best;
}

/** The server stops at its first error, so a change that brings a new one may be a step forward. */
async function mend(
  subject: Subject,
  trial: Trial,
  errors: Set<string>,
  tried: Set<string>,
): Promise<Trial | undefined> {
  const { error } = trial;
  if (!error || !ABOUT_TYPES.test(error.code ?? '')) return trial;
  const known = errors.size;
  if (errors.add(`${error.position} ${error.message}`).size === known) return undefined;
  for (const types of changesFor(subject, trial.types, error)) {
    if (tried.has(String(types))) continue;
    tried.add(String(types));
    const next = await subject.ask(types);
    if (!next) return undefined;
    const mended = await mend(subject, next, errors, tried);
    if (mended) return mended;
  }
  return undefined;
}

/** What to try after an error, the likeliest first. */
function* changesFor(subject: Subject, types: readonly number[], error: DatabaseError): Generator<number[]> {
  const { own, open } = subject;
  const toOwn = (at: number): number => own[at] as number;
  const toServer = (): number => INFERRED;
  const named = Number(/\$(\d+)/.exec(error.message)?.[1]) - 1;
  if (open.includes(named)) yield changed(types, [named], toOwn);
  // An array that is empty, or of strings, takes the type that the server names, as a string by itself would.
  for (const type of typesNamedBy(error).filter((oid) => oid !== OID.text)) {
    for (const at of open)
      if (types[at] === TEXT_ARRAY) yield changed(types, [at], () => ARRAY_OF.get(type) as number);
  }
  const near = nearest(subject, Number(error.position ?? 0));
  const groups = [...near.map((at) => [at]), ...near.map((_, count) => near.slice(0, count + 1)), open];
  const isString = (at: number): boolean => own[at] === OID.text;
  for (const group of groups) {
    yield changed(
      types,
      group.filter((at) => types[at] === INFERRED && !isString(at)),
      toOwn,
    );
    yield changed(types, group, toServer);
  }
  for (const group of groups) yield changed(types, group.filter(isString), toOwn);
}

/** An error points at a function's name or at an operator, so its arguments mostly come after. */
function nearest({ text, open }: Subject, position: number): number[] {
  const distances = new Map<number, number>();
  for (const { 1: number, index } of text.matchAll(/\$(\d+)/g)) {
    const distance = index + 1 >= position ? index + 1 - position : (position - index) * 4;
    distances.set(Number(number) - 1, Math.min(distance, distances.get(Number(number) - 1) ?? distance));
  }
  return open.toSorted((a, b) => (distances.get(a) ?? 0) - (distances.get(b) ?? 0)).slice(0, NEAR);
}

/** The built-in types in an error's message. Their names are the same in every language. */
export function typesNamedBy({ message }: DatabaseError): number[] {
  const words = ` ${message.replace(/".*?"/g, '').replace(/\W+/g, ' ')} `;
  const isNamed = (name: string): boolean => new RegExp(` ${name} (?!with|varying|zone)`).test(words);
  return BUILT_IN.filter(([, , ...names]) => names.some(isNamed)).map(([oid]) => oid);
}
