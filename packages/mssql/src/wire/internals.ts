// Everything here reaches past tedious's public API, for what its events do not tell.
import type { EventEmitter } from 'node:events';
import { UsageError } from 'natty-sql';
import { Connection, TYPES } from 'tedious';

/** The end of one statement. */
export interface Done {
  /** `done` for a batch's own statements, `doneInProc` for those of a procedure or trigger. */
  readonly scope: 'done' | 'doneInProc' | 'doneProc';
  /** The server's code for the kind of statement. */
  readonly command: number;
  /** Missing under NOCOUNT. */
  readonly count: number | undefined;
}

export type TransactionChange = 'begin' | 'commit' | 'rollback';

export interface Listener {
  done(done: Done): void;
  transaction(change: TransactionChange): void;
  /** A reply could not be parsed, so the connection is of no further use. */
  fail(error: Error): void;
}

type Handler = Record<string, (token: { curCmd: number; rowCount: number | undefined }) => void>;
type CreateParser = (message: unknown, handler: Handler) => { parser?: Partial<EventEmitter> };

const DONES = [
  ['onDone', 'done'],
  ['onDoneInProc', 'doneInProc'],
  ['onDoneProc', 'doneProc'],
] as const;
const CHANGES = [
  ['onBeginTransaction', 'begin'],
  ['onCommitTransaction', 'commit'],
  ['onRollbackTransaction', 'rollback'],
] as const;

const METHODS = ['createTokenStreamParser', 'getInitialSql', 'sendLogin7Packet'];

/** Fails before anything is sent, where a tedious that differs would give wrong counts and miss a commit. */
export function checkInternals(connection: object = Connection.prototype): void {
  const has = (object: unknown, name: string): boolean =>
    typeof (object as Record<string, unknown> | undefined)?.[name] === 'function';
  const isKnown =
    METHODS.every((name) => has(connection, name)) &&
    // These are the two ways in which types.ts writes a value.
    (has(TYPES.Int, 'generateParameterData') || has(TYPES.Int, 'writeValue'));
  if (!isKnown)
    throw new UsageError('UNSUPPORTED', 'this version of tedious is not supported. Use version 19 or 20.');
}

/**
 * Lets `listener` see each reply's tokens, until the returned function is called. tedious's events leave out
 * which kind of statement a count is for, and say nothing of a commit.
 */
export function listen(connection: Connection, listener: Listener): () => void {
  const create = connection.createTokenStreamParser.bind(connection) as unknown as CreateParser;
  const createTokenStreamParser: CreateParser = (message, handler) => {
    if ('attentionReceived' in handler) tolerateInCancel(connection, handler);
    for (const [name, scope] of DONES) {
      const handle = handler[name];
      handler[name] = (token) => {
        listener.done({ scope, command: token.curCmd, count: token.rowCount });
        handle?.call(handler, token);
      };
    }
    for (const [name, change] of CHANGES) {
      const handle = handler[name];
      handler[name] = (token) => {
        listener.transaction(change);
        handle?.call(handler, token);
      };
    }
    const parser = create(message, handler);
    // Version 19 parses in a stream whose errors nobody hears, which would end the process.
    parser.parser?.on?.('error', listener.fail);
    return parser;
  };
  Object.assign(connection, { createTokenStreamParser });
  return () => Reflect.deleteProperty(connection, 'createTokenStreamParser');
}

/** tedious throws if the answer to a cancel holds anything else, such as the rollback that XACT_ABORT makes of it. */
function tolerateInCancel(connection: Connection, handler: Handler): void {
  for (const name of ['onInfoMessage', 'onErrorMessage', 'onDoneInProc', 'onDoneProc'])
    handler[name] = () => {};
  handler.onRollbackTransaction = () => {
    connection.transactionDescriptors.length = 1;
    connection.inTransaction = false;
  };
}

/** A server's `user options` can turn NOCOUNT on. This adds to the SETs that tedious sends at login. */
export function startWithCounts(connection: Connection): void {
  const initial = connection.getInitialSql.bind(connection);
  connection.getInitialSql = (): string => `${initial()}\nset nocount off`;
}

/** Asked to encrypt, tedious 19 still sends the password in clear text if the server offers no TLS. */
export function refuseClearText(connection: Connection): void {
  const send = connection.sendLogin7Packet.bind(connection);
  connection.sendLogin7Packet = (): void => {
    if (connection.config.options.encrypt === true && !connection.messageIo.tlsNegotiationComplete) {
      throw new Error(
        'the server offers no encryption, so the password was not sent. To allow clear text, set encrypt=false.',
      );
    }
    send();
  };
}
