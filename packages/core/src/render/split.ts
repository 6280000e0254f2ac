import type { Syntax } from '../contract/dialect.ts';
import type { Token } from '../lexer/token.ts';
import type { Output } from './output.ts';

/** The tokens of one statement, from `start` up to but not including `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly verb: string;
}

const BODY_STARTS = new Set(['create', 'alter', 'begin']);
const BODY_ENDS = new Set(['end', 'until']);

/**
 * Finds the triggers and procedures among the pieces between semicolons. A semicolon in a body looks like any other,
 * so only a later piece that starts with END shows that it was one.
 */
export class Bodies {
  readonly #syntax: Syntax;
  readonly #ends = new Map<number, number>();
  #open: number | undefined;

  constructor(syntax: Syntax) {
    this.#syntax = syntax;
  }

  /** Is given each piece in turn. */
  note(index: number, first: string | undefined, words: () => readonly string[], isFinal: boolean): void {
    const { body, nestedBlocks } = this.#syntax;
    if (this.#open !== undefined && BODY_ENDS.has(first as string)) {
      this.#ends.set(this.#open, index);
      if (!nestedBlocks) this.#open = undefined;
    } else if (!isFinal && BODY_STARTS.has(first as string) && body?.test(words().join(' '))) {
      this.#open = index;
    }
    if (isFinal) this.#open = undefined;
  }

  /** The last piece of the statement that starts with this one. */
  endOf(index: number): number {
    return this.#ends.get(index) ?? index;
  }
}

/** See `Command.verb`. `outlined` gives the one that an `Outline` has found. */
export function verbOf(first: string, outlined: () => string | undefined): string {
  return first === 'with' || first === '(' ? outlined() || 'select' : first;
}

/** Cuts the tokens into the commands that the server takes. */
export function split({ tokens, outline: { ends, verbs } }: Output, syntax: Syntax): Span[] {
  const startOf = (index: number): number => (ends[index - 1] ?? -1) + 1;
  const cutOf = (index: number): number => ends[index] ?? tokens.length;
  const isFinal = (index: number): boolean => tokens[cutOf(index)]?.kind !== 'symbol';
  const bodies = new Bodies(syntax);
  for (let index = 0; index <= ends.length; index++) {
    const words = (): string[] => tokens.slice(startOf(index), cutOf(index)).map(({ word }) => word);
    bodies.note(index, tokens[startOf(index)]?.word, words, isFinal(index));
  }
  const spans: Span[] = [];
  for (let index = 0; index <= ends.length; index++) {
    const start = startOf(index);
    if (start === cutOf(index)) continue;
    const verb = verbOf((tokens[start] as Token).word, () => verbs[index]);
    index = bodies.endOf(index);
    while (syntax.batches && !isFinal(index)) index++;
    spans.push({ start, end: cutOf(index), verb });
  }
  return spans;
}
