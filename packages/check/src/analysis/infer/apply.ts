import { type Behaviour, INTEGER, NUMBER, REAL, type Sort, TEXT } from '../rules/rules.ts';
import {
  doubtsOf,
  type Fact,
  ifAll,
  ifAny,
  ifPresent,
  NEVER,
  type Nullness,
  oneOf,
  parametersOf,
  possibly,
  UNDECIDED,
  unproven,
  type Value,
} from './fact.ts';

/** No integer of 64 bits has more, and no table has more rows. */
export const INTEGER_DIGITS = 19;

export function isOf({ sorts }: Value, wanted: readonly Sort[]): boolean {
  return sorts?.every((sort) => wanted.includes(sort)) ?? false;
}

/** Whether the arguments are those for which a behaviour is listed. */
export function fits({ takes }: Behaviour, args: readonly Value[]): boolean {
  return (
    !takes || args.every((arg, at) => isOf(arg, takes[Math.min(at, takes.length - 1)] as readonly Sort[]))
  );
}

/** The result of a function, an operator or a cast. `name` is for the reason. */
export function apply(behaviour: Behaviour, args: readonly Fact[], name: string, offset: number): Fact {
  const { nulls } = behaviour;
  const nullness = nullnessOf(behaviour, args, possibly(`${name} can give NULL`, offset));
  const passesNull = nulls === 'strict' || nulls === 'first' || nulls === 'rarely';
  return {
    ...typeOf(behaviour, args),
    ...(fits(behaviour, args) ? nullness : unproven(nullness)),
    ifPresent: [...(passesNull && args[0] ? ifPresent(args[0]) : []), ...doubtsOf(args)],
  };
}

function nullnessOf({ nulls }: Behaviour, args: readonly Fact[], own: Nullness): Nullness {
  switch (nulls) {
    case 'never':
    case 'empty':
      return NEVER;
    case 'strict':
      return ifAny(args);
    case 'first':
      return ifAny(args.slice(0, 1));
    case 'all':
      return ifAll(args);
    case 'unsure':
      return UNDECIDED;
    case 'possibly':
      return own;
    case 'rarely':
      return ifAny([...args, UNDECIDED]);
  }
}

function typeOf(behaviour: Behaviour, args: readonly Value[]): Partial<Value> {
  const { gives } = behaviour;
  if (typeof gives === 'object') {
    // Of the functions that give a fraction, those that are listed as rarely NULL can also grow without bound.
    const isSized = (gives === REAL || gives === NUMBER) && behaviour.nulls !== 'rarely';
    const digits = gives === INTEGER ? INTEGER_DIGITS : isSized ? args[0]?.digits : undefined;
    // To MySQL, text that is made from bytes is bytes.
    return { sorts: gives, digits, parameters: gives === TEXT ? parametersOf(args) : [] };
  }
  const parameters = parametersOf(args);
  if (gives === 'array') return { dimensions: (args[0]?.dimensions ?? 0) + 1, parameters };
  if (gives === undefined || !fits(behaviour, args)) return { parameters };
  if (gives === 'number') return { sorts: numberFrom(args), digits: args[0]?.digits, parameters };
  const value = oneOf(gives === 'any' ? args : args.slice(0, 1));
  const isSame = behaviour.nulls === 'all' || behaviour.rows !== undefined;
  return { ...value, large: isSame && value.large, origin: isSame ? value.origin : undefined, parameters };
}

function numberFrom(args: readonly Value[]): readonly Sort[] {
  if (args.some((arg) => isOf(arg, REAL))) return REAL;
  return args.every((arg) => isOf(arg, INTEGER)) ? INTEGER : NUMBER;
}
