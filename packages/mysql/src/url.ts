import { invalidArgument, urlParts } from '@natty/core';
import type { PoolOptions, SslOptions } from 'mysql2';
import { UsageError } from 'natty-sql';

const ENCRYPTED: SslOptions = { rejectUnauthorized: false };
const TRUSTED: SslOptions = { rejectUnauthorized: true };
const IDENTIFIED: SslOptions = { rejectUnauthorized: true, verifyIdentity: true };

/** Other clients' options for TLS, without case, dashes and underscores. */
const TLS_MODES = new Map<string, SslOptions | undefined>([
  ['sslmode=disable', undefined],
  ['sslmode=disabled', undefined],
  ['sslmode=require', ENCRYPTED],
  ['sslmode=required', ENCRYPTED],
  ['sslmode=verifyca', TRUSTED],
  ['sslmode=verifyfull', IDENTIFIED],
  ['sslmode=verifyidentity', IDENTIFIED],
  ['sslaccept=acceptinvalidcerts', ENCRYPTED],
  ['sslaccept=strict', IDENTIFIED],
]);

export function parseUrl(text: string): PoolOptions {
  try {
    const url = new URL(text);
    const { port, ...address } = urlParts(url);
    if (/^(mysql2?|mariadb):$/.test(url.protocol) && url.hash === '')
      return { ...queryOptions(url), ...address, ...(port && { port: Number(port) }) };
  } catch (error) {
    if (error instanceof UsageError) throw error;
    // Node's own error holds the URL, and so the password.
  }
  throw invalidArgument(
    'the URL is not of the form mysql://user:password@host:port/database. Percent-encode any of @ : / ? # % in a password.',
  );
}

function queryOptions({ searchParams }: URL): PoolOptions {
  const options = [...searchParams].map(([key, text]) => toOption(key, text));
  const tls = new Set(options.filter(([key]) => key === 'ssl').map(([, value]) => JSON.stringify(value)));
  if (tls.size > 1) throw invalidArgument("the URL's options for TLS disagree. Keep one of them.");
  return Object.fromEntries(options);
}

/** As in mysql2, a value is JSON if it parses as that. */
function toOption(key: string, text: string): [string, unknown] {
  const mode = `${key}=${text}`.toLowerCase().replace(/[-_]/g, '');
  if (TLS_MODES.has(mode)) return ['ssl', structuredClone(TLS_MODES.get(mode))];
  // mysql2 ignores the options of other clients, and would connect in clear text.
  if (/^(ssl.|tls|usessl|requiressl)/i.test(key))
    throw invalidArgument(
      `mysql2 cannot do what the URL option "${key}" asks. Write ssl-mode=DISABLED, REQUIRED, VERIFY_CA or VERIFY_IDENTITY, or pass a config with \`ssl\`.`,
    );
  if (key === 'ssl' && text === 'true') return [key, {}];
  try {
    return [key, /^(user|password\d?|database|host)$/.test(key) ? text : JSON.parse(text)];
  } catch {
    return [key, text];
  }
}
