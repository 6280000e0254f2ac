import type { Argument } from '../contract/driver.ts';
import { invalidArgument } from '../contract/driver-errors.ts';
import { UsageError } from '../contract/errors.ts';
import { looseName } from '../util/names.ts';

/**
 * Finds each argument's parameter: by its exact name, else as the only one that matches ignoring case and
 * underscores. Where two parameters share a name, the one that `prefers` accepts is taken.
 */
export function matchArguments<P extends { readonly name: string }>(
  routine: string,
  parameters: readonly P[],
  args: readonly Argument[],
  prefers?: (parameter: P, argument: Argument) => boolean,
): Map<P, Argument> {
  const given = new Map<P, Argument>();
  for (const argument of args) {
    const exact = parameters.filter(({ name }) => name === argument.name);
    const loose = parameters.filter(({ name }) => looseName(name) === looseName(argument.name));
    const parameter =
      exact.find((each) => prefers?.(each, argument)) ??
      exact[0] ??
      (loose.length === 1 ? loose[0] : undefined);
    if (!parameter) {
      const known = parameters.map(({ name }) => name).join(', ') || 'none';
      const message = `${routine} has no parameter "${argument.name}". Its parameters are: ${known}.`;
      throw new UsageError('UNKNOWN_PARAMETER', message);
    }
    const twin = given.get(parameter)?.name;
    if (twin)
      throw invalidArgument(`the same parameter is given twice, as "${twin}" and "${argument.name}".`);
    given.set(parameter, argument);
  }
  return given;
}
