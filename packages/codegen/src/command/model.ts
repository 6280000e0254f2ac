import type { Document } from 'yaml';
import { checkMerged, lineAt, parseJson, type Refuse, textOf } from '../schema/parse-json.ts';
import { Failure } from './failure.ts';

/** An integer this long may be past 2^53, where `JSON.parse` would round it. */
const LONG_INTEGER = /[:,[]\s*-?\d{16,}\s*[,\]}]|^\s*-?\d{16,}\s*$/;

/** What a JSON or YAML file holds. Its extension tells which it is, or else its first character. */
export async function parseModel(
  content: Uint8Array,
  path: string,
  warn: (message: string) => void,
): Promise<unknown> {
  const name = path === '-' ? 'standard input' : path;
  const refuse: Refuse = (reason) => new Failure(`${name} ${reason}.`);
  const text = textOf(content, refuse).replace(/\r\n?/g, '\n');
  const isJson = /\.json$/i.test(path) || (!/\.ya?ml$/i.test(path) && /^\s*[[{]/.test(text));
  if (isJson) {
    const value = parseJson(text, refuse);
    if (!LONG_INTEGER.test(text)) return value;
  }
  checkMerged(text, refuse);
  const { parseAllDocuments, visit } = await import('yaml');
  const options = { intAsBigInt: true, merge: true, uniqueKeys: !isJson, prettyErrors: false };

  const contentOf = (document: Document): unknown => {
    const [error] = document.errors;
    if (error) throw refuse(`is not valid YAML at line ${lineAt(text, error.pos[0])}: ${error.message}`);
    for (const { pos, message } of document.warnings)
      warn(`${name}, line ${lineAt(text, pos[0])}: ${message}.`);
    visit(document, {
      Scalar(_key, node) {
        if (typeof node.value === 'bigint' && Number.isSafeInteger(Number(node.value)))
          node.value = Number(node.value);
      },
    });
    try {
      // Every use of an anchor is the same object, so there may be any number.
      return document.toJS({ maxAliasCount: -1 });
    } catch (error) {
      throw refuse(`is not valid YAML: ${(error as Error).message}`);
    }
  };
  // A `---` at the end starts a document that nobody meant.
  const documents = parseAllDocuments(text, options)
    .map(contentOf)
    .filter((value) => isJson || value !== null);
  if (documents.length === 0) throw refuse('is empty');
  return documents.length === 1 ? documents[0] : documents;
}
