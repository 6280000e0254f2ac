import { BoundedCache } from '@natty/core';
import type { Value } from 'natty-sql/driver';
import { isDisruption } from '../errors.ts';
import { type DateForm, dateIn } from '../values/dates.ts';
import { isOwn, type Spelling, spellingSql } from '../values/spellings.ts';
import { isSameTable } from '../wire/bytecode.ts';
import { type Flow, keyOf } from '../wire/flow.ts';
import { type Compiled, type Handle, ownQuery } from '../wire/handle.ts';
import { type Given, isGiven, type Stored } from '../wire/tracer.ts';

/** Reading columns again may take this share of the time, and this many milliseconds in a row. */
const SHARE = 0.01;
const BURST = 50;

/** A query whose one column is `v`. */
export interface Source {
  readonly text: string;
  readonly values: readonly unknown[];
}

interface Survey {
  readonly stored: Stored;
  readonly spellings: Set<Spelling>;
  /** The state of the database when it was last looked at. */
  stamp: string | undefined;
  /** That look was at every row, and took `cost` milliseconds. */
  whole: boolean;
  readonly cost: number;
  lastRowid: unknown;
}

/** Knows in which forms the columns that Dates are compared with hold their values. */
export class Surveys {
  readonly #database: Handle;
  readonly #borrowed: boolean;
  readonly #private: boolean;
  readonly #form: DateForm;
  readonly #spelling: string;
  readonly #known = new Map<string, Survey>();
  readonly #queries = new BoundedCache<string, Compiled>(200);
  readonly #versions = new Map<string, Compiled>();
  /** Counts the writes of this session that may have stored anything anywhere. */
  #changes = 0;
  #credit = BURST;
  #creditAt = 0;

  constructor(database: Handle, form: DateForm, borrowed: boolean) {
    this.#database = database;
    this.#borrowed = borrowed;
    this.#private = !borrowed && database.memory;
    this.#form = form;
    this.#spelling = spellingSql(form);
  }

  /** Whether `wrote` needs to hear of a write. On a borrowed connection, SQLite's count of changes tells. */
  get watching(): boolean {
    return this.#known.size > 0 && !this.#borrowed;
  }

