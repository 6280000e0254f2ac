import { sql } from 'natty-sql';
import type { Exception } from './subject.ts';

const typed = (type: string) => ({ send: (value: unknown) => sql.typed(value, type) });
const asStored = (type: string) => ({
  options: { types: { readers: { [type]: (raw: unknown) => raw } } },
  send: (raw: unknown) => raw,
});

/** Every case where one of the two laws does not hold. Each reason is also in the manual. */
export const exceptions: Exception[] = [
  {
    law: 1,
    servers: ['PostgreSQL'],
    cases: /^endless timestamptz: read$/,
    reason:
      'A Date cannot hold `infinity` or a year past 275760, so reading one is an error: give `types.readers` a function for the type.',
    remedy: { options: { types: { readers: { timestamptz: (text: string) => text } } } },
  },
  {
    law: 1,
    servers: ['PostgreSQL'],
    cases: /^jsonb? that JavaScript would respell: (read|write|insertMany)$/,
    reason:
      "Parsed JSON loses its spelling, such as `1.50`, white space or a bare `null`, and refuses a number that it would round: read it with `json: 'text'`.",
    remedy: { options: { json: 'text' }, send: (text: string) => text },
  },
  {
    law: 1,
    servers: ['PostgreSQL'],
    cases: /^regclass: (=|in|>=|>|between)$/,
    reason:
      "A `regclass` or its like reads as a name, which the server compares as a number: send it with `sql.typed(name, 'regclass')`.",
    remedy: { send: (name: string) => sql.typed(name, 'regclass') },
  },
  {
    law: 1,
    servers: ['PostgreSQL'],
    cases: /^composite: (=|in|>=|>|between)$/,
    reason:
      'A composite value reads as text, which the server compares only when told its type: send it with `sql.typed`.',
    remedy: { send: (text: string) => sql.typed(text, 'pg_ts_config_map') },
  },
  {
    law: 1,
    servers: ['PostgreSQL'],
    cases: /^array with bounds: (?!read)/,
    reason: 'An array that does not start at 1 loses its bounds in JavaScript: select it as `text`.',
  },
  {
    law: 2,
    servers: ['PostgreSQL'],
    cases: /^[\d.]+ in (insert|insert select|set) beside integer$/,
    reason:
      'A fraction that goes straight into an integer column is an error, where its literal would be rounded: round it yourself.',
  },
  {
    law: 2,
    servers: ['PostgreSQL'],
    cases: /^bytes in (insert|insert select|set) beside text$/,
    reason:
      "Bytes that go straight into a text column are stored as the UTF-8 that they spell, or are an error, where their literal would store hex: write `encode(…, 'hex')`.",
  },
  {
    law: 2,
    servers: ['PostgreSQL'],
    cases: /^bigint in json path$/,
    reason:
      "A bigint past 2^53 goes into JSON exactly, and then cannot be parsed: read it with `json: 'text'`.",
  },
  {
    law: 1,
    servers: ['MySQL', 'MariaDB'],
    cases: /^float: (=|in|>=|>|between)$/,
    reason:
      "The server compares a FLOAT as a double, where its 4.7 is 4.69999981, so send the number as `sql.typed(value, 'float')`.",
    remedy: { send: (value) => sql.typed(value, 'float') },
  },
  {
    law: 1,
    servers: ['MySQL', 'MariaDB'],
    cases: /^json: /,
    reason:
      "Parsing JSON loses its spacing and cannot hold every number, so read it with `json: 'text'` and send it as `sql.typed(text, 'json')`.",
    remedy: { options: { json: 'text' }, send: (text) => sql.typed(text, 'json') },
  },
  {
    law: 1,
    servers: ['MariaDB'],
    cases: /^decimal\(65,\d+\): between$/,
    reason:
      "MariaDB compares a decimal with strings as doubles after `between`, so past 15 digits send them as `sql.typed(value, 'decimal')`.",
    remedy: { send: (text) => sql.typed(text, 'decimal') },
  },
  {
    law: 2,
    servers: ['MySQL', 'MariaDB'],
    cases: /^(0\.1|1\.5) in (sum|product) beside (integer|decimal|timestamp)$/,
    reason:
      "A fraction in a select list is a double, so that what is computed from it comes back as a number; for exact digits, send `sql.typed(value, 'decimal')`.",
  },
  {
    law: 2,
    servers: ['MySQL'],
    cases: /^'1\.50' in (set )?sum beside decimal$/,
    reason:
      'On MySQL a string of plain digits beside a decimal or an integer is taken as that exact number, where its literal would be text or a double; for text, write `concat(${value})`.',
  },
  {
    law: 2,
    servers: ['MySQL'],
    cases:
      /^(bytes in .* beside text|('.*'|bytes) in = beside timestamp|'' in set coalesce beside (float|integer|boolean))$/,
    reason:
      'On MySQL, bytes that are no text and text that is no date or number are refused as their literals are, although the bare driver would put another value in their place; send a value of the right type.',
  },
  {
    law: 1,
    servers: ['SQLite'],
    cases: /^foreign datetime, .*: (write|insertMany)$/,
    reason:
      'A Date is written in the form that `dates` names, so a text in another form is copied as the same instant, and not as the same text. To copy the text, give its type a reader that returns it.',
    remedy: asStored('datetime'),
  },
  {
    law: 1,
    servers: ['SQLite'],
    cases: /^computed decimal: /,
    reason:
      "A decimal that arithmetic has left with a double's noise reads without it, and then does not equal what is stored. Store `round(…, 2)`, or give its type a reader that returns the double.",
    remedy: asStored('decimal'),
  },
  {
    law: 1,
    servers: ['SQLite'],
    cases: /^respelled (date|time|uuid|decimal_text): /,
    reason:
      'A `date`, `time`, `uuid` or `DECIMAL_TEXT` reads in one spelling, and SQLite compares the text, so one that was stored as `13:14`, in capitals or with trailing zeros is not found again. Give its type a reader that returns the text.',
    remedy: {
      options: { types: { readers: { date: String, time: String, uuid: String, decimal_text: String } } },
    },
  },
  {
    law: 1,
    servers: ['SQLite'],
    cases: /^spaced json: /,
    reason:
      "SQLite compares JSON as text, and parsed JSON is written back without its white space. Use `json: 'text'`.",
    remedy: { options: { json: 'text' }, send: (text) => text },
  },
  {
    law: 2,
    servers: ['SQLite'],
    cases: /^date in (=|<|= subquery) beside (integer|decimal|float|boolean|binary)$/,
    reason:
      'A Date that is compared with numbers or blobs is refused, where its text as a literal would give wrong rows. Set `dates`, or pass a number.',
  },
  {
    law: 1,
    servers: ['SQL Server', 'Babelfish'],
    cases: /^real: (=|in|>=|>|between)$/,
    reason:
      "A number is sent as a float, which a `real` that holds 4.7 does not equal, so compare it with `sql.typed(n, 'real')`.",
    remedy: typed('real'),
  },
  {
    law: 1,
    servers: ['SQL Server', 'Babelfish'],
    cases: /^datetime under timeZone: (=|in|>=|>|between)$/,
    reason:
      "Under `timeZone`, comparing a bare Date with a `datetime` or `smalldatetime` is an error, because those take no offset, so write `sql.typed(date, 'datetime')`.",
    remedy: typed('datetime'),
  },
  {
    law: 1,
    servers: ['SQL Server'],
    cases: /^datetime as a string: (=|in|>=|>|between)$/,
    reason:
      "A `datetime` counts in thirds of 10 ms, which no `datetime2` equals, so text from `timestamp: 'string'` finds it only as `sql.typed(text, 'datetime')`.",
    remedy: typed('datetime'),
  },
  {
    law: 1,
    servers: ['SQL Server', 'Babelfish'],
    cases: /^sql_variant of a decimal: /,
    reason:
      "A `sql_variant` is compared by the type that it was stored with, which a JavaScript value does not keep, so name it, as in `sql.typed(n, 'decimal(38,1)')`.",
    remedy: typed('decimal(38,1)'),
  },
  {
    law: 1,
    servers: ['SQL Server', 'Babelfish'],
    cases: /^sql_variant: insertMany$/,
    reason:
      'One INSERT of several rows gives each column one type, so write a `sql_variant` column of mixed types with `executeMany`.',
  },
  {
    law: 1,
    servers: ['Babelfish'],
    cases: /^datetimeoffset under timeZone: (=|in|>=|>|between)$/,
    reason:
      "Only on Babelfish, which would ignore its offset: under `timeZone`, comparing a bare Date in a statement that names a `datetimeoffset` column is `UNSUPPORTED`, so write `sql.typed(date, 'datetimeoffset')`.",
    remedy: typed('datetimeoffset'),
  },
  {
    law: 1,
    servers: ['Babelfish'],
    cases: /^datetime between its steps: /,
    reason:
      'Only on Babelfish: the fraction of a `datetime` can travel inexactly in either direction, as .314 and .007 do, so use `datetime2`.',
  },
  {
    law: 1,
    servers: ['Babelfish'],
    cases: /^sysname: (=|in|>=|>|between)$/,
    reason: 'Only on Babelfish: a `sysname` is read through the code page, so cast it to `nvarchar`.',
  },
  {
    law: 2,
    servers: ['SQL Server', 'Babelfish'],
    cases: /^0\.1 in product beside /,
    reason:
      "A number with a fraction is a float, where its literal is a decimal, so for exact arithmetic write `sql.typed(0.1, 'decimal')`.",
  },
  {
    law: 2,
    servers: ['SQL Server', 'Babelfish'],
    cases: /^null in = subquery beside binary$/,
    reason:
      "A bare null is text unless it is stored as it is or comes first in ISNULL or COALESCE, so beside bytes write `sql.typed(null, 'varbinary')`.",
  },
  {
    law: 2,
    servers: ['Babelfish'],
    cases: /^(0\.1|1\.5) in (.* beside boolean|< beside binary)$/,
    reason:
      "Only on Babelfish: a float beside a `bit` or bytes is refused or converted wrongly, so write `sql.typed(n, 'decimal')`.",
  },
];
