import ts from 'typescript';
import { expect, test } from 'vitest';
import { repoPath } from '../support/repo.ts';
import { read } from './blocks.ts';

test('the compiler tells whoever passes a string to use the tag', () => {
  const calls = ['query', 'querySingle', 'execute', 'executeScalar', 'queryMultiple', 'stream'];
  const text = `declare const conn: import('natty-sql').Connection; ${calls.map((name) => `conn.${name}('select 1');`).join('')}`;
  const { options } = ts.parseJsonConfigFileContent(JSON.parse(read('tsconfig.json')), ts.sys, repoPath('.'));
  const [host, path] = [ts.createCompilerHost(options), repoPath('strings.ts')];
  host.readFile = (name) => (name === path ? text : ts.sys.readFile(name));
  const program = ts.createProgram([path], options, host);
  const messages = program
    .getSemanticDiagnostics(program.getSourceFile(path))
    .map((problem) => ts.formatDiagnostic(problem, host));
  expect(messages).toEqual(calls.map(() => expect.stringContaining('a string is not SQL: use the tag')));
});
