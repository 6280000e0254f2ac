import { isTyped } from '@natty/core';
import type { Command, Value } from 'natty-sql/driver';
import { INFERRED, isPlain, ownType, WIDENING } from '../../values/parameter-types.ts';
import { ARRAY_OF, ELEMENT_OF, OID } from '../../wire/built-in-types.ts';
import { writes } from '../words.ts';
import { isBytes, misreadersOf, type Probe } from './bytes.ts';
import type { Place } from './places.ts';
import { acceptedTypes, changed, inHalves, type Subject, type Trial, typesNamedBy } from './search.ts';

/** How to declare a statement's parameters, for one mix of sorts of value. */
export interface Choice {
  readonly types: readonly number[];
  /** By parameter, a narrower type of the server's own. It is left to use that for a value that could be from it. */
  readonly narrow: ReadonlyMap<number, number>;
  /** The parameters where bytes are declared as such, so that the server treats them as it would their literal. */
  readonly misreaders?: ReadonlySet<number> | undefined;
  /** The server has accepted it. */
  proven: boolean;
}

const LITERALS = new Set([...WIDENING, OID.bool, OID.bytea]);
const INTEGERS = new Set<number>([OID.int2, OID.int4, OID.int8]);
const NUMBERS = new Set([...WIDENING, OID.float4]);

/**
 * The types of a statement's literals. Left to itself the server falls back on text, so that `select $1` would
 * give '5', and `doc -> $1` would look for a key. What is written in quotes has no type, and nor has a Date:
 * beside a timestamp without a zone, a timestamptz would go through the session's zone.
 */
export function firstChoice({ values }: Command, places: readonly Place[]): Choice {
  const types = values.map((value, at) => {
    const type = places[at] === 'given' ? INFERRED : ownType(value, places[at] === 'returned');
    return LITERALS.has(type) || isTyped(value) || (places[at] === 'returned' && type !== OID.text)
      ? type
      : INFERRED;
  });
  return { types, narrow: new Map(), proven: false };
}

/** Finds, by asking the server, the types with which each value gives the answer that its literal would. */
export class Chooser implements Subject {
  readonly text: string;
  readonly own: readonly number[];
  readonly open: readonly number[];
  readonly #command: Command;
  readonly #places: readonly Place[];
  readonly #probe: Probe;
  readonly #narrow = new Map<number, number>();
  readonly #rounding: number[] = [];
  #questionsLeft: number;
  #best!: Trial;

  constructor(command: Command, places: readonly Place[], probe: Probe) {
    const { text, values } = command;
    this.#command = command;
    this.#places = places;
    this.#probe = probe;
    this.text = text;
    // On their way into a numeric column, floats would be cut to 15 digits.
    const mayReturn = !writes(command);
    this.own = values.map((value, at) =>
      ownType(value, places[at] === 'returned' || (mayReturn && isList(value))),
    );
    this.open = [...values.keys()].filter((at) => places[at] !== 'given' && this.own[at] !== INFERRED);
    this.#questionsLeft = Math.min(40 + 12 * this.open.length, 400);
  }

  async ask(types: readonly number[]): Promise<Trial | undefined> {
    return this.#questionsLeft-- > 0 ? { ...(await this.#probe(this.text, types)), types } : undefined;
  }

