import { cpSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { withProgress } from '../../packages/codegen/src/command/report.ts';
import { eachDatabase } from '../support/databases.ts';
import { repoPath } from '../support/repo.ts';
import { Project } from './project.ts';

const SCHEMA = readFileSync(repoPath('test/codegen/fixtures/schema-v1.json'));
const SILENT = { status: 0, stdout: '', stderr: '' };

function shop(files: Record<string, string> = {}) {
  const project = new Project({ 'schema.json': SCHEMA, ...files });
  new Sqlite(project.path('shop.db'))
    .exec('create table product (unit_price bigint not null); create table log (a)')
    .close();
  return project;
}

/** One line that starts with the command's name, so no stack. */
function failure(message: string | RegExp) {
  const source = typeof message === 'string' ? message.replace(/\W/g, '\\$&') : message.source;
  return { status: 1, stdout: '', stderr: expect.stringMatching(`^natty: .*${source}.*\n$`) };
}

describe('conventions', () => {
  test('--help and --version answer on standard output', async () => {
    const project = new Project();
    const { version } = JSON.parse(readFileSync(repoPath('package.json'), 'utf8'));
    expect(await project.natty(['--version'])).toEqual({ ...SILENT, stdout: `${version}\n` });
    expect(await project.natty(['generate', '-h'])).toEqual({
      ...SILENT,
      stdout: expect.stringContaining('--template'),
    });
  });

  test.each([
    [[], 'The commands are'],
    [['shcema'], '"shcema" is not a command'],
    [['schema'], 'DATABASE_URL'],
    [['schema', 'shop.db', 'out.json'], 'too many arguments'],
    [['schema', 'shop.db', '--frob'], '--frob'],
    [['generate'], 'name a schema file'],
    [['generate', 'schema.json', '--bigint', 'long'], "'number' or 'bigint' or 'string'"],
    [['generate', 'schema.json', '--sql-type', 'point'], '--sql-type takes name=Type'],
    [['generate', '-', '--watch'], '--watch needs a file'],
    [['generate', 'schema.json', '--check'], '--check needs --out'],
  ])('%j is a misuse', async (args, message) => {
    expect(await shop().natty(args)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('one command pipes into the other, with DATABASE_URL, filters and flags', async () => {
    const project = shop();
    const schema = await project.natty(['schema', '-x', 'l*', '--out', '-'], {
      env: { DATABASE_URL: 'sqlite:shop.db' },
    });
    const types = await project.natty(['generate', '-', '--columns=camelCase', '--bigint', 'string'], {
      input: schema.stdout,
    });
    expect(types).toEqual({ ...SILENT, stdout: expect.stringContaining('  unitPrice: string;') });
    expect(types.stdout).not.toContain('Log');
  });

  test('warnings go to standard error', async () => {
    const { status, stdout, stderr } = await shop().natty(['generate', 'schema.json', '--sql-type=pointe=P']);
    expect([status, stdout.includes('warning')]).toEqual([0, false]);
    expect(stderr).toMatch(/^natty: warning: these SQL types .* none of that name: pointe/);
  });

  test('types are given by repeated flags', async () => {
    const flags = ['--sql-type', 'point=(x: number) => 1', '--column-type', 'product.id = Id'];
    const { stdout } = await shop().natty(['generate', 'schema.json', ...flags]);
    expect(stdout).toContain(': ((x: number) => 1) | null;');
    expect(stdout).toContain('  id: Id;');
  });

  test('progress shows on a terminal, and is wiped even after a failure', async () => {
    const shown: unknown[] = [];
    vi.useFakeTimers();
    vi.stubGlobal('process', {
      ...process,
      env: {},
      stderr: { isTTY: true, write: (text: string) => shown.push(text) },
    });
    onTestFinished(() => void vi.useRealTimers().unstubAllGlobals());
    const work = async () => {
      vi.advanceTimersByTime(2000);
      throw new Error('lost');
    };
    await expect(withProgress('Reading', work)).rejects.toThrow('lost');
    expect(shown.slice(-2)).toEqual(['\r\x1b[KReading… 2 s', '\r\x1b[K']);
  });
});

describe('sources', () => {
  test('a SQLite file that does not exist is not created', async () => {
    const project = new Project();
    expect(await project.natty(['schema', 'typo.db', '-o', 'a.json'])).toEqual(
      failure('no SQLite file at typo.db'),
    );
    expect(readdirSync(project.folder)).toEqual(['package.json']);
  });

  test('a file that is no database is named as such', async () => {
    expect(await shop().natty(['schema', 'schema.json'])).toEqual(failure('not a database'));
  });

  test.each([
    'oracle://me:hunter2@127.0.0.1/x',
    'me:hunter2@127.0.0.1/x',
    'machine=127.0.0.1 password=hunter2',
  ])('%s is refused, and not repeated', async (source) => {
    const result = await new Project().natty(['schema', source]);
    expect(result).toEqual(failure('postgres://'));
    expect(result.stderr).not.toContain('hunter2');
  });

  test.each([
    ['shop.db', 'better-sqlite3'],
    ['postgres://me@127.0.0.1:1/x', 'pg'],
    ['mysql://me@127.0.0.1:1/x', 'mysql2'],
    ['Server=127.0.0.1,1;Database=x', 'tedious'],
  ])('without its driver, %s says what to install', async (source, driver) => {
    const project = shop();
    for (const name of ['dist', 'package.json']) {
      cpSync(repoPath(name), project.path(`node_modules/natty-sql/${name}`), { recursive: true });
    }
    project.cli = project.path('node_modules/natty-sql/dist/cli.js');
    expect(await project.natty(['schema', source])).toEqual(failure(`npm install ${driver}`));
  });

  eachDatabase(
    (db) => {
      test('a table is read by URL, and the file holds no credentials', async () => {
        const { name } = await db.table('a integer');
        const { status, stdout } = await new Project().natty(['schema', db.url, '--table', name]);
        expect([status, JSON.parse(stdout).tables]).toMatchObject([0, [{ name }]]);
        expect(stdout).not.toContain(new URL(db.url).password || db.url);
      });

      test('a refused login gets a plain message', async () => {
        const url = Object.assign(new URL(db.url), { username: db.unique('nobody'), password: 'hunter2' });
        const result = await new Project().natty(['schema', url.href]);
        expect(result).toEqual(failure(url.username));
        expect(result.stderr).not.toContain('hunter2');
      });
    },
    (db) => db.can.server,
  );
});

describe('output', () => {
  test('--check tells a current file from a missing or stale one, and writes nothing', async () => {
    const project = shop();
    const args = ['generate', 'shop.json', '--out', 'src/db.ts'];
    expect(await project.natty(['schema', 'shop.db', '-t', 'product', '-o', 'shop.json'])).toEqual(SILENT);
    expect(await project.natty([...args, '--check'])).toEqual(failure('src/db.ts is out of date'));
    expect(existsSync(project.path('src'))).toBe(false);

    expect(await project.natty(args)).toEqual(SILENT);
    project.write('src/db.ts', `\uFEFF${project.read('src/db.ts').replaceAll('\n', '\r\n')}`);
    expect(await project.natty([...args, '--check'])).toEqual(SILENT);
    expect(await project.natty([...args, '--check', '--bigint=bigint'])).toEqual(failure('out of date'));
    expect(await project.natty(['schema', 'shop.db', '-o', 'shop.json', '--check'])).toEqual(
      failure('out of date'),
    );
  });

  test('an input is never overwritten', async () => {
    const project = shop();
    const before = readFileSync(project.path('shop.db'));
    expect(await project.natty(['schema', 'shop.db', '--out', './shop.db'])).toEqual(failure('is an input'));
    expect(readFileSync(project.path('shop.db'))).toEqual(before);
  });

  test('a link is followed, and a file that is current is left alone', async () => {
    const project = shop({ 'real.json': '' });
    symlinkSync('real.json', project.path('link.json'));
    await project.natty(['schema', 'shop.db', '-o', 'link.json']);
    const { ino } = statSync(project.path('real.json'));
    await project.natty(['schema', 'shop.db', '-o', 'link.json']);
    expect(project.read('real.json')).toContain('unit_price');
    expect([
      lstatSync(project.path('link.json')).isSymbolicLink(),
      statSync(project.path('real.json')).ino,
    ]).toEqual([true, ino]);
  });

  test('a missing or damaged schema file gets a plain message', async () => {
    const project = new Project({ 'bad.json': '{"version": 7}' });
    expect(await project.natty(['generate', 'gone.json'])).toEqual(
      failure('cannot read gone.json: no such file'),
    );
    expect(await project.natty(['generate', 'bad.json'])).toEqual(failure('version 7'));
  });
});

describe('templates', () => {
  const generate = (project: Project, template: string, ...args: string[]) =>
    project.natty(['generate', 'schema.json', '--template', template, ...args]);

  test('a module gets the schema and the flags, and writes many files in any language', async () => {
    const project = shop({
      'python.mjs': `import { code } from 'natty-sql/codegen';
        export default async ({ tables }, { bigint }) => Object.fromEntries(tables.map(({ name }) =>
          ['models/' + name + '.py', code\`class \${name}:\\n    \${['# ' + bigint, 'pass']}\`]));`,
    }).install('natty-sql');
    expect(await generate(project, 'python.mjs', '--out', 'out', '--bigint', 'string')).toEqual(SILENT);
    expect(readdirSync(project.path('out/models'))).toHaveLength(JSON.parse(String(SCHEMA)).tables.length);
    expect(project.read('out/models/product.py')).toBe('class product:\n    # string\n    pass\n');
    expect(await generate(project, 'python.mjs')).toMatchObject({ status: 2, stdout: '' });
  });

  test.each([
    ['throws', "{ 'a.txt': 'new', b: null.boom }", /boom.*\n.*my\.mjs:1/],
    ['gives something else', "{ 'a.txt': 'new', b: 5 }", /"b" must be code or a string/],
    ['returns nothing', 'undefined', /must return/],
    ['leaves the folder', "{ 'a.txt': 'new', 'x/../../b': '' }", /inside the output folder/],
    ['names a file twice', "{ 'a.txt': 'new', 'A.TXT': '' }", /same as "a.txt"/],
    ['makes a file and a folder of one name', "{ 'a.txt': 'new', b: '', 'b/c': '' }", /it is a folder/],
  ])('nothing is written if it %s', async (_, result, message) => {
    const project = shop({ 'my.mjs': `export default () => (${result});`, 'out/a.txt': 'old' });
    expect(await generate(project, 'my.mjs', '--out', 'out')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
    expect([readdirSync(project.path('out')), project.read('out/a.txt')]).toEqual([['a.txt'], 'old']);
  });

  const typed = (type: string) => ({
    'package.json': JSON.stringify({ type }),
    'greet.ts': 'export const greet = (name: string): string => `hello ${name}`;',
    'my.ts': `import { code, type Schema } from 'natty-sql/codegen';
      import { greet } from './greet.ts';
      export default (schema: Schema) => code\`\${greet(schema.database)}\`;`,
  });
  const GREETED = { ...SILENT, stdout: 'hello PostgreSQL\n' };

  describe.each(['module', 'commonjs'])('a TypeScript template in a %s package', (type) => {
    test.each(['tsx', 'typescript'])("runs on the user's %s", async (tool) => {
      expect(await generate(shop(typed(type)).install('natty-sql', tool), 'my.ts')).toEqual(GREETED);
    });

    test('runs on Node alone where that strips types, and otherwise says what to install', async () => {
      const strips = Reflect.get(process.features, 'typescript');
      const result = await generate(shop(typed(type)).install('natty-sql'), 'my.ts');
      expect(result).toMatchObject(strips ? { status: 0, stdout: GREETED.stdout } : failure('Install tsx'));
    });
  });

  test('a missing template, or one with no function, gets a plain message', async () => {
    const project = shop({ 'empty.mjs': 'export const a = 1;' });
    expect(await generate(project, 'gone.ts')).toEqual(failure('no template at gone.ts'));
    expect(await generate(project, 'empty.mjs')).toEqual(failure('default export'));
  });
});
