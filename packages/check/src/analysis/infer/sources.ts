import { groupBy } from '@natty/core';
import type { SchemaColumn } from 'natty-sql/driver';
import { NUMBER, type Rules } from '../rules/rules.ts';
import { fold } from '../syntax/items.ts';
import { UNREADABLE } from '../syntax/reader.ts';
import type { From, Join } from '../syntax/tree.ts';
import type { Table } from '../tables.ts';
import { INTEGER_DIGITS } from './apply.ts';
import { skim } from './calls.ts';
import {
  type Cell,
  type Context,
  factOf,
  imply,
  knowing,
  type Relation,
  type Scope,
  type Sources,
} from './context.ts';
import { evaluate } from './evaluate.ts';
import {
  asValue,
  doubt,
  ifAll,
  ifTrue,
  type Key,
  NEVER,
  oneOf,
  possibly,
  type Side,
  UNDECIDED,
  unproven,
  type Value,
} from './fact.ts';

/** A part of FROM, with what its conditions show of each of its rows. */
export interface Joined extends Sources {
  readonly shown: readonly Key[];
  readonly single?: boolean | undefined;
}

export const NO_SOURCES: Joined = { sources: [], cells: [], shown: [], single: true };

/** `context` is that of the query, before it has sources. `before` is what a lateral subquery sees. */
export function joinAll(from: From, context: Context, before: Joined = NO_SOURCES): Joined {
  if (from.is === 'join') return join(from, context, before);
  const { alias = from.is === 'table' ? from.path.at(-1) : undefined, names = [] } = from;
  const relation = relationOf(from, context, before);
  const cells = relation?.columns.map(({ name, value }, at): Cell => {
    return { key: context.analysis.newKey(), name: names[at] ?? name, value, sides: [] };
  });
  // A subquery's outer join is hidden here. Once one of its columns is known, the others may well be too.
  const byReason = groupBy(
    cells?.filter(({ value }) => value.reason?.text.includes(' join')) ?? [],
    ({ value }) => value.reason,
  );
  for (const group of byReason.values())
    for (const { key } of group)
      imply(
        context.analysis,
        key,
        group.map((cell) => doubt(cell.key)),
      );
  return { sources: [{ alias, cells }], cells: cells ?? [], shown: [], single: relation?.single };
}

function seeing(context: Context, { sources, cells, shown }: Joined): Context {
  return knowing({ ...context, scope: { ...(context.scope as Scope), sources, cells } }, shown);
}

function relationOf(from: Exclude<From, Join>, context: Context, before: Joined): Relation | undefined {
  const { analysis } = context;
  if (from.is === 'derived')
    return analysis.query(from.items, from.lateral ? seeing(context, before) : context);
  if (from.is === 'function') {
    const { parameters } = skim(from.items, seeing(context, before));
    if (
      from.name !== 'generate_series' ||
      !analysis.rules.exactNames ||
      analysis.tables.functions.has(from.name)
    )
      return undefined;
    return { columns: [{ name: from.alias, value: { ...NEVER, sorts: NUMBER, parameters } }] };
  }
  const common = from.path.length === 1 && context.commonTables.get(from.path[0] as string);
  if (common) return common();
  const table = analysis.tables.find(from.path, context.view);
  return table && tableRelation(table, context);
}

const relations = new WeakMap<Table, Relation>();

export function tableRelation(table: Table, { analysis }: Context): Relation {
  const known = relations.get(table);
  if (known) return known;
  const { rules } = analysis;
  const defined = table.kind === 'table' ? undefined : analysis.view(table)?.columns;
  const columns = table.columns.map((column, at) => {
    const name = fold(column.name, rules);
    const stored = storedValue(table, column, rules);
    if (table.kind === 'table') return { name, value: stored };
    const value = defined?.length === table.columns.length ? (defined[at]?.value ?? UNDECIDED) : UNDECIDED;
    // SQLite's catalog guesses at the type of a view's column.
    const typed = rules.flat ? value : { ...stored, nullable: value.nullable, reason: value.reason };
    // Its rows may be older than a constraint.
    return { name, value: table.kind === 'view' ? typed : unproven(typed) };
  });
  return relations.set(table, { columns, single: false }).get(table) as Relation;
}

function storedValue(table: Table, column: SchemaColumn, rules: Rules): Value {
  const { kind, dimensions } = column;
  let nullness = table.unproven.includes(column.name) ? UNDECIDED : NEVER;
  if (column.nullable)
    nullness = column.computed ? UNDECIDED : possibly(`${table.name}.${column.name} allows NULL`);
  const sorts = rules.sortsOf(column);
  const isBounded = ['integer', 'bigint', 'boolean', 'decimal'].includes(kind) && !sorts?.includes('text');
  return { ...nullness, sorts, digits: isBounded ? INTEGER_DIGITS : undefined, dimensions, origin: column };
}

