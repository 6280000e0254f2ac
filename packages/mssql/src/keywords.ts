import { invalidArgument } from '@natty/core';
import { UsageError } from 'natty-sql';
import type { ConnectionConfiguration, ConnectionOptions } from 'tedious';

/** A server to open a pool on. */
export interface Target {
  readonly config: ConnectionConfiguration;
  readonly poolSize?: number | undefined;
  /** The milliseconds after which a connection is not kept for another call. */
  readonly lifetime?: number | undefined;
}

type Entra = 'azure-active-directory-default' | 'azure-active-directory-msi-vm';

interface Draft extends ConnectionOptions {
  server?: string;
  userName?: string;
  password?: string;
  poolSize?: number;
  pooling?: boolean;
  lifetime?: number;
  entra?: Entra | undefined;
}

type Keyword = (value: string, key: string) => Draft;

/** Letter case, spaces and underscores do not count, which covers most of ADO.NET's synonyms. */
const bare = (text: string): string => text.toLowerCase().replace(/[\s_]/g, '');

function choice<T>(choices: Record<string, T>, value: string, key: string): T {
  if (Object.hasOwn(choices, bare(value))) return choices[bare(value)] as T;
  throw invalidArgument(`"${key}" must be one of: ${Object.keys(choices).join(', ')}.`);
}

const FLAGS = { true: true, false: false, yes: true, no: false };
const flag = (value: string, key: string): boolean => choice(FLAGS, value, key);