  async choose(): Promise<Choice> {
    const first = firstChoice(this.#command, this.#places);
    this.#best = await acceptedTypes(this, (await this.ask(first.types)) as Trial);
    if (this.#best.error) return { ...first, types: this.#best.types };
    const special = this.open.filter((at) => !isPlain(this.#command.values[at] as Value));
    for (const at of special) if (this.#best.types[at] === INFERRED) await this.#reviewInferred(at);
    const isLiteral = (at: number): boolean =>
      LITERALS.has(this.#best.types[at] as number) && this.#places[at] !== 'returned';
    await inHalves(special.filter(isLiteral), (group) => this.#reviewLiterals(group));
    for (const at of special) await this.#reviewZone(at);
    const types = changed(this.#best.types, this.#rounding, () => OID.numeric);
    const hasBytes = this.#command.values.some(isBytes);
    const misreaders = hasBytes ? await misreadersOf(this.text, this.#best, this.#probe) : undefined;
    return { types, narrow: this.#narrow, misreaders, proven: true };
  }

  #with(at: number, type: number): Promise<Trial | undefined> {
    return this.ask(this.#best.types.with(at, type));
  }

  /** The server's own choice may be text, for want of a neighbour, or too narrow for a list's numbers. */
  async #reviewInferred(at: number): Promise<void> {
    const inferred = this.#best.parameters[at] as number;
    if (inferred === OID.text && !LITERALS.has(this.own[at] as number)) {
      const trial = await this.#with(at, this.own[at] as number);
      if (trial && !trial.error && this.#changesColumns(trial)) this.#best = trial;
      return;
    }
    if (inferred === OID.money && this.own[at] === OID.numeric) {
      // Its literal is refused, and the server would round a third decimal.
      this.#rounding.push(at);
      this.#narrow.set(at, inferred);
      return;
    }
    const literal = ownType(this.#command.values[at] as Value, false);
    const element = ELEMENT_OF.get(inferred) ?? INFERRED;
    const width = WIDENING.indexOf(ELEMENT_OF.get(literal) ?? INFERRED);
    if (element === OID.float4 ? width < 0 : !INTEGERS.has(element) || width <= WIDENING.indexOf(element))
      return;
    const trial = await this.#with(at, literal);
    if (!trial || trial.error || (await this.#isStored(at))) return;
    this.#best = trial;
    this.#narrow.set(at, inferred);
  }

  /** A literal misses the `real` that it was read from, and a column would round or convert it without a word. */
  async #reviewLiterals(group: readonly number[]): Promise<boolean> {
    const trial = await this.ask(changed(this.#best.types, group, () => INFERRED));
    if (!trial || trial.error) return !trial;
    for (const at of group) {
      const [own, inferred] = [this.own[at] as number, trial.parameters[at] as number];
      if (inferred === OID.float4 && this.#places[at] !== 'term') this.#narrow.set(at, inferred);
      // Any column of numbers may come to be one of integers, and a type that is not built in may be a domain of them.
      const mayRound = !INTEGERS.has(own) && (NUMBERS.has(inferred) || !ARRAY_OF.has(inferred));
      if ((own === OID.bytea ? inferred !== own : mayRound) && (await this.#isStored(at)))
        this.#best = {
          ...this.#best,
          types: this.#best.types.with(at, INFERRED),
          parameters: this.#best.parameters.map((type, other) => (other === at ? inferred : type)),
        };
    }
    return true;
  }

  /** A Date that needs a type takes that of the column it meets, which the server names when given an interval. */
  async #reviewZone(at: number): Promise<void> {
    const type = this.#best.types[at] as number;
    const own = ELEMENT_OF.get(type) ?? type;
    if (own !== OID.timestamptz && own !== OID.timestamp) return;
    const others: number[] = own === OID.timestamp ? [OID.timestamptz] : [OID.timestamp, OID.date];
    const like = (element: number): number =>
      ELEMENT_OF.has(type) ? (ARRAY_OF.get(element) as number) : element;
    const error = (await this.#with(at, like(OID.interval)))?.error;
    if (!error || !typesNamedBy(error).some((named) => others.includes(named))) return;
    const trial = await this.#with(at, like(others[0] as number));
    if (trial && !trial.error) this.#best = trial;
  }

  /** Whether a parameter goes straight into a column. Given a point, the server says so, unless that holds text. */
  async #isStored(at: number): Promise<boolean> {
    const trial = writes(this.#command) ? await this.#with(at, OID.point) : undefined;
    if (!trial) return false;
    return trial.error ? trial.error.routine === 'transformAssignedExpr' : !this.#changesColumns(trial);
  }

  #changesColumns({ fields = [] }: Trial): boolean {
    return fields.some(({ dataTypeID }, at) => dataTypeID !== this.#best.fields?.[at]?.dataTypeID);
  }
}

function isList(value: Value): boolean {
  return typeof value === 'object' && ELEMENT_OF.has(ownType(value, false));
}
