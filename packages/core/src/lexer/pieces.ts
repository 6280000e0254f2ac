import type { Syntax } from '../contract/dialect.ts';
import { Lexer } from './lexer.ts';
import { Words } from './words.ts';

/** What lies between two cuts of a script. */
export interface Piece {
  /** How many semicolons and separators are before it. */
  readonly index: number;
  /** With the comments around it, and without the lines that are meant for a client. */
  readonly text: string;
  /** None, if it holds no statement. */
  readonly words: readonly string[];
  /** Where it starts in the script, and where its first token does. */
  readonly start: number;
  readonly firstToken: number;
  /** It ends with the script or at a client's separator, so no body goes on past it. */
  readonly isFinal: boolean;
  /** It has a `$<name>`. */
  readonly hasName: boolean;
  /** The lines that follow a statement of `Syntax.data`. */
  readonly data: string | undefined;
}

/**
 * Cuts a script at its semicolons, and keeps none of its tokens. `goesOn` is given a piece's index, and how many cuts
 * come before the semicolon at hand; it says whether that one is part of the piece.
 */
export function* piecesOf(
  script: string,
  syntax: Syntax,
  goesOn: (index: number, cuts: number) => boolean,
): Generator<Piece, void> {
  const { data: takesData, directive } = syntax;
  const lexer = new Lexer(script, {
    ...syntax,
    // Elsewhere such a statement is refused, for the lines after it would be taken for SQL.
    directive:
      directive &&
      ((line, between) =>
        between && takesData?.test(line) ? undefined : directive.call(syntax, line, between)),
  });
  for (let [cuts, isLast] = [0, false]; !isLast; cuts++) {
    const [index, start, words] = [cuts, lexer.at, new Words()];
    let [firstToken, hasName, inValues] = [start, false, false];
    let token = lexer.next();
    for (; token && token.kind !== 'separator'; token = lexer.next()) {
      const { kind, word } = token;
      if (kind === 'slot') continue;
      if (word === ';' && words.depth === 0) {
        if (words.list.length === 0 || !goesOn(index, cuts)) break;
        cuts++;
      }
      if (words.list.length === 0) firstToken = lexer.at - token.text.length;
      hasName ||= kind === 'hole';
      words.add(word);
      if (kind === 'word' && words.depth === 0) inValues = word === 'values';
      // These are nearly all of a dump, and no adapter needs to see them.
      else if (inValues && words.depth === 1 && kind !== 'symbol') lexer.skipConstants();
    }
    isLast = token === undefined;
    const [text, isFinal] = [lexer.take(token), token?.kind !== 'symbol'];
    const data = !isFinal && takesData?.test(words.list.join(' ')) ? lexer.takeData() : undefined;
    yield { index, text, words: words.list, start, firstToken, isFinal, hasName, data };
  }
}
