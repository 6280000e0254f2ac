import { UsageError } from 'natty-sql';
import type { Schema } from 'natty-sql/driver';
import { parseJson, textOf } from './parse-json.ts';
import { checkReferences } from './references.ts';
import { canonical, Misshapen } from './shape.ts';

const VERSION = 1;
const WRITE_AGAIN = 'Write it again with `natty schema`.';

function refused(reason: string, fix: string = WRITE_AGAIN): UsageError {
  return new UsageError('INVALID_ARGUMENT', `the schema file ${reason}. ${fix}`);
}

export function formatSchema(schema: Schema): string {
  return `${JSON.stringify(schema, null, 2)}\n`;
}

/**
 * Reads the content of a schema file, as text or as bytes in UTF-8 or UTF-16. A damaged or newer file is refused.
 *
 * @example
 * const schema = parseSchema(await readFile('schema.json'));
 */
export function parseSchema(content: string | Uint8Array): Schema {
  checkContent(content);
  const value = parseJson(textOf(content, refused), refused);
  const { version, tables } = (value ?? {}) as Record<string, unknown>;
  if (typeof version !== 'number' && tables === undefined)
    throw refused('has no format version, so it is some other JSON file');
  if (typeof version === 'number' && version > VERSION) {
    throw refused(
      `has format version ${version}, and this Natty reads version ${VERSION}`,
      'Upgrade natty-sql.',
    );
  }
  try {
    const schema = canonical(value);
    checkReferences(schema);
    return schema;
  } catch (error) {
    throw error instanceof Misshapen ? refused(`is damaged: ${error.message}`) : error;
  }
}

function checkContent(content: string | Uint8Array): void {
  if (typeof content === 'string') return;
  if (!(content instanceof Uint8Array)) {
    throw new UsageError('INVALID_ARGUMENT', "parseSchema takes a file's content, as a string or bytes.");
  }
  if (Buffer.from(content.subarray(0, 15)).toString('latin1') === 'SQLite format 3') {
    throw refused('is a database', 'Make a schema file from it with `natty schema`.');
  }
}