  /** Changes whenever someone else may have written to that schema. */
  stamp(schema = '"main"'): string {
    if (this.#private && schema === '"main"') return '';
    let query = this.#versions.get(schema);
    if (!query) {
      query = ownQuery(this.#database, `pragma ${schema}.data_version`);
      this.#versions.set(schema, query);
    }
    const version = query.all()[0]?.[0];
    if (!this.#borrowed) return `${version}`;
    // The owner's rollback would bring rows back and leave the count as it is, so no stamp lasts in a transaction.
    return `${version} ${this.#ask('select total_changes()')} ${this.#database.inTransaction && this.#changes++}`;
  }

  /** Notes that any row may have changed or, with `schema`, that a name may now mean another table. */
  forget(schema: boolean): void {
    this.#changes++;
    if (!schema) return;
    this.#known.clear();
    this.#versions.clear();
  }

  /** Notes a write. A survey outlasts one that gives its column only Dates, NULLs or the values that it had. */
  wrote(flow: Flow, values: readonly Value[]): void {
    if (flow.writesElsewhere) this.#changes++;
    for (const survey of this.#known.values()) {
      const { table, sql } = survey.stored;
      let found = false;
      let touched = false;
      for (const store of flow.stores) {
        if (!isSameTable(store.table, table)) continue;
        touched = true;
        if (store.sql !== sql) continue;
        found = true;
        for (const origin of store.origins) {
          const value = isGiven(origin) ? (values[origin.parameter] as Value) : undefined;
          if (value === null || (!isGiven(origin) && origin.sql === sql && isSameTable(origin.table, table)))
            continue;
          const date = value === undefined || (origin as Given).derived ? undefined : dateIn(value);
          // What a column makes of a Date depends on its type, so the first one is looked at.
          if (!date || !isOwn(date, this.#form) || !survey.spellings.has('own')) survey.stamp = undefined;
        }
      }
      if (touched && (!found || sql === '_rowid_')) survey.stamp = undefined;
    }
  }

  /**
   * The spellings that a column holds. Where changes come faster than a large column can be read again, and the
   * statement itself reads only a part of it, the new rows and the ends of its index stand in until there is time.
   */
  of(stored: Stored, shared: string): ReadonlySet<Spelling> {
    const stamp = `${this.#changes} ${shared}`;
    const known = this.#known.get(keyOf(stored));
    if (known?.stamp === stamp && known.whole) return known.spellings;
    const start = performance.now();
    this.#credit = Math.min(BURST, this.#credit + (start - this.#creditAt) * SHARE);
    this.#creditAt = start;
    const [rows, from] = [rowsOf(stored), fromOf(stored)];
    const spellingsIn = (source: string, ...values: unknown[]): Spelling[] =>
      this.#ask(`select distinct ${this.#spelling} from (${source})`, ...values).filter(
        Boolean,
      ) as Spelling[];
    const lastRowid = (): unknown => this.#ask(`select cast(max(_rowid_) as text)${from}`)[0] ?? '-9e999';
    if (known && !stored.scanned && this.#credit < Math.min(known.cost, BURST)) {
      if (known.stamp === stamp) return known.spellings;
      const ends = this.#isIndexed(stored)
        ? ['min', 'max'].map((end) => `select ${end}(${stored.sql}) as v${from}`)
        : [];
      const [since, last] = [known.lastRowid, lastRowid()];
      const fresh = [
        spellingsIn(`${rows} where _rowid_ >= cast(? as numeric)`, since),
        ...ends.map((end) => spellingsIn(end)),
      ];
      for (const spelling of fresh.flat()) known.spellings.add(spelling);
      Object.assign(known, { lastRowid: last, stamp, whole: false });
      return known.spellings;
    }
    const survey = {
      stored,
      stamp,
      whole: true,
      lastRowid: lastRowid(),
      spellings: new Set(spellingsIn(rows)),
    };
    const cost = performance.now() - start;
    if (known && !stored.scanned) this.#credit -= cost;
    this.#known.set(keyOf(stored), { ...survey, cost });
    return survey.spellings;
  }

  /** Drops what is known of a column. */
  doubt(stored: Stored): void {
    this.#known.delete(keyOf(stored));
  }

  /** The spellings that a query gives just now, unless it fails. */
  among({ text, values }: Source): Spelling[] | undefined {
    const found = this.#attempt(`select distinct ${this.#spelling} from (${text})`, values);
    return found?.filter(Boolean) as Spelling[] | undefined;
  }

  /** Whether a column or a query may hold a text of that spelling in a range, apart from one. */
  holds(source: Stored | Source, spelling: Spelling, range: readonly string[]): boolean {
    const { text: rows, values } = 'sql' in source ? { text: rowsOf(source), values: [] } : source;
    const text = `select 1 from (${rows}) where v between ? and ? and v <> ? and ${this.#spelling} = ? limit 1`;
    return this.#attempt(text, [...values, ...range, spelling])?.length !== 0;
  }

  #isIndexed({ table, sql }: Stored): boolean {
    const text = `select 1 from pragma_index_list(?, ?) i, pragma_index_info(i.name, ?) c
      where c.seqno = 0 and not i.partial and c.name = ?`;
    const [name, schema, column] = [table?.name, table?.schema, sql].map((id) =>
      id?.slice(1, -1).replaceAll('""', '"'),
    );
    return this.#ask(text, name ?? '', schema ?? 'main', schema ?? 'main', column).length > 0;
  }

  /** The first column of a query. One that SQLite refuses, as for a table without rowids, has no rows. */
  #ask(text: string, ...values: unknown[]): unknown[] {
    return this.#attempt(text, values) ?? [];
  }

  #attempt(text: string, values: readonly unknown[]): unknown[] | undefined {
    try {
      const query = this.#queries.get(text) ?? this.#queries.set(text, ownQuery(this.#database, text));
      return query.all(...values).map(([cell]) => cell);
    } catch (error) {
      if (isDisruption(error)) throw error;
      return undefined;
    }
  }
}

const fromOf = ({ table }: Stored): string => (table ? ` from ${table.schema}.${table.name}` : '');
const rowsOf = (stored: Stored): string => `select ${stored.sql} as v${fromOf(stored)}`;