function join(from: Join, context: Context, before: Joined): Joined {
  const { analysis } = context;
  const { offset, on } = from;
  const left = joinAll(from.left, context, before);
  const right = joinAll(from.right, context, pair(before, left));
  const both = pair(left, right);
  const shared = sharedCells(from, left, right);
  // It is judged before the join leaves out any row. Only that of an inner join holds for every row afterwards.
  const inside = seeing(context, both);
  const tested = on ? ifTrue(evaluate(on, inside)) : shared.flatMap((one) => one.cells.map(({ key }) => key));
  const alwaysMatches =
    right.single &&
    from.using === undefined &&
    (!on || (on.is === 'literal' && on.type === 'boolean' && on.text === 'true'));
  const type = from.type === 'left' && alwaysMatches ? 'inner' : from.type;
  const merged = shared.map(({ name, cells }): Cell => {
    const facts = cells.map((cell) => asValue(factOf(cell, inside)));
    const kept = type === 'right' ? right : left;
    const own = cells.find((cell) => kept.cells.includes(cell));
    const value = facts.length === 2 ? oneOf(facts) : UNDECIDED;
    if (type === 'inner') return { key: analysis.newKey(), name, value: { ...value, ...NEVER }, sides: [] };
    if (type === 'full' || !own) return { key: analysis.newKey(), name, value, sides: [] };
    const { nullable, reason } = ifAll([factOf(own, inside)]);
    const cell = { key: analysis.newKey(), name, value: { ...value, nullable, reason }, sides: [] };
    imply(analysis, cell.key, [own.key]);
    imply(analysis, own.key, [doubt(cell.key)]);
    return cell;
  });

  const [leftKey, rightKey] = [analysis.newKey(), analysis.newKey()];
  const reason = { text: `${type} join`, offset };
  const leaveOut = (part: Joined, side: Side): void => {
    imply(analysis, side.key, type === 'full' ? part.shown : [...part.shown, ...tested]);
    for (const cell of new Set([...part.cells, ...part.sources.flatMap(({ cells = [] }) => cells)])) {
      cell.sides.push(side);
      imply(analysis, cell.key, [side.key]);
    }
  };
  const isFull = type === 'full';
  if (isFull || type === 'left')
    leaveOut(right, { key: rightKey, reason, opposite: isFull ? leftKey : undefined });
  if (isFull || type === 'right')
    leaveOut(left, { key: leftKey, reason, opposite: isFull ? rightKey : undefined });
  const shown = { inner: [...both.shown, ...tested], left: left.shown, right: right.shown, full: [] }[type];

  const { usingOrder } = analysis.rules;
  const rest = ({ cells }: Joined): Cell[] =>
    cells.filter((cell) => !shared.some((one) => one.cells.includes(cell)));
  const inPlace = left.cells.map((cell) => merged.find(({ name }) => name === cell.name) ?? cell);
  const isMirrored = usingOrder === 'mirrored' && type === 'right' && from.using !== undefined;
  const [first, second] = isMirrored ? [right, left] : [left, right];
  const position = (cell: Cell): number => first.cells.findIndex(({ name }) => name === cell.name);
  if (usingOrder === 'mirrored') merged.sort((a, b) => position(a) - position(b));
  const cells =
    usingOrder === 'kept' ? [...inPlace, ...rest(right)] : [...merged, ...rest(first), ...rest(second)];
  // With columns that are not known, a natural join may merge any of the others.
  const isBlind =
    from.using === 'natural' &&
    both.sources.some((source) => source.cells?.every(({ name }) => name) !== true);
  return {
    sources: both.sources,
    cells: isBlind ? cells.map((cell) => ({ ...cell, name: undefined, value: UNDECIDED })) : cells,
    shown,
  };
}

function pair(left: Joined, right: Joined): Joined {
  return {
    sources: [...left.sources, ...right.sources],
    cells: [...left.cells, ...right.cells],
    shown: [...left.shown, ...right.shown],
  };
}

/** For each name of USING, the column of each side that has it, as far as those are known. */
function sharedCells({ using = [] }: Join, left: Joined, right: Joined): { name: string; cells: Cell[] }[] {
  const named = ({ cells }: Joined, name: string | undefined): Cell[] =>
    cells.filter((cell) => cell.name === name);
  const names =
    using !== 'natural'
      ? using
      : left.cells.flatMap(({ name }) => (name && named(right, name).length > 0 ? name : []));
  return names.map((name) => {
    const sides = [named(left, name), named(right, name)];
    if (sides.some((cells) => cells.length > 1)) throw UNREADABLE;
    return { name, cells: sides.flat() };
  });
}
