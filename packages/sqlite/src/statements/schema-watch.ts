import { type Handle, ownQuery } from '../wire/handle.ts';

/** Counts the times that the schema may have changed. */
export class SchemaWatch {
  epoch = 0;
  readonly #database: Handle;
  #query: { get(): unknown } | undefined;
  #version: unknown;

  constructor(database: Handle) {
    this.#database = database;
  }

  /** Learns of a change by someone else. */
  refresh(): void {
    let version: unknown;
    try {
      this.#query ??= cellOf(this.#database, 'pragma schema_version');
      version = this.#query.get();
    } catch {
      // A lock got in the way. The statement may have run and must not be retried, so assume a change.
    }
    if (version === undefined || version !== this.#version) this.epoch++;
    this.#version = version;
  }
}

/** It runs after each `select *`, where two arrays fewer are a tenth of its time. */
function cellOf(database: Handle, text: string): { get(): unknown } {
  const query = ownQuery(database, text);
  return query.pluck?.() ?? { get: () => query.all()[0]?.[0] };
}
