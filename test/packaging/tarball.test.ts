import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { repoPath } from '../support/repo.ts';
import { adapters, drivers } from './adapters.ts';
import { describePublicTypes } from './public-types.ts';
import { run, Sandbox } from './sandbox.ts';

const sandbox = new Sandbox();
let tarball: string;
let project: string;

beforeAll(async () => {
  tarball = await sandbox.pack();
  project = sandbox.withPackages(await sandbox.install(tarball), drivers);
});
afterAll(() => sandbox.remove());

const tool = (name: string, ...args: string[]) =>
  run(project, repoPath('test/node_modules/.bin', name), ...args);

test('publint finds nothing', async () => {
  expect(await tool('publint', 'run', tarball, '--strict')).toContain('All good');
});

test('arethetypeswrong finds nothing', async () => {
  const attw = (...args: string[]) => tool('attw', tarball, '--no-definitely-typed', ...args);
  expect(await attw('--exclude-entrypoints', 'eslint')).toContain('natty-sql/pg');
  // The plug-in starts a worker from its own URL, so it is an ES module only.
  expect(await attw('--profile=esm-only', '--entrypoints', 'eslint')).toContain('natty-sql/eslint');
});

test('it holds the build and no sources', () => {
  const entries = readdirSync(join(project, 'node_modules/natty-sql'));
  expect(entries.sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
});

test('the public types are as in the snapshot (to accept a change: npm run update-types)', async () => {
  const types = describePublicTypes(join(project, 'node_modules/natty-sql'));
  await expect(types).toMatchFileSnapshot('public-types.snap');
});

describe('with all four drivers installed', () => {
  test.each(['natty-sql', 'natty-sql/driver'])('%s loads only core', async (specifier) => {
    const loaded = await loadedBy(`await import('${specifier}');`);
    expect(loaded.packages).toEqual(['core']);
    expect(loaded.dependencies).toEqual([]);
  });

  test.each(adapters)('natty-sql/$name loads no other driver, no codegen and no catalog', async (adapter) => {
    const { name, factory, driver, url } = adapter;
    const query = `const conn = ${factory}(${JSON.stringify(url)}); await conn.query\`select 1 as n\`; await conn.close();`;
    const loaded = await loadedBy(
      `const { ${factory} } = await import('natty-sql/${name}'); ${url ? query : ''}`,
    );

    expect(loaded.packages).toEqual(['core', name]);
    const catalog = `${name}-catalog.js`;
    expect(readdirSync(join(project, 'node_modules/natty-sql/dist/chunks'))).toContain(catalog);
    expect(loaded.files.filter((file) => /catalog|codegen/.test(file))).toEqual([]);
    expect(drivers.filter((other) => other !== driver && loaded.dependencies.includes(other))).toEqual([]);
    if (url) expect(loaded.dependencies).toContain(driver);
  });
});

/** What V8 has parsed once this code has run, whether by `import` or by `require`. */
async function loadedBy(code: string) {
  const program = `${code}
    const session = new (await import('node:inspector')).Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => console.log(params.url));
    session.post('Debugger.enable');`;
  writeFileSync(join(project, 'loads.mjs'), program);
  const urls = (await run(project, process.execPath, 'loads.mjs')).split('\n');

  const isOurs = (url: string) => url.includes('/node_modules/natty-sql/');
  // The bundler marks which source files a chunk's code came from.
  const sources = urls
    .filter(isOurs)
    .flatMap(
      (url) => readFileSync(fileURLToPath(url), 'utf8').match(/(?<=^\/\/#region packages\/).+/gm) ?? [],
    );
  return {
    files: urls.filter(isOurs).map((url) => basename(url)),
    packages: [...new Set(sources.map((source) => source.split('/')[0]))].sort(),
    dependencies: urls
      .filter((url) => !isOurs(url))
      .flatMap((url) => url.match(/.*\/node_modules\/([^/]+)/)?.[1] ?? []),
  };
}
