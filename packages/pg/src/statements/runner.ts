import { ownCommand } from '@natty/core';
import { NattyError } from 'natty-sql';
import { type Command, connectionLost, type Reply, type ResultSet } from 'natty-sql/driver';
import type { DatabaseError } from 'pg';
import { behindPooler, notCommitted, refuseCopy, translateError } from '../errors.ts';
import { type Ask, Layouts } from '../values/layouts.ts';
import { encode } from '../values/parameters.ts';
import { Exchange, type Outcome } from '../wire/exchange.ts';
import type { Link } from '../wire/link.ts';
import type { Row } from '../wire/protocol.ts';
import { writer } from '../wire/requests.ts';
import { fits, type Prepared, StatementCache, schemaChanged } from './cache.ts';
import { Formats } from './settings.ts';
import { ROLLBACK } from './words.ts';

/** The classes of error that a statement's old plan, parameter types or name can cause. */
const MAY_BE_STALE = /^(0A|22|26|42)/;
const STALE_ADVICE =
  'The statement was prepared before a change to the schema or the session. Run the transaction again.';
const NO_SETS: readonly ResultSet[] = [];

/** One call, which may take a second exchange. */
interface Call {
  readonly commands: readonly Command[];
  /** Whether it gives all the replies, and says which command failed. */
  readonly many: boolean;
  readonly resolve: (result: never) => void;
  readonly reject: (error: unknown) => void;
  /** The BEGIN of its transaction, if that has run nothing else. */
  readonly opener: Command | undefined;
  /** How many commands of Natty's own go first. */
  offset: number;
  retried: boolean;
}

/** Runs commands through a bounded cache of prepared statements, in one write and one round trip. */
export class Runner {
  readonly formats: Formats;
  readonly layouts: Layouts;
  /** The BEGIN of a transaction that has run nothing yet, and so can be started over unnoticed. */
  opener: Command | undefined;
  readonly #link: Link;
  readonly #cache: StatementCache;

  constructor(link: Link) {
    // With no verb, a question about the settings does not itself wait for them.
    const ask: Ask = async (text, values) =>
      (await this.run({ ...ownCommand(text, values), verb: '' })).sets[0]?.rows as Row[];
    this.#link = link;
    this.formats = new Formats(link, ask);
    this.layouts = new Layouts(ask);
    this.#cache = new StatementCache(link, this.layouts);
  }

  run(command: Command): Promise<Reply> {
    return this.#start([command], false);
  }

  /** Outside a transaction the commands share an implicit one, which ends at their one Sync. */
  runAll(commands: readonly Command[]): Promise<Reply[]> {
    return this.#start(commands, true);
  }

  #start<T>(commands: readonly Command[], many: boolean): Promise<T> {
    return new Promise((resolve, reject) => {
      const call: Call = { commands, many, resolve, reject, opener: this.opener, offset: 0, retried: false };
      this.opener = undefined;
      if (commands.some(this.#needsFormats)) this.readFormats().then(() => this.#send(call), reject);
      else this.#send(call);
    });
  }

  readonly #needsFormats = (command: Command): boolean => this.formats.isNeededBy(command);

  async readFormats(): Promise<void> {
    const { moneyScale } = this.formats;
    // Callers who wait together must not share one error object.
    await this.formats.read().catch((error: NattyError) => {
      throw this.#link.lost ? connectionLost(error.cause) : translateError(error.cause as DatabaseError);
    });
    if (moneyScale !== this.formats.moneyScale) this.#cache.clear();
  }

  #send(call: Call): void {
    const exchange = new Exchange<Prepared>((ended) => this.#settle(call, ended));
    const { evicted } = this.#cache;
    const closed = evicted.length;
    try {
      const around = this.formats.around(call.commands);
      const now = Date.now();
      call.offset = around ? 1 : 0;
      writer.begin();
      for (const name of evicted) writer.close('S', name);
      for (const command of around ? [around[0], ...call.commands, around[1]] : call.commands)
        this.#write(command, exchange, now);
      exchange.bytes = writer.end('sync');
    } catch (error) {
      call.reject(blame(error, call, exchange.statements.length));
      return;
    }
    if (closed > 0) evicted.splice(0, closed);
    exchange.sent = true;
    this.#link.send(exchange);
  }

  #write(command: Command, exchange: Exchange<Prepared>, now: number): void {
    const previous = exchange.statements[exchange.statements.length - 1];
    const repeats = previous?.text === command.text && !previous.name && command.values.length > 0;
    let statement =
      repeats && fits(previous, command.values) ? previous : this.#cache.find(command, exchange, now);
    if (statement) {
      writer.bind('', statement.name, command.values.map(encode));
    } else {
      refuseCopy(command);
      statement = this.#cache.create(command, exchange, now);
      writer.parse(statement.name, command.text, statement.types);
      writer.bind('', statement.name, command.values.map(encode)).describe('P', '');
    }
    if (statement.hasEffects) {
      this.#cache.observe(command);
      this.formats.observe(command);
    }
    writer.execute('', 0);
    exchange.statements.push(statement);
  }

