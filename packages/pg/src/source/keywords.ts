import { invalidArgument } from '@natty/core';

/** A connection string, taken apart as libpq would. */
export interface Keywords {
  /** The `user:password@` of a URL as it was written, which is pg's to decode. */
  readonly login: string;
  readonly values: Map<string, string>;
}

const URL_PARTS = /^postgres(?:ql)?:\/\/((?:[^/?#]*@)?)([^/?#]*)(?:\/([^?#]*))?(?:\?([^#]*))?/i;
const HOST = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(\d*))?$/;
const PAIR = /\s*([^\s=]+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|(?!')((?:[^\s\\]|\\.)*))\s*/sy;

/** Gives nothing for text that is neither a URL nor `keyword=value` pairs. */
export function keywordsOf(text: string, known: ReadonlySet<string>): Keywords | undefined {
  return /^\s*\w+\s*=/.test(text) ? fromPairs(text, known) : fromUrl(text);
}

function fromUrl(text: string): Keywords | undefined {
  const [, login, authority, path, query] = URL_PARTS.exec(text.trim()) ?? [];
  if (login === undefined || !(login || authority || path !== undefined || query)) return undefined;
  const hosts = (authority as string).split(',').map((host) => HOST.exec(host));
  if (hosts.includes(null)) return undefined;
  const values = new Map<string, string>();
  const set = (key: string, value: string): unknown => /[^,]/.test(value) && values.set(key, value);
  set('host', hosts.map((host) => decode(host?.[1] ?? host?.[2] ?? '')).join());
  set('port', hosts.map((host) => host?.[3] ?? '').join());
  set('dbname', decode(path ?? ''));
  for (const [key, value] of new URLSearchParams(query)) set(key, value);
  // For a stray `%` or space, pg would escape the whole URL once more.
  const isStray = / |%(?![\da-f]{2})/i.test(login);
  return { login: isStray ? login.replace(/ |%(?!\d\d)/g, encodeURIComponent) : login, values };
}

/** pg takes a `%` that starts no escape as it is. */
function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function fromPairs(text: string, known: ReadonlySet<string>): Keywords | undefined {
  const values = new Map<string, string>();
  let last = '';
  for (PAIR.lastIndex = 0; PAIR.lastIndex < text.length; ) {
    const [, key, quoted, plain] = PAIR.exec(text) ?? [];
    if (key === undefined) return undefined;
    if (!known.has(key)) {
      // It may be the rest of a password that lacks its quotes.
      const name = last === 'password' ? 'the word after the password' : `"${key}"`;
      throw invalidArgument(`${name} is not one of libpq's connection keywords.`);
    }
    const value = (quoted ?? plain ?? '').replace(/\\(.)/gs, '$1');
    // As in a URL, an empty value is none. Taken for a file, it would stand for every public authority.
    if (value) values.set(key, value);
    else values.delete(key);
    last = key;
  }
  return { login: '', values };
}
