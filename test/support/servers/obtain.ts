import { dockerAnswers, startContainer } from './containers.ts';
import { hasMariaDb, startMariaDb } from './mariadb.ts';
import { hasMySql, startMySql } from './mysql.ts';
import { hasPostgres, startPostgres } from './postgres.ts';
import { givenUrls, type Product, productsOf, type ServerName, urlVariables } from './selection.ts';
import type { LocalServer, Server, ServerOptions } from './server.ts';

interface Installation {
  isInstalled(): boolean;
  start(options?: ServerOptions): Promise<LocalServer>;
}

const installations: Partial<Record<Product, Installation>> = {
  pg: { isInstalled: hasPostgres, start: startPostgres },
  mariadb: { isInstalled: hasMariaDb, start: startMariaDb },
  mysql: { isInstalled: hasMySql, start: startMySql },
};

const notices: Record<ServerName, { title: string; debianPackage?: string }> = {
  pg: { title: 'PostgreSQL', debianPackage: 'postgresql' },
  mysql: { title: 'MySQL/MariaDB', debianPackage: 'mariadb-server' },
  mssql: { title: 'SQL Server' },
};

/**
 * How to get each server of an adapter: those named in the environment, else containers, else throwaway
 * local instances. A server that merely runs on this machine is never tried: it may hold somebody's data.
 */
export async function serverStarters(
  name: ServerName,
  options: ServerOptions = {},
): Promise<(() => Promise<Server>)[]> {
  const urls = givenUrls(name);
  if (urls.length > 0) return urls.map((url) => async () => ({ url, dispose: async () => {} }));
  const products = productsOf(name);
  if (await dockerAnswers()) return products.map((product) => () => startContainer(product, options));
  return products.filter(canStartLocal).map((product) => () => startLocal(product, options));
}

/** The first of those. */
export async function obtainServer(name: ServerName, options?: ServerOptions): Promise<Server | undefined> {
  const [start] = await serverStarters(name, options);
  return start?.();
}

export function canStartLocal(product: Product): boolean {
  return installations[product]?.isInstalled() ?? false;
}

/** A server of the caller's own, which it may stop and start. */
export async function startLocal(product: Product, options?: ServerOptions): Promise<LocalServer> {
  const installation = installations[product];
  if (!installation) throw new Error(`${product} cannot be started from local binaries.`);
  return installation.start(options);
}

export function skipNotice(name: ServerName): string {
  const { title, debianPackage } = notices[name];
  const ways = [`set ${urlVariables(name)[0]}`, 'start a Docker engine'];
  if (debianPackage) ways.push(`install it (on Debian: apt-get install ${debianPackage})`);
  return `*** SKIPPING ${title}: there is no server. To get one, ${ways.join(', or ')}. ***`;
}
