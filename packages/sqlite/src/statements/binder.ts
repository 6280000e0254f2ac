import { strayPlaceholder, wordSet } from '@natty/core';
import type { Command, Value } from 'natty-sql/driver';
import { type DateForm, dateIn } from '../values/dates.ts';
import { listIn, toJsonList } from '../values/lists.ts';
import { encode } from '../values/parameters.ts';
import { explain } from '../wire/bytecode.ts';
import { Flow } from '../wire/flow.ts';
import { type Handle, reloadSchema } from '../wire/handle.ts';
import { DateSpeller } from './date-speller.ts';
import { Probes } from './probes.ts';
import type { SchemaWatch } from './schema-watch.ts';
import { Surveys } from './surveys.ts';

/** Where a statement keeps its flow, which holds for one epoch of the schema. */
export interface Flowing {
  flow: Flow | undefined;
  flowEpoch: number;
  /** Whether its text leaves room for a comparison with a column. */
  compares?: boolean;
}

const QUERIES = wordSet('select update delete');

/** Refuses a placeholder in the user's own text. `node:sqlite` would give it NULL, or the value of another. */
export function checkPlaceholders({ words, order }: Command): void {
  if (order?.includes(-1) || words.some((word) => /^[:@$#]/.test(word))) throw strayPlaceholder();
}

/** Turns a command's values into what the driver binds, with each Date fit for the columns that it meets. */
export class Binder {
  readonly #database: Handle;
  readonly #dates: DateForm;
  readonly #borrowed: boolean;
  readonly #schema: SchemaWatch;
  readonly #surveys: Surveys;
  readonly #speller: DateSpeller;
  #stamp: string | undefined;
  #epoch = 0;

  constructor(database: Handle, dates: DateForm, borrowed: boolean, schema: SchemaWatch) {
    this.#database = database;
    this.#dates = dates;
    this.#borrowed = borrowed;
    this.#schema = schema;
    this.#surveys = new Surveys(database, dates, borrowed);
    this.#speller = new DateSpeller(this.#surveys, new Probes(database), dates);
  }

  bind(command: Command, statement: Flowing, writes: boolean): unknown[] {
    const { values } = command;
    const bound = new Array<unknown>(values.length);
    let hasDates = false;
    for (let at = 0; at < values.length; at++) {
      const value = values[at] as Value;
      if (typeof value !== 'object') {
        bound[at] = typeof value === 'string' ? value : encode(value, this.#dates);
        continue;
      }
      const list = listIn(value);
      bound[at] =
        list && this.#dates !== 'text'
          ? toJsonList(list.values, list.width, this.#dates)
          : encode(value, this.#dates);
      hasDates ||= list !== undefined || dateIn(value) !== undefined;
    }
    if (hasDates) {
      statement.compares ??= command.verb !== 'explain' && command.words.some((word) => QUERIES.has(word));
      if (statement.compares) this.#fitDates(command, statement, bound);
    }
    if (writes && this.#surveys.watching) {
      // A statement that runs once is not worth compiling twice.
      if (command.prepare) this.#surveys.wrote(this.#flowOf(command, statement), values);
      else this.#surveys.forget(false);
    }
    return bound;
  }

  /** Notes that a name may now mean another table. */
  forget(): void {
    this.#surveys.forget(true);
  }

  #fitDates(command: Command, statement: Flowing, bound: unknown[]): void {
    const surveys = this.#surveys;
    // An update that only stores a Date has no need to look at the file.
    const known = statement.flowEpoch === this.#schema.epoch ? statement.flow : undefined;
    const isDated = (value: Value): unknown => dateIn(value) ?? listIn(value);
    if (
      known &&
      command.verb !== 'select' &&
      !known.comparisons.some(({ parameter }) => isDated(command.values[parameter] as Value))
    )
      return;
    const stamp = surveys.stamp();
    if (stamp !== this.#stamp || this.#borrowed) this.#schema.refresh();
    if (this.#schema.epoch !== this.#epoch) surveys.forget(false);
    [this.#stamp, this.#epoch] = [stamp, this.#schema.epoch];
    const stampOf = (schema = '"main"'): string => (schema === '"main"' ? stamp : surveys.stamp(schema));
    this.#speller.bind(this.#flowOf(command, statement), command, bound, stampOf);
  }

  #flowOf({ text, values }: Command, statement: Flowing): Flow {
    if (!statement.flow || statement.flowEpoch !== this.#schema.epoch) {
      reloadSchema(this.#database);
      // With its real values, SQLite might leave a parameter out of the program.
      statement.flow = new Flow(
        this.#database,
        explain(
          this.#database,
          text,
          values.map(() => null),
        ),
      );
      statement.flowEpoch = this.#schema.epoch;
    }
    return statement.flow;
  }
}
