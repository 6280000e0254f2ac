import { defineConfig } from 'vitest/config';
import base from '../vitest.config.ts';

// For .ci/test-drivers, which first installs the oldest or the newest drivers in a copy of the checkout.
// Without a SQL Server, only the scripted peer of the mssql suite runs tedious.
const suites = ['drivers', 'conformance', 'mssql'];
// Only Node 24 has node:sqlite.
if (process.env.NATTY_TEST_DRIVERS === 'newest') suites.push('sqlite');

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: suites.map((suite) => `${suite}/**/*.test.ts`),
    exclude: [],
    typecheck: { enabled: false },
  },
});
