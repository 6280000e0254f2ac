import { beforeAll, describe, expect, test } from 'vitest';
import type { Project } from '../codegen/project.ts';
import { FINDING, REBUILDING, SHARED, TYPING } from './cases.ts';
import { checkJson, findingsIn, type Json, marked, shopProject } from './support.ts';

const cases = Object.entries({ shared: SHARED, ...FINDING, ...REBUILDING, ...TYPING }).map(
  ([name, text]) => ({
    name,
    file: `${name.replace(/\W+/g, '-')}.ts`,
    ...marked(text),
  }),
);

describe.each([5, 6, 7] as const)('with TypeScript %i', (version) => {
  let project: Project;
  let json: Json;

  beforeAll(async () => {
    project = await shopProject(Object.fromEntries(cases.map(({ file, source }) => [file, source])), version);
    await project.natty(['schema', 'shop.db', '--out', 'schema.json']);
    await project.natty(['generate', 'schema.json', '--out', 'db.ts']);
    json = await checkJson(project, 'shop.db');
  });

  test.each(cases)('$name', ({ file, findings }) => {
    const said = [...json.problems, ...json.queries.filter(({ skipped }) => skipped)].filter(
      (each) => each.file === file,
    );
    expect(findingsIn(json, file), JSON.stringify(said)).toEqual(findings);
  });

  test('generated code has no finding', () => expect(findingsIn(json, 'db.ts')).toEqual([]));
});
