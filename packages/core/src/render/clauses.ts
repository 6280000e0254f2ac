import type { Dialect } from '../contract/dialect.ts';
import { UsageError } from '../contract/errors.ts';
import { NODE } from '../contract/sql-text.ts';
import type { Token } from '../lexer/token.ts';
import type { ClauseName, Node, PageStep, Step } from '../statement/node.ts';
import { groupBy } from '../util/group-by.ts';
import { writeCondition } from './filters.ts';
import { RANK } from './outline.ts';
import type { Output, Prefix } from './output.ts';
import type { SlotName, Slots, Writer, Writing } from './writer.ts';

type Clause = Step & { kind: ClauseName };

const SLOT_CLAUSES: Record<string, SlotName> = {
  select: 'select',
  selects: 'select',
  set: 'set',
  from: 'from',
  joins: 'join',
  where: 'where',
  filters: 'where',
  groupby: 'groupBy',
  having: 'having',
  orderby: 'orderBy',
  page: 'page',
};
const ORDER: readonly SlotName[] = [
  'select',
  'set',
  'from',
  'join',
  'where',
  'groupBy',
  'having',
  'orderBy',
  'page',
];
const KEYWORDS = { select: 'SELECT', set: 'SET', from: 'FROM', groupBy: 'GROUP BY', orderBy: 'ORDER BY' };
/** After one of these, a list of terms needs neither its keyword nor a comma. */
const BEFORE_TERM = new Set(['select', 'distinct', 'set', 'from', 'by', ',']);
const JOIN_WORDS = new Set([
  'join',
  'inner',
  'left',
  'right',
  'full',
  'cross',
  'natural',
  'outer',
  'straight_join',
]);

/** Writes a builder's template, and then each clause that found no slot in it. */
export function* writeBuilder(writer: Writer, last: Step | undefined): Writing {
  const { out } = writer;
  const steps: Step[] = [];
  for (let step = last; step; step = step.previous) steps.push(step);
  const calls = groupBy(steps.reverse(), ({ kind }) => kind);
  const slots: Slots = { steps, calls, placed: new Set() };
  const outer = writer.slots;
  const start = out.tokens.length;
  writer.slots = slots;
  for (const step of steps) {
    if (step.kind !== 'append') continue;
    if (step.newLine) out.space('\n');
    else out.seam(out.tokens.length > start);
    yield step.node;
  }
  writer.slots = undefined;
  for (const name of ORDER) {
    if (slots.placed.has(name) || !calls.has(name)) continue;
    // Tables and joins keep the order of their calls, since a join can refer only to what is before it.
    const names: SlotName[] = name === 'from' && !slots.placed.has('join') ? ['from', 'join'] : [name];
    if (name === 'select' && out.tokens.length === start) out.level.rank = RANK.none;
    const before = {
      rank: out.level.rank,
      compound: out.level.compoundAt >= start,
      word: out.word(1),
      at: out.tokens.length,
    };
    yield* writeClause(writer, slots, names, undefined);
    if (out.tokens.length > before.at && before.at > start) checkAtEnd(name, before);
  }
  writer.slots = outer;
}

function checkAtEnd(name: SlotName, before: { rank: number; compound: boolean; word: string }): void {
  const rank = RANK[name === 'join' ? 'from' : name];
  const inOrder = name === 'page' ? before.rank < rank : before.rank <= rank;
  // After UNION, a filter at the end would apply to the last SELECT alone.
  if (inOrder && (before.word !== ';' || name === 'select') && !(before.compound && rank < RANK.orderBy))
    return;
  const slot = Object.keys(SLOT_CLAUSES).find((key) => SLOT_CLAUSES[key] === name);
  throw new UsageError(
    'INVALID_SQL',
    `the builder's ${name} clause cannot go at the end of its template. Put /**${slot}**/ where it belongs.`,
  );
}

/** Fills a slot. Outside a builder's template, it is an ordinary comment. */
export function* writeSlot(writer: Writer, slot: Token): Writing {
  const { slots } = writer;
  if (slots === undefined) {
    writer.out.space(slot.text);
    return;
  }
  // A clause that held its own slot would never end.
  writer.slots = undefined;
  yield* writeClause(writer, slots, [SLOT_CLAUSES[slot.word] as SlotName], slot.word);
  writer.slots = slots;
  writer.out.seam(true);
}

function* writeClause(writer: Writer, slots: Slots, names: SlotName[], slot: string | undefined): Writing {
  const { out } = writer;
  const name = names[0] as SlotName;
  for (const each of names) slots.placed.add(each);
  if (name === 'page') {
    yield* writePage(writer, slots);
    return;
  }
  const clauses = (
    names.length > 1
      ? slots.steps.filter(({ kind }) => names.includes(kind as SlotName))
      : (slots.calls.get(name) ?? [])
  ) as readonly Clause[];
  if (name === 'where' || name === 'having') {
    const continues =
      out.level.rank === RANK[name] || (slot === 'filters' && out.level.conditionAt !== undefined);
    yield* writeCondition(
      out,
      name,
      clauses.map((clause) => clause.node),
      continues,
    );
    return;
  }
  const distinct = slots.calls.has('distinct');
  let continues =
    slot === 'selects' || (slot !== 'select' && out.level.rank === RANK[name === 'join' ? 'from' : name]);
  for (const { kind, node } of clauses) {
    const prefix = out.prefix(opener(out, kind, continues, distinct));
    yield node as Node;
    continues = out.settle(prefix) !== undefined || continues;
  }
}

function opener(out: Output, kind: ClauseName, continues: boolean, distinct: boolean): Prefix['text'] {
  if (kind === 'join') return (next) => (JOIN_WORDS.has(next.word) ? '' : 'JOIN');
  const keyword = KEYWORDS[kind as keyof typeof KEYWORDS];
  const hasKeyword = (continues || kind === 'select') && BEFORE_TERM.has(out.word(1));
  const text = hasKeyword
    ? ''
    : continues
      ? ','
      : kind === 'select' && distinct
        ? 'SELECT DISTINCT'
        : keyword;
  return kind === 'from' ? (next) => (JOIN_WORDS.has(next.word) ? '' : text) : text;
}

function* writePage({ out, dialect }: Writer, slots: Slots): Writing {
  const step = slots.calls.get('page')?.at(-1);
  const page = step && pageOf(step as PageStep, dialect);
  if (page === undefined) return;
  if (dialect.pageNeedsOrder && !out.level.ordered) {
    throw new UsageError(
      'INVALID_SQL',
      `${dialect.name} can page only a sorted query. Add an ORDER BY, with .orderBy.`,
    );
  }
  out.endCondition();
  out.seam(true);
  yield page;
}

/** A page as SQL. It is the same node each time, as any other clause is. */
export function pageOf(step: PageStep, dialect: Dialect): Node | undefined {
  if (step.limit === undefined && step.offset === undefined) return undefined;
  if (step.form?.dialect !== dialect)
    step.form = { dialect, node: dialect.page(step.limit, step.offset)[NODE] as Node };
  return step.form.node;
}
