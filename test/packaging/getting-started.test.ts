import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { fencesIn, read } from '../docs/blocks.ts';
import { link, run, Sandbox } from './sandbox.ts';

const sandbox = new Sandbox();
afterAll(() => sandbox.remove());

/** The file that the page goes on to change. */
const QUERY = 'src/products.ts';

/** The tarball stands for the clone. Other packages are the workspace's, so nothing is fetched or compiled. */
async function install(project: string, specs: string[]): Promise<void> {
  if (specs.some((spec) => spec.startsWith('git+')))
    await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', await sandbox.pack());
  for (const spec of specs.filter((each) => !/^(git\+|--)/.test(each))) {
    const [name = '', major = ''] = spec.split(/(?<=.)@/);
    const modules = join(link(project, [name]), 'node_modules');
    const { version, bin = {} } = JSON.parse(readFileSync(join(modules, name, 'package.json'), 'utf8'));
    expect(version).toMatch(new RegExp(`^${major}`));
    for (const [command, file] of Object.entries<string>(typeof bin === 'string' ? { [name]: bin } : bin))
      symlinkSync(join(modules, name, file), join(modules, '.bin', command));
  }
}

async function runLine(project: string, line: string): Promise<string> {
  const [command = '', ...args] = line.replace(/ #.*/, '').split(' ');
  if (line.startsWith('npm install ')) return install(project, args.slice(1)).then(() => '');
  // With `--no`, a command that the page forgot to install is an error, and not a download.
  const running = run(project, command, ...(command === 'npx' ? ['--no', '--', ...args] : args));
  if (!line.endsWith('# fails')) return running;
  return running.then(
    () => expect.unreachable(`${line} passed`),
    (error: Error) => error.message,
  );
}

test('Getting started works step by step', { timeout: 600_000 }, async () => {
  const project = sandbox.folder();
  const query = () => readFileSync(join(project, QUERY), 'utf8');
  const save = (name: string, text: string) => {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), text);
  };

  let shown = '';
  for (const { language, code } of fencesIn(read('docs/getting-started.md'))) {
    if (language === 'sh') {
      for (const line of code.trimEnd().split('\n')) shown = await runLine(project, line);
      if (code.includes('--fix')) shown = query();
    } else if (language === 'text') {
      expect(shown).toContain(code);
    } else if (language === 'diff') {
      const [before = '', after = ''] = code.split('\n').map((line) => line.slice(1));
      expect(query()).toContain(before);
      save(QUERY, query().replace(before, after));
    } else {
      save(/^\/\/ (\S+)\n/.exec(code)?.[1] ?? expect.unreachable(`no file is named for ${code}`), code);
    }
  }
  expect(shown).toMatch(/ pass 1\n/);
});

test("the README shows the check's finding from Getting started", () => {
  const outputs = (page: string) => fencesIn(read(page)).filter(({ language }) => language === 'text');
  expect(outputs('docs/getting-started.md')).toContainEqual(outputs('README.md')[0]);
});