  #settle(call: Call, exchange: Exchange<Prepared>): void {
    const { outcomes, error } = exchange;
    if (exchange.status === undefined) {
      call.reject(connectionLost(exchange.lostBy));
    } else if (error) {
      this.#fail(call, exchange, error);
    } else if (outcomes.every(this.#isReadable)) {
      this.#succeed(call, outcomes);
    } else {
      const fields = [...new Set(exchange.statements)].flatMap((statement) => statement.fields ?? []);
      this.layouts.learn(fields).then(() => this.#succeed(call, outcomes), call.reject);
    }
  }

  readonly #isReadable = ({ statement: { fields, columns } }: Outcome<Prepared>): boolean =>
    columns !== undefined || fields === undefined || this.layouts.knows(fields);

  #succeed({ commands, many, offset, resolve, reject }: Call, outcomes: readonly Outcome<Prepared>[]): void {
    const outcome = outcomes[offset] as Outcome<Prepared>;
    if (many) {
      resolve(commands.map((_, at) => this.#reply(outcomes[offset + at] as Outcome<Prepared>)) as never);
    } else if (outcome.tag === 'ROLLBACK' && /^(commit|end|prepare)$/.test(commands[0]?.verb ?? '')) {
      // PostgreSQL answers COMMIT with ROLLBACK, and no error, once a statement has failed.
      reject(notCommitted());
    } else {
      resolve(this.#reply(outcome) as never);
    }
  }

  #reply({ statement, rows, tag }: Outcome<Prepared>): Reply {
    const rowsAffected = rowsAffectedBy(tag);
    if (statement.fields === undefined) return { sets: NO_SETS, rowsAffected };
    statement.columns ??= this.layouts.columnsOf(statement.fields, this.formats.moneyScale);
    return { sets: [{ columns: statement.columns, rows }], rowsAffected };
  }

  #fail(call: Call, exchange: Exchange<Prepared>, error: DatabaseError): void {
    const at = exchange.outcomes.length;
    const statement = exchange.statements[at];
    const code = error.code ?? '';
    const wasKept = statement?.name && statement.parsedBy === undefined;
    // A stale statement fails at its Bind, before anything of it has run.
    if (!wasKept || exchange.bound > at || !MAY_BE_STALE.test(code)) {
      call.reject(blame(translateError(error), call, at));
      return;
    }
    const isBadValue = code.startsWith('22');
    if (isBadValue) this.#cache.delete(statement as Prepared);
    else if (code === '26000') this.#cache.clear();
    else schemaChanged();
    if (code === '26000' && this.#link.behindPooler) {
      call.reject(blame(behindPooler(error), call, at));
    } else if (exchange.status === 'I' && !call.retried) {
      // There was no transaction but the implicit one, and the server has undone that.
      call.retried = true;
      this.#send(call);
    } else if (call.opener && !call.retried) {
      call.retried = true;
      this.runAll([ROLLBACK, call.opener]).then(() => this.#send(call), call.reject);
    } else {
      const isStale = code === '0A000' || code === '26000';
      call.reject(blame(translateError(error, isStale ? STALE_ADVICE : undefined), call, at));
    }
  }
}

/** Says which of a batch's commands an error belongs to. Past the last, it was the commit that failed. */
function blame(error: unknown, { many, commands, offset }: Call, at: number): unknown {
  if (many && error instanceof NattyError && at - offset < commands.length)
    error.index = Math.max(0, at - offset);
  return error;
}

function rowsAffectedBy(tag: string): number {
  if (tag === 'INSERT 0 1') return 1;
  return /^(?:INSERT|UPDATE|DELETE|MERGE) /.test(tag) ? Number(tag.slice(tag.lastIndexOf(' ') + 1)) : 0;
}
