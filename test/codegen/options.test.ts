import { type GenerateOptions, generateTypes, readSchema } from 'natty-sql/codegen';
import { sqlite } from 'natty-sql/sqlite';
import { expect, test } from 'vitest';
import { Project } from './project.ts';

async function schemaOfEvent() {
  await using conn = sqlite(':memory:');
  await conn.execute`create table event (at datetime not null, doc json not null)`;
  return await readSchema(conn);
}

test("under timestamp: 'string' and json: 'text', a row is typed as it is read, and writes back", async () => {
  const options = { timestamp: 'string', json: 'text' } as const;
  const project = new Project({
    'db.ts': generateTypes(await schemaOfEvent(), options),
    'use.ts': `import { Event } from './db.ts';
      export const row: Event = { at: '', doc: '' };
      export const texts: string[] = [row.at, row.doc];
      Event.values([row, { ...row, at: new Date() }]);`,
  });
  expect(project.compile(['db.ts', 'use.ts'])).toEqual([]);

  const { Event } = await project.import('db.ts');
  await using conn = sqlite(':memory:', options);
  await conn.execute`create table event (at datetime not null, doc json not null)`;
  const row = { at: '2024-05-06T07:08:09.123456Z', doc: '{ "a": 1 }' };
  await conn.execute`insert into event ${Event.values(row)}; update event set ${Event.set(row)}`;
  expect(await conn.query`select *, +at as stored from event`).toEqual([
    { ...row, stored: '2024-05-06 07:08:09.123456' },
  ]);
});

test('the command takes the four options, and names them in its header', async () => {
  const project = new Project({ 'schema.json': JSON.stringify(await schemaOfEvent()) });
  const flags = '--timestamp string --time-zone Europe/Berlin --json text --dates epoch-ms'.split(' ');
  const { stdout } = await project.natty(['generate', 'schema.json', ...flags]);
  expect(stdout).toContain(
    "timestamp: 'string', timeZone: 'Europe/Berlin', json: 'text', dates: 'epoch-ms' }.",
  );
  expect(stdout).toContain('export interface Event {\n  at: string;\n  doc: string;\n}');
});

test.each(['timestamp', 'timeZone', 'json', 'dates'])('a wrong %s is refused', async (name) => {
  const schema = await schemaOfEvent();
  expect(() => generateTypes(schema, { [name]: 'x\n' } as GenerateOptions)).toThrow(`"${name}" must be`);
});
