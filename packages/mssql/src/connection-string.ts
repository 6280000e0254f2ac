import { invalidArgument } from '@natty/core';

type Pair = [key: string, value: string];

const MALFORMED =
  'the connection string is malformed. Look for a quote that is not closed, and put a value in quotes if it ' +
  'holds a semicolon, starts with = or ends with a quote.';

/** In ADO.NET a doubled `=` is part of the keyword, and braces mean nothing. */
const PAIR =
  /((?:[^=]|==)+)=(?!=)\s*(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)'|(?!["'\s])([^;]*))\s*(?:;[\s;]*|$)/y;

/** Cuts a connection string as ADO.NET does. No message shows any of it, since any part may be of a password. */
export function adoPairs(source: string): Pair[] {
  const text = source.replace(/^[\s;]+/, '');
  return pairsOf(text, PAIR, ([, key = '', double, single, plain = '']) => {
    if (/["']$/.test(plain.trim()) || /[=;]/.test(key)) throw invalidArgument(MALFORMED);
    return [key, double?.replaceAll('""', '"') ?? single?.replaceAll("''", "'") ?? plain.trim()];
  });
}

const JDBC = /^(?:jdbc:)?sqlserver:\/\/(\[[\da-f:.]+\]|[\w.-]*)(\\[^:;]+)?(?::(\d+))?;[\s;]*/i;
const JDBC_PAIR = /([^=;]+)=\s*(?:\{((?:[^}]|\}\})*)\}|([^;{]*))\s*(?:;[\s;]*|$)/y;
const JDBC_NAMES: Record<string, string> = {
  servername: 'server',
  portnumber: 'port',
  databasename: 'database',
  logintimeout: 'connect timeout',
};

/** Cuts `sqlserver://host:1433;database=d`, the form of JDBC and Prisma, where braces quote a value. */
export function jdbcPairs(text: string): Pair[] | undefined {
  const [head, host, instance = '', port] = JDBC.exec(text) ?? [];
  if (head === undefined) return undefined;
  const pairs = pairsOf(text.slice(head.length), JDBC_PAIR, ([, key = '', quoted, plain = '']) => [
    Object.hasOwn(JDBC_NAMES, key) ? (JDBC_NAMES[key] as string) : key,
    quoted?.replaceAll('}}', '}') ?? plain.trim(),
  ]);
  return host ? [['server', `${host}${instance}${port ? `,${port}` : ''}`], ...pairs] : pairs;
}

function pairsOf(text: string, pattern: RegExp, toPair: (match: (string | undefined)[]) => Pair): Pair[] {
  const pairs: Pair[] = [];
  for (pattern.lastIndex = 0; pattern.lastIndex < text.length; ) {
    const [whole, key = '', ...rest] = pattern.exec(text) ?? [];
    if (whole === undefined)
      throw invalidArgument(
        pattern === PAIR ? MALFORMED : 'the URL is malformed. Put a value in braces if it holds ; or {.',
      );
    pairs.push(toPair([whole, key.trim().toLowerCase(), ...rest]));
  }
  return pairs;
}
