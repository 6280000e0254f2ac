// Sends the statements of a batch in one request. TDS can hold several calls in a message, but the server then runs
// those after a failure too. So each is a call of sp_executesql within another, which returns at the first error.
// A statement keeps its own text and declarations, and with them its plan, its scope and its line numbers.
import { isTyped, wordSet } from '@natty/core';
import { DatabaseError, NattyError } from 'natty-sql';
import { type Command, databaseError, isScalar, type Reply, TAG, type Value } from 'natty-sql/driver';
import type { Request } from 'tedious';
import { translateError } from '../errors.ts';
import type { Cell, Metadata } from '../values/columns.ts';
import { FIXED_TYPES } from '../values/parameters.ts';
import { nvarchar } from '../values/strings.ts';
import type { Done } from '../wire/internals.ts';
import type { Reader } from '../wire/link.ts';
import { declarationOf, type Parameter } from '../wire/types.ts';
import { adviceFor } from './advice.ts';
import { type Runner, type Statement, toStatement } from './framing.ts';
import { ReplyReader } from './reply.ts';
import { outlineOf } from './words.ts';

/** The server compiles and keeps the outer text for each number of statements and each pattern of types. */
const MOST_STATEMENTS = 50;
const MOST_PARAMETERS = 2098;
const VERBS = wordSet('select insert update delete merge');
/** A procedure may end the transaction, and the others would tell of the SQL that stands between the statements. */
const KEPT_APART = wordSet('exec execute @@rowcount rowcount_big @@nestlevel');
/** The one column of the result set that stands before the first statement, and after each that succeeded. */
const BOUNDARY = 'natty_next';
const OUTER = { text: '', values: [], words: ['insert'] };

/** Whether a command is one statement that would go through sp_executesql anyway, and acts the same within another. */
export function mayGoTogether({ verb, words, values }: Command): boolean {
  if (!VERBS.has(verb) || outlineOf(words).several || words.some((word) => KEPT_APART.has(word)))
    return false;
  return values.length > 0 && values.every(isPlain);
}

/** A type that Natty does not know could fail before its statement, and Babelfish would pad a `char` only here. */
function isPlain(value: Value): boolean {
  if (!isTyped(value)) return isScalar(value) || value[TAG] === 'json';
  return value.type.kind !== 'other' && !FIXED_TYPES.has(value.type.name);
}

/** Runs commands in an open transaction, up to the first failure, whose error gets its `index`. */
export async function runTogether(session: Runner, commands: readonly Command[]): Promise<Reply[]> {
  const replies: Reply[] = [];
  try {
    while (replies.length < commands.length) {
      checkOpen(session);
      const group = nextGroup(session, commands.slice(replies.length, replies.length + MOST_STATEMENTS));
      if (group.length > 1 && (await sendGroup(session, group, replies))) continue;
      for (const statement of group) {
        checkOpen(session);
        replies.push(await session.collect(statement));
      }
    }
    return replies;
  } catch (error) {
    if (error instanceof NattyError) error.index = replies.length;
    throw error;
  }
}

/** A trigger can end the transaction, and core looks at it only once the whole batch has run. */
function checkOpen({ transaction }: Runner): void {
  if (transaction === 'open') return;
  throw new DatabaseError('TRANSACTION_ABORTED', 'an earlier statement of the batch ended its transaction.');
}

/** As many of the commands as fit in one request, and at least one. */
function nextGroup({ encoding }: Runner, commands: readonly Command[]): Statement[] {
  const group: Statement[] = [];
  let parameters = 0;
  for (const command of commands) {
    let statement: Statement;
    try {
      statement = toStatement(command, encoding, false);
    } catch (error) {
      // Those before a refused value run first, since one of them may fail.
      if (group.length > 0) break;
      throw error;
    }
    if (statement.hazard) return group.length > 0 ? group : [statement];
    parameters += statement.parameters.length + 2;
    if (parameters > MOST_PARAMETERS && group.length > 0) break;
    group.push(statement);
  }
  return group;
}

/** Adds a reply for each statement that succeeds. Gives false if the request was refused before any had begun. */
async function sendGroup(session: Runner, group: readonly Statement[], replies: Reply[]): Promise<boolean> {
  const reader = new GroupReader(group, replies);
  try {
    await session.send({ ...toStatement(OUTER, session.encoding, false), ...outerCall(group) }, reader);
  } catch (error) {
    const isRefusal = error instanceof DatabaseError || (error as NattyError).code === 'UNSUPPORTED_VALUE';
    if (!isRefusal) throw error;
    if (reader.at < 0 && session.transaction === 'open') return false;
    const failed = group[reader.at];
    if (!failed) throw error;
    throw translateError(reader.failure ?? (error as Error).cause, (said) => adviceFor(failed, said));
  }
  if (reader.at === group.length) return true;
  throw databaseError('DATABASE_ERROR', 'the server did not answer each statement of the batch.', {});
}

function outerCall(group: readonly Statement[]): Pick<Statement, 'text' | 'parameters'> {
  const all: Parameter[] = [];
  const names = new Map<string, string>();
  const add = (wire: Omit<Parameter, 'name'>): string => {
    all.push({ ...wire, name: `a${all.length}` });
    return `@a${all.length - 1}`;
  };
  const addText = (text: string): string => {
    if (!names.has(text)) names.set(text, add({ ...nvarchar(text), untyped: false }));
    return names.get(text) as string;
  };
  const boundary = `select 0 as ${BOUNDARY};`;
  const calls = group.map(({ text, parameters }) => {
    const declared = parameters.map((each) => `@${each.name} ${declarationOf(each)}`).join(', ');
    const given = [addText(text), addText(declared), ...parameters.map(add)];
    // Microsoft does not say what @@ERROR is after an EXEC, and with no transaction the rest would each commit.
    return `exec sp_executesql ${given.join()};if @@error<>0 or @@trancount=0 return;${boundary}`;
  });
  return { text: boundary + calls.join(''), parameters: all };
}

/** Gives each statement's part of the reply to a reader of its own. */
class GroupReader implements Reader {
  /** The statement under way, or the one that failed. */
  at = -1;
  /** Its errors, where the server went on regardless, as it does after a trigger's RAISERROR. */
  failure: unknown;
  readonly #group: readonly Statement[];
  readonly #replies: Reply[];
  #reader: ReplyReader | undefined;
  #isBoundary = false;

  constructor(group: readonly Statement[], replies: Reply[]) {
    this.#group = group;
    this.#replies = replies;
  }

  attach(request: Request): void {
    request.on('columnMetadata', (columns) => {
      const metadata = columns as Metadata[];
      this.#isBoundary = metadata[0]?.colName === BOUNDARY;
      if (!this.#isBoundary) return this.#reader?.columns(metadata);
      this.failure ??= request.error;
      if (this.failure) return;
      if (this.#reader) this.#replies.push(this.#reader.reply());
      const next = this.#group[++this.at];
      this.#reader = next && new ReplyReader(next);
    });
    request.on('row', (cells: Cell[]) => this.#isBoundary || this.#reader?.row(cells));
  }

  done(done: Done): void {
    this.#reader?.done(done);
  }
}
