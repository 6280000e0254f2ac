import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { limits } from './limits.ts';
import { mariaDbSettings } from './mariadb.ts';
import { mySqlSettings, mySqlUrl } from './mysql.ts';
import { postgresSettings } from './postgres.ts';
import type { ServerProduct } from './selection.ts';
import { newPassword, type Server, type ServerOptions, toArguments } from './server.ts';

interface Recipe {
  readonly image: string;
  readonly port: number;
  readonly environment: Record<string, string>;
  readonly command?: string[];
  /** In bytes, for a server with no setting that bounds its temporary files. */
  readonly largestFile?: number;
  /** Succeeds once a login over TCP works, which the images' set-up phases do not allow. */
  readonly readyCommand: string;
  url(address: string): string;
}

const recipes: Record<ServerProduct, (password: string, options: ServerOptions) => Recipe> = {
  pg: (password, options) => ({
    image: 'postgres:15',
    port: 5432,
    environment: { POSTGRES_USER: 'natty', POSTGRES_PASSWORD: password },
    command: ['postgres', ...toArguments(postgresSettings(options))],
    readyCommand: 'pg_isready -h 127.0.0.1 -U natty',
    url: (address) => `postgres://natty:${password}@${address}/natty`,
  }),
  mysql: (password, options) => ({
    image: 'mysql:9.7',
    port: 3306,
    environment: { MYSQL_ROOT_PASSWORD: password, MYSQL_DATABASE: 'natty' },
    command: ['mysqld', ...toArguments(mySqlSettings(options))],
    largestFile: options.durable ? undefined : limits.temporaryBytes,
    readyCommand: `mysql -h 127.0.0.1 -u root -p${password} -e 'select 1' natty`,
    url: (address) => mySqlUrl(`root:${password}@${address}`),
  }),
  mariadb: (password, options) => ({
    image: 'mariadb:10.11',
    port: 3306,
    environment: { MARIADB_ROOT_PASSWORD: password, MARIADB_DATABASE: 'natty' },
    command: ['mariadbd', ...toArguments(mariaDbSettings(options))],
    readyCommand: `mariadb -h 127.0.0.1 -u root -p${password} -e 'select 1' natty`,
    url: (address) => `mysql://root:${password}@${address}/natty`,
  }),
  mssql: (password) => ({
    image: 'mcr.microsoft.com/mssql/server:2022-latest',
    port: 1433,
    // The Developer edition, which is licensed for development and testing.
    environment: { ACCEPT_EULA: 'Y', MSSQL_PID: 'Developer', MSSQL_SA_PASSWORD: password },
    readyCommand: `/opt/mssql-tools18/bin/sqlcmd -b -C -U sa -P ${password} -Q "if db_id('natty') is null create database natty"`,
    // The fault tests cut connections by what they read on the wire.
    url: (address) => `mssql://sa:${password}@${address}/natty?encrypt=false&trustServerCertificate=true`,
  }),
};

export async function dockerAnswers(): Promise<boolean> {
  if (process.env.NATTY_TEST_CONTAINERS === '0') return false;
  // Loading testcontainers is slow, so first look for any sign of an engine.
  if (!dockerIsConfigured()) return false;
  const { getContainerRuntimeClient } = await import('testcontainers');
  return getContainerRuntimeClient().then(
    () => true,
    () => false,
  );
}

/** If this process dies first, testcontainers' own reaper removes the container. */
export async function startContainer(name: ServerProduct, options: ServerOptions): Promise<Server> {
  const { GenericContainer, Wait } = await import('testcontainers');
  const recipe = recipes[name](newPassword(), options);
  const container = new GenericContainer(recipe.image)
    .withEnvironment(recipe.environment)
    .withExposedPorts(recipe.port)
    .withWaitStrategy(Wait.forSuccessfulCommand(recipe.readyCommand))
    .withStartupTimeout(300_000);
  if (recipe.command) container.withCommand(recipe.command);
  if (recipe.largestFile)
    container.withUlimits({ fsize: { soft: recipe.largestFile, hard: recipe.largestFile } });

  const started = await container.start();
  return {
    url: recipe.url(`${started.getHost()}:${started.getMappedPort(recipe.port)}`),
    async dispose() {
      await started.stop();
    },
  };
}

function dockerIsConfigured(): boolean {
  if (process.env.DOCKER_HOST || process.platform === 'win32') return true;
  return [
    '/var/run/docker.sock',
    `${process.env.XDG_RUNTIME_DIR}/docker.sock`,
    `${homedir()}/.docker/run/docker.sock`,
    `${homedir()}/.docker/desktop/docker.sock`,
    `${homedir()}/.testcontainers.properties`,
  ].some((path) => existsSync(path));
}
