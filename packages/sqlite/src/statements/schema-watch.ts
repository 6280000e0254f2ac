import { type Compiled, type Handle, ownQuery } from '../wire/handle.ts';

/** Counts the times that the schema may have changed. */
export class SchemaWatch {
  epoch = 0;
  readonly #database: Handle;
  #query: Compiled | undefined;
  #version: unknown;

  constructor(database: Handle) {
    this.#database = database;
  }

  /** Learns of a change by someone else. */
  refresh(): void {
    let version: unknown;
    try {
      this.#query ??= ownQuery(this.#database, 'pragma schema_version');
      version = this.#query.all()[0]?.[0];
    } catch {
      // A lock got in the way. The statement may have run and must not be retried, so assume a change.
    }
    if (version === undefined || version !== this.#version) this.epoch++;
    this.#version = version;
  }
}
