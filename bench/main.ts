import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { serverStarters, skipNotice } from '../test/support/servers/obtain.ts';
import type { Server } from '../test/support/servers/server.ts';
import { chart } from './chart.ts';
import { connect } from './connect.ts';
import type { DatabaseName } from './data.ts';
import { delayed } from './latency.ts';
import { measure, type Results } from './measure.ts';
import { TITLES, table } from './report.ts';
import { roster } from './roster.ts';
import { type WorkloadName, workloads } from './workloads.ts';

/** Bare tedious has no pool. */
const SQL_SERVER_WORKLOADS: readonly WorkloadName[] = [
  'one',
  'many',
  'search',
  'write',
  'transaction',
  'insert',
  'load',
];
/** Those in which round trips count. */
const DISTANT_WORKLOADS: readonly WorkloadName[] = ['one', 'write', 'transaction', 'insert'];
const LATENCY = 1;

const { values: flags } = parseArgs({
  options: {
    databases: { type: 'string' },
    workloads: { type: 'string' },
    roles: { type: 'string' },
    rounds: { type: 'string', default: '9' },
    milliseconds: { type: 'string', default: '200' },
    chart: { type: 'string' },
  },
});

function choose<T extends string>(flag: 'databases' | 'workloads' | 'roles', known: readonly T[]): T[] {
  const names = flags[flag]?.split(',') ?? known;
  if (names.every((name) => known.includes(name as T))) return names as T[];
  throw new Error(`--${flag} takes some of: ${known.join(',')}`);
}

function count(flag: 'rounds' | 'milliseconds'): number {
  if (/^[1-9]\d*$/.test(flags[flag])) return Number(flags[flag]);
  throw new Error(`--${flag} takes a whole number, 1 or more.`);
}

async function startersFor(database: DatabaseName): Promise<(() => Promise<Server>)[]> {
  if (database !== 'sqlite') {
    const starters = await serverStarters(database);
    if (starters.length === 0) console.error(skipNotice(database));
    return starters;
  }
  const folder = mkdtempSync(join(tmpdir(), 'natty-bench-'));
  const dispose = async (): Promise<void> => rmSync(folder, { recursive: true });
  return [async () => ({ url: join(folder, 'bench.db'), dispose })];
}

async function titleOf(database: DatabaseName, url: string): Promise<string> {
  if (database !== 'mysql') return TITLES[database];
  const conn = await connect(database, url);
  const version = await conn.executeScalar`select version()`.finally(() => conn.close());
  return /mariadb/i.test(String(version)) ? 'MariaDB' : TITLES.mysql;
}

const chosen = choose('workloads', Object.keys(workloads) as WorkloadName[]);
const roles = choose('roles', [...new Set(roster.map(({ role }) => role))]);
const [rounds, milliseconds] = [count('rounds'), count('milliseconds')];
const all: Results[] = [];

console.log(
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}; ${rounds} rounds of ${milliseconds} ms.`,
);
console.log(
  "Figures are multiples of the bare driver's calls per second: the median, ± half the interquartile range.",
);
for (const database of choose('databases', Object.keys(TITLES) as DatabaseName[])) {
  const entries = roster.filter(
    ({ databases, role }) => databases.includes(database) && roles.includes(role),
  );
  for (const start of await startersFor(database)) {
    const server = await start();
    const run = async (title: string, url: string, allowed: readonly WorkloadName[]): Promise<void> => {
      const names = chosen.filter((workload) => allowed.includes(workload));
      if (names.length === 0) return;
      const results = await measure(database, server.url, {
        title,
        url,
        entries,
        workloads: names,
        rounds,
        milliseconds,
      });
      console.log(`\n${table(results)}`);
      all.push(results);
    };
    try {
      const title = await titleOf(database, server.url);
      await run(title, server.url, database === 'mssql' ? SQL_SERVER_WORKLOADS : chosen);
      if (database !== 'pg' && database !== 'mysql') continue;
      const proxy = await delayed(server.url, LATENCY);
      await run(`${title}, ${LATENCY} ms away`, proxy.url, DISTANT_WORKLOADS).finally(proxy.dispose);
    } finally {
      await server.dispose();
    }
  }
}
if (flags.chart) writeFileSync(resolve(import.meta.dirname, '..', flags.chart), chart(all));
console.error(`Done in ${Math.round(process.uptime())} s.`);
