import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Connection } from 'natty-sql';
import { mssql } from 'natty-sql/mssql';
import { mysql } from 'natty-sql/mysql';
import { postgres } from 'natty-sql/pg';
import { sqlite } from 'natty-sql/sqlite';
import { expect, test } from 'vitest';
import { repoPath } from '../support/repo.ts';
import { freePort } from '../support/servers/free-port.ts';

// An adapter loads its driver before it finds that nothing listens here.
const nowhere = `natty:unused@127.0.0.1:${await freePort()}/natty`;

const adapters: Record<string, () => Connection> = {
  'better-sqlite3': () => sqlite(':memory:'),
  pg: () => postgres(`postgres://${nowhere}`),
  mysql2: () => mysql(`mysql://${nowhere}`),
  tedious: () => mssql(`mssql://${nowhere}`),
};

const newest = process.env.NATTY_TEST_DRIVERS === 'newest';

test.runIf(newest)('this is Node 24', () => {
  expect(process.versions.node).toMatch(/^24\./);
});

test.each(Object.entries(adapters))(
  `the adapter loads the ${newest ? 'last major' : 'first version'} of %s that we claim`,
  async (driver, open) => {
    await using conn = open();
    await Promise.allSettled([conn.execute`select 1`]);

    const claimed: string[] = readPackage(repoPath()).peerDependencies[driver].match(/[\d.]+/g);
    const loaded = loadedVersions(driver);
    if (newest) expect(loaded.map(majorOf)).toEqual(claimed.slice(-1).map(majorOf));
    else expect(loaded).toEqual(claimed.slice(0, 1));
  },
);

function majorOf(version: string): number {
  return Number.parseInt(version, 10);
}

function loadedVersions(driver: string): string[] {
  const files = Object.keys(createRequire(import.meta.url).cache);
  const folders = new Set(files.flatMap((file) => file.match(`^.*/node_modules/${driver}/`) ?? []));
  return [...folders].map((folder) => readPackage(folder).version);
}

function readPackage(folder: string) {
  return JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
}
