import type { Dialect } from '../../contract/dialect.ts';
import type { Command } from '../../contract/driver.ts';
import { checkText } from '../../lexer/lexer.ts';
import { type Piece, piecesOf } from '../../lexer/pieces.ts';
import { lineAt } from '../../lexer/scan.ts';
import { type Token, token } from '../../lexer/token.ts';
import type { Node } from '../../statement/node.ts';
import { Outline } from '../outline.ts';
import { Bodies, verbOf } from '../split.ts';
import { addLine } from './lines.ts';

/** A text this long is read as a script, even if it is one statement. */
const LONG = 16_384;

/**
 * A text without values, whose commands are made one at a time, anew on each pass. Tokens for all of a dump would take
 * a hundred times its size.
 */
export class Script implements Iterable<Command> {
  readonly text: string;
  readonly #dialect: Dialect;
  readonly #bodies: Bodies;
  readonly #prepare: boolean;

  private constructor(text: string, dialect: Dialect, bodies: Bodies, prepare: boolean) {
    this.text = text;
    this.#dialect = dialect;
    this.#bodies = bodies;
    this.#prepare = prepare;
  }

  /** The script, if a node is a `sql.unsafe` that looks like one. All of it has then been lexed without an error. */
  static of(node: Node, { dialect, prepare }: { dialect: Dialect; prepare: boolean }): Script | undefined {
    if (node.kind === 'bound') return Script.of(node.node, { dialect, prepare });
    if (node.kind !== 'template' || node.values.length > 0 || 'raw' in node.strings) return undefined;
    const [text = ''] = node.strings;
    if (text.length < LONG && !(text.includes('\n') && /;\s*\S/.test(text))) return undefined;
    checkText(text);
    const { syntax } = dialect;
    const bodies = new Bodies(syntax);
    let count = 0;
    for (const { index, words, isFinal, hasName } of piecesOf(text, syntax, () => syntax.batches === true)) {
      if (hasName) return undefined;
      bodies.note(index, words[0], () => words, isFinal);
      if (words.length > 0) count++;
    }
    // The statements of a script run once each, and would push useful ones out of the cache.
    return new Script(text, dialect, bodies, prepare && count === 1);
  }

  *[Symbol.iterator](): Generator<Command, void> {
    const { syntax } = this.#dialect;
    const goesOn = (index: number, cuts: number): boolean =>
      syntax.batches === true || cuts < this.#bodies.endOf(index);
    for (const piece of piecesOf(this.text, syntax, goesOn))
      if (piece.words.length > 0) yield this.#toCommand(piece);
  }

  #toCommand({ text, words, start, firstToken, data }: Piece): Command {
    const command: Command = {
      text,
      values: [],
      words,
      order: words.includes('?') ? words.filter((word) => word === '?').map(() => -1) : undefined,
      verb: verbOf(words[0] as string, () => outlined(words)),
      prepare: this.#prepare,
      data,
      locate: (error) =>
        addLine(error, command, this.#dialect, lineAt(this.text, start), lineAt(this.text, firstToken)),
    };
    return command;
  }
}

/** The verb that the renderer would find in the first statement of these words. */
function outlined(words: readonly string[]): string | undefined {
  const tokens: Token[] = [];
  const outline = new Outline(tokens, false);
  for (const word of words) {
    const next = token(
      /^['"]/.test(word) ? 'quoted' : /^[\w@$]|[^ -~]/.test(word) ? 'word' : 'symbol',
      '',
      word,
      word,
    );
    tokens.push(next);
    outline.follow(next);
    if (outline.verbs.length > 0) return outline.verbs[0];
  }
  return outline.level.verb;
}
