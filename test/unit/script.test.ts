import fc from 'fast-check';
import { type Dialect, sql } from 'natty-sql';
import { expect, test } from 'vitest';
import { dialect as mssql } from '../../packages/mssql/src/dialect.ts';
import { dialect as mysql } from '../../packages/mysql/src/dialect.ts';
import { dialect as pg } from '../../packages/pg/src/dialect.ts';
import { dialect as sqlite } from '../../packages/sqlite/src/dialect.ts';
import { commandsOf } from './render-support.ts';

const PARTS = [
  ...[
    ';',
    ';',
    ';\n',
    '\n',
    ' ',
    ' ',
    ',',
    '(',
    ')',
    '),(',
    '?',
    '\ufeff',
    '1',
    '-2.5e-3',
    'null',
    'e',
    'x',
    '_binary ',
  ],
  ...["'a;'", "'b\\''", "''", '"c;"', '`d`', '[e;]', '$$', '-- f;\n', '/* g; */', '/*!40101 ', '*/', '# h\n'],
  ...[
    'select ',
    'with a as (select 1) delete ',
    'insert into t values (1',
    'insert into t values (1,',
    ' default ',
  ],
  ...[
    'create trigger t begin ',
    'create procedure p() begin atomic ',
    '; end',
    '\ngo\n',
    '\ndelimiter //\n',
    '//',
  ],
  ...['\ndelimiter ;\n', '\n\\restrict k\n'],
];

const CONSTANT = /^([\d'(),.+-]|(null|e|x|n|b|_binary\w*)$)/;

/** What a driver would be sent. A script leaves constants out of its words. */
function outcome(statement: ReturnType<typeof sql>, dialect: Dialect) {
  try {
    return commandsOf(statement, dialect).map(({ text, verb, words, order }) => {
      return { text, verb, order, words: words.filter((word) => !CONSTANT.test(word)) };
    });
  } catch (error) {
    return (error as Error).message;
  }
}

test.each([pg, mysql, sqlite, mssql])(
  '$name: a script is cut as the same text in a fragment is',
  (dialect) => {
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...PARTS), { maxLength: 25, size: 'max' }), (parts) => {
        const script = sql.unsafe(`select 0;\nselect 1;${parts.join('')}\nz`);
        expect(outcome(script, dialect)).toEqual(outcome(sql`${script}`, dialect));
      }),
      { seed: 3, numRuns: 1500 },
    );
  },
);

test.each([
  ['constants', (n: number) => `(${n},'a''${n}',NULL,-1.5e-7,x'00')`],
  ['both', (n: number) => `(${n}, now(), null)`],
  ['expressions', (n: number) => `(${n} + 1, replace('a', 'b', char(${n})))`],
])('rows of %s add no words, but what stands among them is seen', (_, row) => {
  const rows = Array.from({ length: 5000 }, (_, n) => row(n)).join(',\n');
  const text = `insert into t values ${rows}, (1, default), ${rows} returning id`;
  const [command] = commandsOf(sql.unsafe(text), sqlite);
  expect(command?.text).toBe(text);
  expect(command?.words.length).toBeLessThan(1100);
  expect(command?.words).toEqual(expect.arrayContaining(['default', 'returning']));
});
