import { Unreachable } from './values.ts';

interface Choice {
  readonly picked: number;
  readonly count: number;
}

/** The most ways in which one statement is rebuilt. */
const MAX_RUNS = 256;
const MAX_ATTEMPTS = 64;

/** One way through a statement's conditions. The first alternative of a choice is "on", and the last is "off". */
export class Scenario {
  readonly choices: Map<string, Choice> = new Map();
  /** The choices that the statement itself asked for, apart from those on the way to it. */
  readonly consulted: Set<string> = new Set();
  readonly #on: boolean;
  readonly #fixed: ReadonlyMap<string, number>;
  #attempt: Map<string, number> | undefined;

  constructor(on: boolean, fixed: ReadonlyMap<string, number> = new Map()) {
    this.#on = on;
    this.#fixed = fixed;
  }

  choose<T>(key: string, alternatives: readonly T[]): T {
    const count = alternatives.length;
    if (count <= 1) return alternatives[0] as T;
    if (!this.#attempt) this.consulted.add(key);
    const picked =
      this.choices.get(key)?.picked ??
      this.#fixed.get(key) ??
      this.#attempt?.get(key) ??
      (this.#on ? 0 : count - 1);
    this.choices.set(key, { picked, count });
    return alternatives[Math.min(picked, count - 1)] as T;
  }

  /** Makes whichever further choices let a condition hold. */
  assume(holds: () => boolean): void {
    const before = new Set(this.choices.keys());
    const attempts = [new Map<string, number>()];
    for (const attempt of attempts) {
      this.#attempt = attempt;
      const held = holds();
      this.#attempt = undefined;
      if (held) return;
      for (const [key, { picked, count }] of this.choices) {
        if (before.has(key)) continue;
        this.choices.delete(key);
        if (attempt.has(key) || this.#fixed.has(key)) continue;
        for (let other = 0; other < count && attempts.length < MAX_ATTEMPTS; other++)
          if (other !== picked) attempts.push(new Map(attempt).set(key, other));
      }
    }
    throw new Unreachable();
  }
}

/** Runs `build` with everything on, with everything off, and with each alternative alone. */
export function explore<T>(
  build: (scenario: Scenario) => T,
  runs: number = MAX_RUNS,
): { results: T[]; complete: boolean } {
  const results: T[] = [];
  const queue: [on: boolean, fixed: Map<string, number>][] = [
    [true, new Map()],
    [false, new Map()],
  ];
  const tried = new Set<string>();
  for (const [at, [on, fixed]] of queue.entries()) {
    if (at === runs) return { results, complete: false };
    const scenario = new Scenario(on, fixed);
    try {
      results.push(build(scenario));
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
    }
    if (on) continue;
    for (const key of scenario.consulted) {
      const { picked, count } = scenario.choices.get(key) as Choice;
      tried.add(`${picked} ${key}`);
      for (let other = 0; other < count; other++) {
        if (tried.has(`${other} ${key}`)) continue;
        tried.add(`${other} ${key}`);
        // A choice that only came up under others keeps those.
        queue.push([false, new Map(fixed).set(key, other)]);
      }
    }
  }
  return { results, complete: true };
}
