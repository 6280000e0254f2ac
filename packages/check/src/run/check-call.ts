import { looseName } from '@natty/core';
import type { SchemaProcedure } from 'natty-sql/driver';
import type ts from 'typescript';
import { didYouMean, offer } from '../compare/suggest.ts';
import { type Problem, placeOf } from '../finding.ts';
import type { Call, Form } from '../rebuild/form.ts';
import type { Answers } from './answers.ts';

/** What is wrong with a `call`, or why it was not checked. */
export async function checkCall(form: Form & Call, answers: Answers): Promise<Problem[] | string> {
  const place = placeOf((form.root as ts.CallExpression).arguments[0] ?? form.root);
  const name = form.name.join('.');
  if (answers.dialect.name === 'SQLite') {
    // Code for several databases asks first whether there are procedures.
    const message = 'SQLite has no stored procedures';
    return form.conditional ? message : [{ place, code: 'UNSUPPORTED', message: `${message}.` }];
  }
  const answer = await answers.routine(form.name);
  if (!answer)
    return [{ place, code: 'NOT_CACHED', message: `the cache has no answer for the procedure ${name}.` }];
  if (answer.skipped) return answer.skipped;
  const attempts = answer.overloads.map((overload) =>
    mismatches(form, overload, answers.dialect.name === 'MySQL'),
  );
  const message = `there is no procedure ${name}.${offer(answer.suggestion)}`;
  return attempts.sort((a, b) => a.length - b.length)[0] ?? [{ place, code: 'UNKNOWN_PROCEDURE', message }];
}

function mismatches(
  { root, args, open }: Form & Call,
  { name, parameters }: SchemaProcedure,
  needsOutputs: boolean,
): Problem[] {
  const problems: Problem[] = [];
  const given = new Set<unknown>();
  for (const { name: key, output, place } of args) {
    const exact = parameters.filter((each) => each.name === key);
    const loose = parameters.filter((each) => looseName(each.name) === looseName(key));
    const parameter =
      exact.find(({ mode }) => (mode === 'out') === output) ??
      exact[0] ??
      (loose.length === 1 ? loose[0] : undefined);
    given.add(parameter);
    if (!parameter) {
      const names = parameters.map((each) => each.name);
      const help = didYouMean(key, names) || ` Its parameters are: ${names.join(', ') || 'none'}.`;
      problems.push({
        place,
        code: 'UNKNOWN_PARAMETER',
        message: `${name} has no parameter "${key}".${help}`,
      });
    } else if (output && parameter.mode === 'in') {
      const message = `the parameter "${parameter.name}" of ${name} is not an output, so it takes a plain value.`;
      problems.push({ place, code: 'INVALID_ARGUMENT', message });
    }
  }
  // A misspelt argument is one mistake, and not two.
  if (open || problems.length > 0) return problems;
  return parameters
    .filter(
      (each) =>
        !given.has(each) &&
        !each.optional &&
        (each.mode !== 'out' || needsOutputs) &&
        each.type !== 'refcursor',
    )
    .map((each) => ({
      place: placeOf(root),
      code: 'MISSING_PARAMETER',
      message: `${name} needs an argument for "${each.name}".`,
    }));
}
