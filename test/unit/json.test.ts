import { parseJson } from '@natty/core';
import { expect, test } from 'vitest';

test.each([
  '1234567890123456.78',
  '9007199254740993.00',
  '9007199254740993',
  '9.007199254740993001e15',
  '1e400',
])('%s would be rounded', (number) => {
  expect(() => parseJson(`{"a":[${number}]}`)).toThrow(expect.objectContaining({ code: 'PRECISION_LOSS' }));
});

test.each([
  '3.3333333333333333',
  '9007199254740992.00',
  '1700000000.0999999',
  '1.2345678901234567e+300',
  '"9007199254740993"',
])('%s reads', (text) => expect(parseJson(text)).toBe(JSON.parse(text)));

test('a long string beside a long number', () => {
  const value = [1234567890123456, '"\\'.repeat(2_000_000)];
  expect(parseJson(JSON.stringify(value))).toEqual(value);
});
