import { unsupportedValue, type Value } from 'natty-sql/driver';
import { type DateForm, dateIn, encodeDate, unitOf } from '../values/dates.ts';
import { listIn, toJsonList } from '../values/lists.ts';
import { misjudged, type Place, placeIn, type Spelling } from '../values/spellings.ts';
import type { Flow } from '../wire/flow.ts';
import type { Stored } from '../wire/tracer.ts';
import type { Surveys } from './surveys.ts';

/** Values that a column holds in one spelling. */
interface Held {
  readonly stored: Stored;
  readonly spelling: Spelling;
}

const ADVICE: Record<string, string> = {
  number: "numbers. Set `dates` to 'epoch-ms' or 'epoch-seconds', whichever they count.",
  small: "numbers in a coarser unit. Set `dates` to 'epoch-seconds' if they count those.",
  text: "other text. Set `dates` to 'text' or 'iso' if it is one of those.",
  blob: 'blobs, which no value of `dates` reads.',
};
const MIXED =
  'dates in several forms. Store them all in the form that `dates` names, or compare ' +
  "unixepoch(column, 'subsec') with a number.";
/** A Date after 1973 is not meant to be compared with numbers that all lie in 1970. */
const LATER = 1e11;

/**
 * SQLite compares a Date's stored form, and not its instant. This sees to it that the two agree: where a column
 * spells its dates in another way, the Date is bound in that way too, or else refused.
 */
export class DateSpeller {
  readonly #surveys: Surveys;
  readonly #form: DateForm;

  constructor(surveys: Surveys, form: DateForm) {
    this.#surveys = surveys;
    this.#form = form;
  }

  /** Changes those of `bound` that need it. `stampOf` gives the state of a schema. */
  bind(flow: Flow, values: readonly Value[], bound: unknown[], stampOf: (schema?: string) => string): void {
    const lists = new Map<number, Value[]>();
    for (const { parameter, cell, derived, against } of flow.comparisons) {
      const value = values[parameter] as Value;
      const list = listIn(value);
      if (list ? list.width > 1 && cell === undefined : !dateIn(value)) continue;
      const cells = list ? list.values : [value];
      const survey = (): Held[] =>
        against.flatMap((stored) =>
          Array.from(this.#surveys.of(stored, stampOf(stored.table?.schema)), (spelling) => ({
            stored,
            spelling,
          })),
        );
      let held: Held[] | undefined;
      for (let at = list ? (cell ?? 0) : 0; at < cells.length; at += list?.width ?? 1) {
        const date = dateIn(cells[at] as Value);
        if (!date) continue;
        held ??= survey();
        if (held.every(({ spelling }) => spelling === 'own')) break;
        const mayChange = (): boolean => list !== undefined || !flow.shows(parameter);
        const choose = (among: Held[]): string | Held | undefined =>
          derived
            ? among.find(({ spelling }) => spelling === 'number')
            : this.#choose(date, among, mayChange);
        let chosen = choose(held);
        // The rows that stood in the way may have been mended since.
        if (typeof chosen === 'object') {
          for (const stored of against) this.#surveys.doubt(stored);
          held = survey();
          chosen = choose(held);
        }
        if (typeof chosen === 'object') throw this.#refusal(chosen);
        if (chosen === undefined) continue;
        if (!list) bound[parameter] = chosen;
        else if (lists.has(parameter)) (lists.get(parameter) as Value[])[at] = chosen;
        else lists.set(parameter, cells.with(at, chosen));
      }
    }
    for (const [parameter, cells] of lists)
      bound[parameter] = toJsonList(cells, listIn(values[parameter] as Value)?.width ?? 1, this.#form);
  }

  /** The text to bind, or nothing if the Date's own form is right, or else what stands in the way. */
  #choose(date: Date, held: readonly Held[], mayChange: () => boolean): string | Held | undefined {
    const own = encodeDate(date, this.#form);
    if (typeof own !== 'string') {
      const isCoarser = ({ stored }: Held): boolean =>
        date.getTime() > LATER && !held.some((other) => other.stored === stored && other.spelling === 'own');
      return held.find((one) => (one.spelling === 'small' ? isCoarser(one) : !/own|zero/.test(one.spelling)));
    }
    const places: [Held, Place][] = [];
    for (const one of held) {
      if (one.spelling === 'zero' && date.getTime() > 0) continue;
      const place =
        one.spelling === 'own' ? { floor: own, clock: own, exact: true } : placeIn(one.spelling, date);
      if (!place) return one;
      places.push([one, place]);
    }
    // A text that is a little longer lies just after another, and before the next of its spelling.
    const others = mayChange() ? places.map(([, { floor, exact }]) => (exact ? floor : `${floor}~`)) : [];
    const texts = [...new Set([own, ...others])];
    const isRight = (text: string, mayAsk: boolean): boolean =>
      places.every(([{ stored, spelling }, place]) => {
        const range = misjudged(place, text);
        return !range || (mayAsk && !this.#surveys.holds(stored, spelling, range));
      });
    const text = texts.find((each) => isRight(each, false)) ?? texts.find((each) => isRight(each, true));
    return text === own ? undefined : (text ?? places.find(([{ spelling }]) => spelling !== 'own')?.[0]);
  }

  #refusal({ stored: { table, sql }, spelling }: Held): Error {
    const advice = ADVICE[spelling === 'zero' ? 'number' : spelling] ?? MIXED;
    const other = spelling === 'number' && unitOf(this.#form) ? ' in another unit' : '';
    return unsupportedValue(
      `a Date is sent in the form \`dates: '${this.#form}'\`, and would be compared wrongly with ` +
        `${sql}${table ? ` of ${table.name}` : ''}, which holds ${advice.replace('.', `${other}.`)} ` +
        'A string or a number is compared as it is.',
    );
  }
}
