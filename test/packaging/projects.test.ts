import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { repoPath } from '../support/repo.ts';
import { adapters, drivers, reachable } from './adapters.ts';
import { link, run, Sandbox, write } from './sandbox.ts';
import { tools } from './tools.ts';

const sandbox = new Sandbox();
let tarball: string;
let project: string;

beforeAll(async () => {
  tarball = await sandbox.pack();
  project = link(await sandbox.install(tarball), [...drivers, '@opentelemetry/api', '@types/node']);
});
afterAll(() => sandbox.remove());

const fixture = (name: string) => readFileSync(repoPath('test/packaging/fixtures', name), 'utf8');
const installing = { timeout: 300_000 };

describe('npm installs it into a project that has', () => {
  test.each([
    ['pg@8.11.0', 'mysql2@3.9.0', 'better-sqlite3@11.0.0', 'tedious@18.0.0', '@opentelemetry/api@1.0.0'],
    ['pg@8.16.0', 'mysql2@3.14.0', 'better-sqlite3@12.2.0', 'tedious@19.0.0', '@opentelemetry/api@1.9.0'],
  ])('%s, %s, %s, %s and %s', installing, async (...packages) => {
    const old = await sandbox.install('--ignore-scripts', '--save-exact', ...packages);
    await run(old, 'npm', 'install', '--ignore-scripts', '--prefer-offline', '--no-audit', tarball);
    const listed = await run(old, 'npm', 'ls');
    for (const name of [...packages, 'natty-sql@']) expect(listed).toContain(name);
    await run(old, process.execPath, '--eval', "require('natty-sql/otel').instrument()()");
  });
});

test.for(reachable)('the ES module and CommonJS work together in one process, on $name', async (adapter) => {
  write(project, { 'two-copies.mjs': fixture('two-copies.mjs') });
  const input = JSON.stringify(adapter);
  expect(await run(project, process.execPath, 'two-copies.mjs', input)).toBe('both ways\n');
});

describe.each([
  { compiler: tools.oldestTypeScript, modes: ['node10', 'node16', 'bundler'] as const },
  // It no longer has node10.
  { compiler: tools.newestTypeScript, modes: ['node16', 'bundler'] as const },
])('$compiler', ({ compiler, modes }) => {
  const settings = {
    node10: { module: 'commonjs', files: ['consumer.ts'] },
    node16: { module: 'node16', files: ['consumer.cts', 'consumer.mts', 'mixed.mts'] },
    bundler: { module: 'esnext', files: ['consumer.ts'] },
  };
  let tsc: string;
  beforeAll(async () => {
    tsc = join(await sandbox.install(compiler), 'node_modules/.bin/tsc');
  });

  test.each(modes)('finds the types of every subpath under %s, with skipLibCheck off', async (mode) => {
    const { module, files } = settings[mode];
    const compilerOptions = {
      strict: true,
      module,
      moduleResolution: mode,
      target: 'es2022',
      lib: ['es2022'],
      types: ['node'],
      noEmit: true,
    };
    const consumer = fixture('consumer.ts.txt');
    write(project, {
      'consumer.ts': consumer,
      'consumer.cts': consumer,
      'consumer.mts': consumer,
      'mixed.mts': fixture('mixed.ts.txt'),
      // Its error shows that the compiler got as far as checking types.
      'control.ts': "export const wrong: number = '';",
      'tsconfig.json': JSON.stringify({ compilerOptions, files: [...files, 'control.ts'] }),
    });
    const output = await run(project, tsc, '--pretty', 'false').catch((error: Error) => error.message);
    const errors = output.split('\n').filter((line) => /error TS\d+/.test(line));
    // Linked packages lie outside the project. What a compiler makes of their types is not up to Natty.
    const ours = errors.filter((line) => !line.startsWith('../'));
    expect(ours, output).toEqual([expect.stringMatching(/^control\.ts.*TS2322/)]);
  });
});

test('a Jest project with ts-jest needs no configuration for it', installing, async () => {
  const jest = link(await sandbox.install('--ignore-scripts', tarball, ...tools.jest), drivers);
  const compilerOptions = { strict: true, module: 'commonjs', target: 'es2022' };
  write(jest, {
    'jest.config.js': "module.exports = { preset: 'ts-jest' };",
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'urls.json': JSON.stringify(reachable.map(({ name, url }) => [name, url])),
    'shop.test.ts': fixture('jest.ts.txt'),
  });
  const report = JSON.parse(await run(jest, join(jest, 'node_modules/.bin/jest'), '--json', '--no-cache'));
  expect(report).toMatchObject({ success: true, numPassedTests: adapters.length + reachable.length });
});
