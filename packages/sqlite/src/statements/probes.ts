import { quoteName } from '@natty/core';
import type { Command, Value } from 'natty-sql/driver';
import { isDisruption } from '../errors.ts';
import { listIn } from '../values/lists.ts';
import { explain, virtualTree } from '../wire/bytecode.ts';
import type { Flow } from '../wire/flow.ts';
import { ask, type Handle } from '../wire/handle.ts';
import { functionName } from '../wire/tracer.ts';
import { type Probe, probeFor, termsOf } from './where-clause.ts';

/** 2048 is SQLITE_DETERMINISTIC, which SQLite does not give to its own aggregates. */
const VOLATILE =
  "select name from pragma_function_list where (type = 's' or not builtin) and not flags & 2048";
const JSON_TABLES =
  "select name from pragma_module_list where name glob 'json*_each' or name glob 'json*_tree'";

/** Keeps the probes that are sure to see the rows which their statement will. */
export class Probes {
  readonly #database: Handle;
  /** A flow lasts as long as its statement and the schema do. */
  readonly #known = new WeakMap<Flow, { doubtful: string; probes: Map<number, Probe> }>();

  constructor(database: Handle) {
    this.#database = database;
  }

  /** The probes of those `doubtful` parameters that can have one. The items of one list share theirs. */
  of(flow: Flow, { text, values }: Command, doubtful: readonly number[]): ReadonlyMap<number, Probe> {
    const known = this.#known.get(flow);
    if (known?.doubtful === doubtful.join()) return known.probes;
    const [statement, unsure] = [termsOf(text), new Set(doubtful)];
    const probes = new Map<number, Probe>();
    const judged = new Map<string, Probe | undefined>();
    for (const parameter of unsure) {
      const written = probeFor(
        statement,
        parameter,
        listIn(values[parameter] as Value) !== undefined,
        unsure,
      );
      if (!written) continue;
      const key = JSON.stringify(written);
      if (!judged.has(key)) judged.set(key, this.#isSound(written, doubtful) ? written : undefined);
      const probe = judged.get(key);
      if (probe) probes.set(parameter, probe);
    }
    this.#known.set(flow, { doubtful: doubtful.join(), probes });
    return probes;
  }

  #isSound({ text, parameters }: Probe, doubtful: readonly number[]): boolean {
    const database = this.#database;
    const nulls = parameters.map(() => null);
    // Which rows a LIMIT keeps can depend on the plan.
    if (/\blimit\b/i.test(text)) return false;
    try {
      // A recursion may end only by what the probe leaves out.
      const plan = ask(database, `explain query plan ${text}`, ...nulls);
      if (plan.some((step) => step[3] === 'RECURSIVE STEP')) return false;
      const volatile = new Set(ask<[string]>(database, VOLATILE).flat());
      return explain(database, text, nulls).every((step) => {
        if (step.op === 'Variable') return !doubtful.includes(parameters[step.p1 - 1] as number);
        if (step.op === 'VOpen') return this.#holdsStill(step.p4);
        return !/^(Function|AggStep)$/.test(step.op) || !volatile.has(functionName(step).toLowerCase());
      });
    } catch (error) {
      if (isDisruption(error)) throw error;
      // It names something that only the statement has, such as a column of an outer query.
      return false;
    }
  }

  /** Whether a virtual table can be read twice. A table-valued function of the user's may do anything. */
  #holdsStill(address: string | null): boolean {
    const database = this.#database;
    const isIt = ([name]: [string]): boolean =>
      explain(database, `select 1 from ${quoteName(name, '"')}`, []).some(({ p4 }) => p4 === address);
    return ask<[string]>(database, JSON_TABLES).some(isIt) || virtualTree(database, address) !== undefined;
  }
}