function whole(value: string, key: string, least: number, most: number): number {
  if (/^\s*\d+\s*$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
  throw invalidArgument(`"${key}" must be a whole number from ${least} to ${most}.`);
}

const seconds = (value: string, key: string): number => whole(value, key, 0, 2_000_000) * 1000;

function server(value: string): Draft {
  if (/^(np:|lpc:|admin:|\\\\|\(localdb\))/i.test(value))
    throw invalidArgument('tedious connects by TCP alone, and not by named pipes, shared memory or LocalDB.');
  const [, host, instanceName, port] =
    /^(?:tcp:)?\s*(\[[\da-f:.]+\]|[\da-f]*:[\da-f.]*:[\da-f:.]*|[^\s\\,:]+)(?:\\([^,]+))?\s*(?:,(.*))?$/i.exec(
      value,
    ) ?? [];
  if (host === undefined)
    throw invalidArgument('the server must be written as host, host,port or host\\instance.');
  return {
    server: /^(\.|\(local\))$/i.test(host) ? 'localhost' : host.replace(/^\[|\]$/g, ''),
    ...(instanceName && { instanceName: instanceName.trim() }),
    ...(port !== undefined && { port: whole(port, 'port', 1, 65_535) }),
  };
}

/** A keyword for something that tedious cannot do, which is harmless as long as it is off. */
function unsupported(advice: string, off = ['false', 'no', 'disabled', '']): Keyword {
  return (value, key) => {
    if (off.includes(bare(value))) return {};
    throw new UsageError('UNSUPPORTED', `the connection string's "${key}" is not supported. ${advice}`);
  };
}

const OTHER_LOGINS =
  'Give a User Id and Password or, for NTLM and the other logins of Microsoft Entra ID, pass a tedious config with `authentication`.';

/** The other logins of Entra ID need a tenant or an application, which ADO.NET finds and tedious must be told. */
const LOGINS: Record<string, Entra> = {
  activedirectorydefault: 'azure-active-directory-default',
  activedirectorymanagedidentity: 'azure-active-directory-msi-vm',
  activedirectorymsi: 'azure-active-directory-msi-vm',
};

const login: Keyword = (value, key) =>
  Object.hasOwn(LOGINS, bare(value))
    ? { entra: LOGINS[bare(value)] }
    : unsupported(OTHER_LOGINS, ['sqlpassword', ''])(value, key);

/** ADO.NET's defaults, in milliseconds. */
const [RETRY_INTERVAL, LOGIN_TIMEOUT] = [10_000, 15_000];

const GROUPS: [names: string, read: Keyword][] = [
  ['server datasource address addr networkaddress', server],
  ['port', (value, key) => ({ port: whole(value, key, 1, 65_535) })],
  ['instancename', (instanceName) => ({ instanceName })],
  ['database initialcatalog', (database) => ({ database })],
  ['userid uid user username', (userName) => ({ userName })],
  ['password pwd', (password) => ({ password })],
  [
    'encrypt',
    (value, key) => ({
      encrypt: choice<boolean | string>(
        { ...FLAGS, mandatory: true, optional: false, strict: 'strict' },
        value,
        key,
      ),
    }),
  ],
  ['trustservercertificate', (value, key) => ({ trustServerCertificate: flag(value, key) })],
  ['hostnameincertificate servername', (serverName) => ({ serverName })],
  ['applicationname app appname', (appName) => ({ appName })],
  ['workstationid wsid', (workstationId) => ({ workstationId })],
  [
    'applicationintent',
    (value, key) => ({ readOnlyIntent: choice({ readonly: true, readwrite: false }, value, key) }),
  ],
  ['multisubnetfailover', (value, key) => ({ multiSubnetFailover: flag(value, key) })],
  ['connecttimeout connectiontimeout timeout', (value, key) => ({ connectTimeout: seconds(value, key) })],
  ['commandtimeout', (value, key) => ({ requestTimeout: seconds(value, key) })],
  ['packetsize', (value, key) => ({ packetSize: whole(value, key, 512, 32_767) })],
  ['connectretrycount', (value, key) => ({ maxRetriesOnTransientErrors: whole(value, key, 0, 255) })],
  ['connectretryinterval', (value, key) => ({ connectionRetryInterval: whole(value, key, 1, 60) * 1000 })],
  ['pooling', (value, key) => ({ pooling: flag(value, key) })],
  ['connectionlifetime loadbalancetimeout', (value, key) => ({ lifetime: seconds(value, key) })],
  ['maxpoolsize', (value, key) => ({ poolSize: whole(value, key, 1, 32_767) })],
  [
    'language currentlanguage',
    (language, key) => {
      // tedious pastes it into SET LANGUAGE.
      if (/^[\p{L}_]+$/u.test(language)) return { language };
      throw invalidArgument(`"${key}" must be one word, such as us_english.`);
    },
  ],
  ['integratedsecurity trustedconnection', unsupported(OTHER_LOGINS)],
  ['authentication', login],
  ['networklibrary network net', unsupported('tedious connects by TCP alone.', ['dbmssocn', ''])],
  ['servercertificate', unsupported('Pass a tedious config with `options.cryptoCredentialsDetails.ca`.')],
  [
    'attachdbfilename extendedproperties initialfilename userinstance failoverpartner failoverpartnerspn serverspn ' +
      'columnencryptionsetting enclaveattestationurl attestationprotocol replication contextconnection',
    unsupported('tedious has no such feature, so remove it.'),
  ],
  // These tune ADO.NET itself, and change neither where the connection goes nor how safe it is.
  [
    'multipleactiveresultsets persistsecurityinfo minpoolsize ' +
      'connectionreset enlist poolblockingperiod transactionbinding ' +
      'typesystemversion transparentnetworkipresolution ipaddresspreference asynchronousprocessing async',
    () => ({}),
  ],
];

const KEYWORDS = new Map(
  GROUPS.flatMap(([names, read]) => names.split(' ').map((name) => [name, read] as const)),
);

/** Reads the keywords of a connection string, or the parts of a URL. */
export function readKeywords(pairs: Iterable<[string, string]>): Target {
  // A keyword that is given again replaces all that it said before, such as a server's port.
  const given = new Map<Keyword, Draft>();
  let afterPassword = false;
  for (const [key, value] of pairs) {
    const read = KEYWORDS.get(bare(key));
    if (!read) {
      // It may be the rest of the password, and so is not shown.
      throw invalidArgument(
        afterPassword
          ? 'the keyword after the password is not known. Put a password that holds a semicolon in quotes.'
          : `the connection keyword "${key}" is not known.`,
      );
    }
    const fields = read(value, key);
    afterPassword = 'password' in fields;
    given.delete(read);
    given.set(read, fields);
  }
  return targetOf(Object.assign({}, ...given.values()));
}

function targetOf(draft: Draft): Target {
  const {
    server = '',
    userName,
    password,
    entra,
    poolSize,
    pooling,
    lifetime,
    instanceName,
    ...options
  } = draft;
  if (server === '') throw invalidArgument('the connection string or URL names no server.');
  if (!userName && !entra)
    throw invalidArgument(`the connection string or URL names no user. ${OTHER_LOGINS}`);
  if (entra && (password || options.encrypt === false))
    throw invalidArgument('this "authentication" takes no password, and needs encryption for its token.');
  const retries = options.maxRetriesOnTransientErrors;
  if (retries) {
    options.connectionRetryInterval ??= RETRY_INTERVAL;
    // The limit covers every try, so the default would leave no time for them.
    options.connectTimeout ??= LOGIN_TIMEOUT + retries * options.connectionRetryInterval;
  }
  return {
    poolSize,
    lifetime: pooling === false ? 0 : lifetime || undefined,
    config: {
      server,
      authentication: entra
        ? { type: entra, options: userName ? { clientId: userName } : {} }
        : { type: 'default', options: { userName, password: password ?? '' } },
      // As in ADO.NET, a port makes the instance's name needless.
      options: options.port === undefined && instanceName ? { ...options, instanceName } : options,
    },
  };
}
