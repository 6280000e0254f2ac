import type { TransactionState } from 'natty-sql/driver';
import type { Link } from '../../wire/link.ts';
import { ALL_ROWS, overriding } from '../settings.ts';

// The server says only whether a transaction is open. What became of one that ended out of Natty's sight, in a
// procedure or at the hands of a connection's owner, is worked out from the session's counts of statements.

/** Without its character set, MySQL refuses the pattern on a connection whose own is binary. */
const READ_COUNTERS =
  "show session status where variable_name regexp _utf8mb4'^(Handler_rollback|Com_(rollback|begin|commit|create_|alter_|" +
  "drop_|rename_|truncate|lock_tables|grant|revoke|flush|analyze|optimize|repair))' " +
  "and variable_name not like '%temporary%'";

const READ_HISTORY =
  'select state from performance_schema.events_transactions_history ' +
  "where thread_id = ps_current_thread_id() and autocommit = 'NO' order by event_id desc limit 1";

/** A savepoint lasts as long as its transaction, and so tells that one from the next. */
const MARK = 'natty_call';

const COUNTERS: Record<string, keyof Counters> = {
  Com_rollback: 'rollbacks',
  Com_rollback_to_savepoint: 'partial',
  Handler_rollback: 'undone',
  Com_commit: 'commits',
  Com_begin: 'begins',
};

/** How many statements of each sort the session has run. */
export interface Counters {
  readonly begins: number;
  readonly commits: number;
  readonly rollbacks: number;
  /** ROLLBACK TO a savepoint. */
  readonly partial: number;
  /** Rollbacks in an engine, of a transaction or of one failed statement. It alone shows a swallowed deadlock. */
  readonly undone: number;
  /** Most of it commits. MySQL also counts that on temporary tables, which does not. */
  readonly ddl: number;
}

export async function readCounters(link: Link): Promise<Counters> {
  const counters = { begins: 0, commits: 0, rollbacks: 0, partial: 0, undone: 0, ddl: 0 };
  let rows = await link.rows(READ_COUNTERS);
  // This counter is the last, and so the first that `sql_select_limit` cuts off.
  if (!rows.some(([name]) => String(name) === 'Handler_rollback'))
    rows = await overriding(link, link.plain, ALL_ROWS, () => link.rows(READ_COUNTERS));
  for (const [name, count] of rows) counters[COUNTERS[String(name)] ?? 'ddl'] += Number(String(count));
  return counters;
}

/** What is noted before a statement that runs others. */
export interface Watch {
  readonly counters: Counters;
  /** Whether the transaction has got a mark. */
  readonly marked: Promise<boolean> | false;
}

/** Without autocommit the transaction gets a mark, which goes out with the statement and is not waited for. */
export async function watch(link: Link, marks: boolean): Promise<Watch> {
  const counters = await readCounters(link);
  return { counters, marked: marks && succeeds(link, `savepoint ${MARK}`) };
}

/**
 * Without autocommit, a transaction that DDL or a swallowed deadlock has ended is followed by another with no word.
 * The counters are those of a temporary table or of one failed statement, so this says whether the open one is the
 * same, or gives `undefined` if that cannot be known.
 */
export async function isSameTransaction(
  link: Link,
  { marked }: Watch,
  { undone, ddl, partial }: Counters,
): Promise<boolean | undefined> {
  if (undone + ddl === 0) return true;
  if (!(await marked)) return undone === 0 ? true : undefined;
  if (await succeeds(link, `release savepoint ${MARK}`)) return true;
  // ROLLBACK TO an earlier savepoint takes the mark too.
  return partial === 0 && !link.broken ? false : undefined;
}

function succeeds(link: Link, text: string): Promise<boolean> {
  return link.own(text, link.channel).then(
    () => true,
    () => false,
  );
}

export function since(before: Counters, now: Counters): Counters {
  const names = Object.keys(now) as (keyof Counters)[];
  return Object.fromEntries(names.map((name) => [name, now[name] - before[name]])) as Record<
    keyof Counters,
    number
  >;
}

/** What is known once some statements have run in a transaction. */
export interface Evidence {
  readonly ran: Counters;
  readonly isOpen: boolean;
  readonly autocommit: boolean;
  /** The last of them failed in a way that can roll a transaction back. */
  readonly failed: boolean;
}

/** What became of that transaction: `none` if it was committed. The counts do not say what came first. */
export async function fateOf(
  link: Link,
  { ran, isOpen, autocommit, failed }: Evidence,
): Promise<TransactionState> {
  const { begins, commits, rollbacks, ddl } = ran;
  if (isOpen && begins + commits + rollbacks === 0) return 'open';
  const undid = ran.undone > 0 || failed;
  if (begins + commits + ddl === 0) return rollbacks > 0 || undid ? 'rolledBack' : 'none';
  if (!undid) return 'none';
  // START TRANSACTION commits. With one of each, whether a transaction is open shows which was last.
  if (begins === 1 && rollbacks === 1 && commits + ddl === 0 && autocommit)
    return isOpen ? 'rolledBack' : 'none';
  if (begins + commits > 0 || isOpen || !autocommit || link.mariadb) return 'unknown';
  // No other was begun, so if MySQL's last explicit transaction was rolled back, it was this one.
  const [[state] = []] = await link.rows(READ_HISTORY).catch(() => []);
  if (state === 'ROLLED BACK' && rollbacks + Number(failed) > 0) return 'rolledBack';
  return 'unknown';
}
