import { spawn } from 'node:child_process';
import { renameSync, rmSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Project } from './project.ts';

/** Starts a watch, and gives a function that makes a change and waits until the command has said something. */
function watching(project: Project, template: string) {
  const args = ['generate', 'model.yaml', '--watch', '--template', template, '--out', 'out.txt'];
  const child = spawn(process.execPath, [project.cli, ...args], { cwd: project.folder });
  onTestFinished(() => void child.kill());
  let said = '';
  child.stderr.on('data', (data) => {
    said += data;
  });
  return async (files: Record<string, string>, words: string | RegExp = 'done. Watching') => {
    said = '';
    for (const [name, content] of Object.entries(files)) project.write(name, content);
    await vi.waitFor(() => expect(said).toMatch(words), { timeout: 25_000 });
  };
}

const template = (body: string, from = './greeting.mjs') =>
  `import { word } from '${from}'; export const model = 'any'; export default ({ name }) => { ${body} };`;
const GREET = "return word + ' ' + name";

test('--watch follows the model, the template and its imports, through any failure', async () => {
  const project = new Project({
    'model.yaml': 'name: Ann',
    'my.mjs': template(GREET),
    'greeting.mjs': "export const word = 'hello';",
  });
  const after = watching(project, 'my.mjs');
  await after({});
  expect(project.read('out.txt')).toBe('hello Ann');

  project.write('saved.tmp', 'name: Bo');
  renameSync(project.path('saved.tmp'), project.path('model.yaml'));
  await after({});
  expect(project.read('out.txt')).toBe('hello Bo');

  await after({ 'model.yaml': 'name: [' }, /not valid YAML.*that failed/s);
  rmSync(project.path('model.yaml'));
  await after({}, /cannot read model.yaml.*that failed/s);
  await after({ 'model.yaml': 'name: Cy', 'my.mjs': template('process.exit(3)') }, 'that failed');
  await after({ 'my.mjs': template("console.error('stuck'); for (;;);") }, 'stuck');
  await after({ 'my.mjs': template(GREET, './new/words.mjs') }, /words.mjs.*that failed/s);
  expect(project.read('out.txt')).toBe('hello Bo');

  await after({ 'new/words.mjs': "export const word = 'hi';" });
  expect(project.read('out.txt')).toBe('hi Cy');
}, 120_000);

test.each(['module', 'commonjs'])(
  'it follows the imports of a TypeScript template in a %s package',
  async (type) => {
    const project = new Project({
      'package.json': JSON.stringify({ type }),
      'model.yaml': 'name: Ann',
      'my.ts': template(GREET, './lib/greeting.js'),
      'lib/greeting.ts': "export const word: string = 'hello';",
    }).install('tsx');
    const after = watching(project, 'my.ts');
    await after({});
    await after({ 'lib/greeting.ts': "export const word: string = 'hi';" });
    expect(project.read('out.txt')).toBe('hi Ann');
  },
  60_000,
);
