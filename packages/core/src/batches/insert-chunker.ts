import type { Command } from '../contract/driver.ts';
import { NODE, type SqlText } from '../contract/sql-text.ts';
import { isScalar, TAG, type Value } from '../contract/value.ts';
import { render } from '../render/commands.ts';
import { atItem } from '../run/annotate.ts';
import type { Settings } from '../run/settings.ts';
import { checkWritten } from '../statement/check-value.ts';
import { type Node, nodeOf } from '../statement/node.ts';
import { parameter } from '../statement/parameter.ts';
import { sql } from '../tag/sql.ts';
import { snakeCase } from '../util/names.ts';
import { written } from '../values/conversions.ts';
import { shifted } from '../values/fine-date.ts';
import { isPlain } from '../values/plain.ts';
import { RecordReader } from '../values/records.ts';
import { ZonedDate } from '../values/time-zone.ts';
import type { Chunker } from './source.ts';

/** Half of the smallest packet limit that servers ship with. */
const MAX_BYTES = 512 * 1024;
/** A fragment may hold parameters of its own, which are not counted until it is rendered. */
const FRAGMENT_PARAMETERS = 8;

/** One INSERT, for the rows from `start` up to but not including `end`. */
export interface InsertChunk {
  readonly command: Command;
  readonly start: number;
  readonly end: number;
}

/** Turns rows into multi-row INSERTs that stay under the limits on parameters, rows and packet size. */
export class InsertChunker implements Chunker<InsertChunk> {
  readonly #table: SqlText;
  readonly #settings: Settings;
  readonly #only: readonly string[] | undefined;
  /** A generator may yield the same Date or buffer again, changed, before the chunk is sent. */
  readonly #copies: boolean;
  #reader: RecordReader | undefined;
  /** The command for the last chunk of scalars. The next one of that size differs only in its values. */
  #plain: Command | undefined;
  #cells: unknown[] = [];
  #start = 0;
  #rows = 0;
  #bytes = 0;
  #parameters = 0;
  /** The index in `#cells` of the last one that is no scalar, or -1. */
  #lastSpecial = -1;

  constructor(table: SqlText, settings: Settings, only: readonly string[] | undefined, copies: boolean) {
    this.#table = table;
    this.#settings = settings;
    this.#only = only;
    this.#copies = copies;
  }

  add(row: unknown, index: number): InsertChunk | undefined {
    const { limits } = this.#settings.dialect;
    const cells = this.#cells;
    const from = cells.length;
    const before = { bytes: this.#bytes, parameters: this.#parameters, lastSpecial: this.#lastSpecial };
    try {
      this.#reader ??= new RecordReader(row, this.#only, 'insertMany');
      this.#reader.read(row, index, cells);
      for (let at = from; at < cells.length; at++) this.#check(at, at - from);
    } catch (error) {
      throw atItem(error, index);
    }
    const fits =
      this.#rows < limits.insertRows && this.#bytes <= MAX_BYTES && this.#parameters <= limits.parameters;
    if (fits || this.#rows === 0) {
      this.#rows++;
      return undefined;
    }
    // This row is the first of the next chunk.
    this.#cells = cells.splice(from);
    const chunk = this.#chunk(cells, before.lastSpecial < 0);
    this.#rows = 1;
    this.#bytes -= before.bytes;
    this.#parameters -= before.parameters;
    this.#lastSpecial = Math.max(-1, this.#lastSpecial - from);
    return chunk;
  }

  flush(): InsertChunk | undefined {
    return this.#rows > 0 ? this.#chunk(this.#cells, this.#lastSpecial < 0) : undefined;
  }

  #check(at: number, column: number): void {
    const cells = this.#cells;
    if (!isPlain(cells[at])) {
      const cell = written(cells[at], this.#settings);
      cells[at] = nodeOf(cell)
        ? cell
        : checkWritten(cell, `"${this.#reader?.columns[column]}"`, this.#settings);
      if (this.#copies) cells[at] = copyOf(cells[at]);
      if (nodeOf(cell)) this.#parameters += FRAGMENT_PARAMETERS;
      if (nodeOf(cell) || !isScalar(cells[at] as Value)) this.#lastSpecial = at;
    }
    this.#parameters++;
    this.#bytes += sizeOf(cells[at] as Value);
  }

  #chunk(cells: unknown[], scalars: boolean): InsertChunk {
    const start = this.#start;
    this.#start += this.#rows;
    const known = scalars && this.#plain?.values.length === cells.length ? this.#plain : undefined;
    const command = known ? { ...known, values: cells as Value[] } : this.#render(cells);
    if (scalars) this.#plain = command;
    return { command, start, end: this.#start };
  }

  #render(cells: readonly unknown[]): Command {
    const settings = this.#settings;
    const { columns } = this.#reader as RecordReader;
    const names = columns.map((column) => sql.id(settings.camelCase ? snakeCase(column) : column));
    const held = cells.map((cell) =>
      isPlain(cell) || nodeOf(cell) ? cell : parameter({ kind: 'checked', value: cell as Value }),
    );
    const rows = Array.from(
      { length: this.#rows },
      (_, row) => sql`(${sql.join(held.slice(row * columns.length, (row + 1) * columns.length))})`,
    );
    const statement = sql`insert into ${this.#table} (${sql.join(names)}) values ${sql.join(rows)}`;
    return render(statement[NODE] as Node, settings)[0] as Command;
  }
}

function copyOf(cell: unknown): unknown {
  // One with a zone is a copy already.
  if (cell instanceof Date) return cell instanceof ZonedDate ? cell : shifted(cell, 0);
  return cell instanceof Uint8Array ? Buffer.from(cell) : cell;
}

/** At least as many bytes as the value takes on the wire. */
function sizeOf(value: Value): number {
  if (typeof value === 'string') return 16 + value.length * 3;
  if (isScalar(value)) return value instanceof Uint8Array ? 16 + value.length : 32;
  if (value[TAG] === 'typed') return sizeOf(value.value);
  if (value[TAG] === 'json') return sizeOf(value.text);
  return value[TAG] === 'array' ? value.items.reduce<number>((sum, item) => sum + sizeOf(item), 0) : 32;
}
