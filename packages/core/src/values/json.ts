import { ResultError } from '../contract/errors.ts';
import { sameDigits } from './decimal.ts';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Parses a JSON column. `JSON.parse` alone would round a long integer without a word. */
export function parseJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The parser's own message quotes the text.
    throw new ResultError('INVALID_ROW', 'the value is not valid JSON.');
  }
  if (!/\d{16}|[eE]\+?\d{3}/.test(text)) return value;
  for (const [token] of text.matchAll(STRING_OR_NUMBER)) {
    const isExact = /^-?\d+$/.test(token) ? sameDigits(Number(token), token) : Number.isFinite(Number(token));
    if (isExact || token.startsWith('"')) continue;
    throw new ResultError(
      'PRECISION_LOSS',
      'the JSON holds an integer that a number cannot. Cast the column to text, or give `types.readers` a parser for it.',
    );
  }
  return value;
}
