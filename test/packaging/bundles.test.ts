import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Peer } from '../mssql/peer/peer.ts';
import * as tds from '../mssql/peer/tokens.ts';
import { adapters, drivers, reachable } from './adapters.ts';
import { link, run, Sandbox, write } from './sandbox.ts';
import { tools } from './tools.ts';

const sandbox = new Sandbox();
let project: string;

beforeAll(async () => {
  const installed = await sandbox.install(await sandbox.pack(), tools.esbuild);
  project = link(installed, [...drivers, '@opentelemetry/api']);
});
afterAll(() => sandbox.remove());

const asRequires = (program: string) =>
  program.replace(/import (\{.*?\}) from ('.*?')/g, 'const $1 = require($2)');

/** A program whose `main` gives `GREETED`. */
const greeter = (name: string, factory: string, source: unknown) => `
  import { NattyError, sql } from 'natty-sql';
  import { ${factory} } from 'natty-sql/${name}';
  async function main() {
    const conn = ${factory}(${JSON.stringify(source)});
    try {
      const rows = await conn.query(sql\`select \${'héllo'} as greeting\`);
      const error = await conn.query('select 1').catch((thrown) => thrown);
      return JSON.stringify([rows, error.name, error.constructor.name, error instanceof NattyError]);
    } finally {
      await conn.close();
    }
  }`;
const GREETED = [[{ greeting: 'héllo' }], 'UsageError', 'UsageError', true];
const PRINT = 'main().then(console.log);';

/** Bundles a program and its drivers into a folder that has no other package than the one native module. */
async function bundle(program: string, file: string, ...flags: string[]): Promise<string> {
  const folder = link(sandbox.folder(), ['better-sqlite3']);
  write(project, { 'program.js': program });
  const esbuild = join(project, 'node_modules/.bin/esbuild');
  const common = ['--bundle', '--minify', '--platform=node', '--external:better-sqlite3'];
  await run(project, esbuild, 'program.js', ...common, `--outfile=${join(folder, file)}`, ...flags);
  return folder;
}

/** The drivers are CommonJS, and esbuild leaves their `require` of Node's own modules to the bundle. */
const esmFlags = (base: string) => [
  '--format=esm',
  `--banner:js=import { createRequire as newRequire } from 'node:module'; const require = newRequire(${base});`,
];

describe.each([
  { what: 'an ES module', file: 'out.mjs', flags: esmFlags('import.meta.url'), convert: String },
  { what: 'CommonJS', file: 'out.cjs', flags: ['--format=cjs'], convert: String },
  { what: 'CommonJS, from CommonJS', file: 'out.cjs', flags: ['--format=cjs'], convert: asRequires },
])('a minified bundle as $what', ({ file, flags, convert }) => {
  const outputOf = async (program: string) =>
    JSON.parse(await run(await bundle(convert(program + PRINT), file, ...flags), process.execPath, file));

  test.for(adapters)('runs a query with natty-sql/$name', async ({ name, factory, url }, { skip }) => {
    const source = name === 'mssql' ? await greetingPeer() : url;
    if (!source) skip();
    expect(await outputOf(greeter(name, factory, source))).toEqual(GREETED);
  });

  test('runs the other subpaths', async () => {
    const program = `
      import { readSchema } from 'natty-sql/codegen';
      import { createConnection } from 'natty-sql/driver';
      import { instrument } from 'natty-sql/otel';
      import { sqlite } from 'natty-sql/sqlite';
      import { isolate } from 'natty-sql/testing';
      async function main() {
        const conn = sqlite(':memory:');
        const tables = async () => (await readSchema(conn)).tables.map((table) => table.name);
        const spans = [];
        const startSpan = (name, { attributes }) => ({ end: () => spans.push(attributes['db.query.text']) });
        const isolated = isolate(conn);
        await conn.execute\`create table product (id int)\`;
        const stop = instrument({ tracerProvider: { getTracer: () => ({ startSpan }) } });
        await conn.query\`select id from product\`;
        stop();
        const during = await tables();
        await isolated.rollback();
        return JSON.stringify([during, await tables(), spans, typeof createConnection]);
      }`;
    expect(await outputOf(program)).toEqual([['product'], [], ['select id from product'], 'function']);
  });
});

async function greetingPeer(): Promise<string> {
  const peer = await Peer.start();
  peer.reply(tds.rows({ greeting: tds.nvarchar }, ['héllo']));
  return peer.url;
}

// These runtimes are allowed no other address than the loopback one.
const local = reachable.filter(
  ({ name, url }) =>
    ['pg', 'mysql'].includes(name) && /^(127\.0\.0\.1|localhost)$/.test(new URL(url).hostname),
);

describe.runIf(local.length > 0)('a query runs on', () => {
  let bin: string;
  beforeAll(async () => {
    bin = join(await sandbox.install(tools.bun, tools.deno, tools.workerd), 'node_modules/.bin');
  });

  test.for(local)('Bun, with natty-sql/$name', async ({ name, factory, url }) => {
    write(project, { 'program.mjs': greeter(name, factory, url) + PRINT });
    expect(JSON.parse(await run(project, join(bin, 'bun'), '--no-install', 'program.mjs'))).toEqual(GREETED);
  });

  test.for(local)('Deno, with natty-sql/$name', async ({ name, factory, url }) => {
    write(project, { 'program.mjs': greeter(name, factory, url) + PRINT });
    const rights = [`--allow-net=${new URL(url).host}`, '--allow-env', '--allow-read'];
    const output = await run(project, join(bin, 'deno'), 'run', '--cached-only', ...rights, 'program.mjs');
    expect(JSON.parse(output)).toEqual(GREETED);
  });

  test.for(local)('workerd, with natty-sql/$name', async ({ name, factory, url }) => {
    const worker = `${greeter(name, factory, url)}
      export default { async test() { console.log(await main()); } };`;
    const flags = [...esmFlags("'/'"), '--conditions=workerd', '--external:cloudflare:*'];
    const folder = write(await bundle(worker, 'worker.mjs', ...flags), {
      'config.capnp': `
        using Workerd = import "/workerd/workerd.capnp";
        const config :Workerd.Config = (services = [
          (name = "main", worker = (
            modules = [(name = "worker.mjs", esModule = embed "worker.mjs")],
            compatibilityDate = "2026-06-01",
            compatibilityFlags = ["nodejs_compat"],
          )),
          (name = "internet", network = (allow = ["local"])),
        ]);`,
    });
    expect(JSON.parse(await run(folder, join(bin, 'workerd'), 'test', 'config.capnp'))).toEqual(GREETED);
  });
});
