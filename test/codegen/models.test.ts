import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseModel } from '../../packages/codegen/src/command/model.ts';
import { repoPath } from '../support/repo.ts';
import { Project } from './project.ts';

const example = (name: string) => readFileSync(repoPath('examples/templates', name), 'utf8');

async function read(path: string, content: string | Buffer) {
  const warnings: string[] = [];
  const model = await parseModel(Buffer.from(content), path, (text) => warnings.push(text));
  return warnings.length > 0 ? { model, warnings } : model;
}

test.each<[string, string | Buffer, unknown]>([
  ['a.json', '\uFEFF{"a": [1, null]}', { a: [1, null] }],
  ['a.json', 'null', null],
  ['a.json', '{\n\t"a": 9007199254740993,\n\t"b": 0, "b": 1e2}', { a: 9007199254740993n, b: 100 }],
  ['a.yaml', 'a: 9007199254740993\nb: 7\n200: no', { a: 9007199254740993n, b: 7, 200: 'no' }],
  ['a.YML', '{a: 2024-05-06}', { a: '2024-05-06' }],
  ['a.yaml', Buffer.from('\uFEFFa: |\r\n  é\r\n  b\r\n', 'utf16le'), { a: 'é\nb\n' }],
  ['a.yaml', 'a: &x {p: 1}\nb: {<<: *x, q: 2}', { a: { p: 1 }, b: { p: 1, q: 2 } }],
  ['a.yaml', `- &x 1\n${'- *x\n'.repeat(200)}`, Array(201).fill(1)],
  ['a.yaml', 'a: 1\n---\nb: 2\n---\n', [{ a: 1 }, { b: 2 }]],
  ['a.yaml', '\na: !Ref b', { model: { a: 'b' }, warnings: [expect.stringMatching(/line 2: .*!Ref/)] }],
  ['-', 'a: 1', { a: 1 }],
  ['-', ' [1]', [1]],
])('%s is read (%#)', async (path, content, model) => {
  expect(await read(path, content)).toEqual(model);
});

test.each<[string, string | Buffer, string]>([
  ['a.json', 'a: 1', 'a.json is not valid JSON'],
  ['-', '{\n"a": 1\n"b": 2}', 'standard input is not valid JSON at line 3'],
  ['a.yaml', 'a: 1\na: 2', 'is not valid YAML at line 2'],
  ['a.yaml', 'a: *gone', 'is not valid YAML'],
  ['a.yaml', '# nothing', 'is empty'],
  ['a.yaml', 'a: 1\n<<<<<<< HEAD\n', 'has a merge conflict at line 2'],
  ['a.yaml', Buffer.from('a: 1\nb: é', 'latin1'), 'from line 2 on'],
])('%s is refused (%#)', async (path, content, message) => {
  await expect(read(path, content)).rejects.toThrow(message);
});

test('only a template that says so is given a file that is no schema', async () => {
  const template = 'export default ({ version }) => `version ${version}`;';
  const project = new Project({
    'damaged.json': '{"version": 1}',
    'schema.mjs': template,
    'any.mjs': `export const model = 'any'; ${template}`,
  });
  expect(await project.natty(['generate', 'damaged.json', '--template', 'schema.mjs'])).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/is damaged: .* add `export const model = 'any'` to schema.mjs/),
  });
  expect((await project.natty(['generate', 'damaged.json', '--template', 'any.mjs'])).stdout).toBe(
    'version 1',
  );
});

test('the OpenAPI example writes types that fit its document, and --check sees a change', async () => {
  const project = new Project({
    'package.json': '{"type":"commonjs"}',
    'openapi.ts': example('openapi.ts'),
    'library.yaml': example('library.yaml'),
    'use.ts': `import type { Book } from './api.ts';
      const authors = [{ name: 'A', born: null }, { name: 'B', born: 1900 }];
      export const books: Book[] = [
        { id: 1, title: 'T', authors, format: 'e-book', 'shelf-mark': 7, copies: { north: 2 } },
        // @ts-expect-error It has no id.
        { title: 'T', authors },
        // @ts-expect-error No such format.
        { id: 1, title: 'T', authors, format: 'scroll' },
        // @ts-expect-error Copies are numbers.
        { id: 1, title: 'T', authors, copies: { north: 'two' } },
      ];`,
  }).install('natty-sql', 'tsx');
  const args = ['generate', 'library.yaml', '--template', 'openapi.ts', '--out', 'api.ts'];
  expect(await project.natty(args)).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(project.compile(['api.ts', 'use.ts'], { verbatimModuleSyntax: false })).toEqual([]);
  expect((await project.natty([...args, '--check'])).status).toBe(0);
  project.write('library.yaml', example('library.yaml').replace('e-book', 'scroll'));
  expect((await project.natty([...args, '--check'])).stderr).toContain('api.ts is out of date');
});
