// What the workspace's own packages share. It is bundled and has no subpath, so it is free to change.

export { matchArguments } from './adapter/arguments.ts';
export { isAscii } from './adapter/ascii.ts';
export { borrowing } from './adapter/borrowing.ts';
export { hasStar, ownCommand, strayPlaceholder, wordSet } from './adapter/commands.ts';
export { schemaType, withPlainRows, wordsOf } from './adapter/introspection.ts';
export { checkNodeVersion } from './adapter/node-version.ts';
export { CONNECT_TIMEOUT, OwnedPool, POOL_SIZE } from './adapter/owned-pool.ts';
export { RowQueue } from './adapter/row-queue.ts';
export { urlParts } from './adapter/url.ts';
export { invalidArgument } from './contract/driver-errors.ts';
export { isOutput, isTyped } from './contract/value.ts';
export { FUNCTION, oneOf, splitOptions } from './facade/apply-options.ts';
export { driverOf } from './facade/driver.ts';
export { limitOffset } from './render/named-dialect.ts';
export { settlesWithin } from './sessions/deadline.ts';
export { BoundedCache } from './util/bounded-cache.ts';
export { groupBy } from './util/group-by.ts';
export { ignore, tell } from './util/maybe-promise.ts';
export { camelCase, looseName, quoteName, snakeCase } from './util/names.ts';
export { type Digits, digitsOf, formatDigits } from './values/decimal.ts';
export { MONEY_DIGITS } from './values/fit-type.ts';
export { shortestReal } from './values/float.ts';
export { parseJson } from './values/json.ts';
export { clockText } from './values/plain-timestamp.ts';
export { formatType, kindOf } from './values/sql-type.ts';
export { checkYears, formatTimestamp, parseTimestamp } from './values/timestamp.ts';
