// Under `timeZone`, a column without a zone must get a Date's wall clock, and a datetimeoffset its instant. No
// one type does both. A datetimeoffset does when it is stored, but it compares with a datetime2 as if that
// were UTC. Text with an offset is converted to the type of whatever it meets, and so does both.
import { wordSet, type ZonedDate } from '@natty/core';
import { type Command, unsupportedValue, type Value } from 'natty-sql/driver';
import { NAME_THE_TYPE, undecided, zonedText } from '../values/dates.ts';
import { placesOf } from './places.ts';

/** These convert text to a type of their own, and not to that of a column. */
const DATE_FUNCTIONS = wordSet('dateadd datediff datediff_big datetrunc date_bucket');

/** The values, with text for each Date that may meet a column. It is the same array if there is none. */
export function withZones({
  values,
  words,
  order,
}: Pick<Command, 'values' | 'words' | 'order'>): readonly Value[] {
  if (!values.some(undecided)) return values;
  let sent = values;
  for (const [mark, { isAlone, within = '', after }] of placesOf(words).entries()) {
    const at = order?.[mark] ?? mark;
    const date: ZonedDate | undefined = undecided(values[at] ?? null);
    if (!date || isAlone) continue;
    if (DATE_FUNCTIONS.has(within) || after === 'at')
      throw unsupportedValue(
        `the server cannot tell which clock a Date in a date function is on. ${NAME_THE_TYPE}`,
      );
    if (sent === values) sent = [...values];
    (sent as Value[])[at] = zonedText(date);
  }
  return sent;
}
