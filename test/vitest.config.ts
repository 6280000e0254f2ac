import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';
import { sourceAliases } from './support/source-aliases.ts';

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  resolve: { alias: sourceAliases },
  test: {
    include: ['**/*.test.ts'],
    exclude: [...configDefaults.exclude, 'cluster/**', 'drivers/**'],
    globalSetup: ['support/global-setup.ts'],
    maxWorkers: 2,
    // These only end a hang: no test should depend on how fast the machine is.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    teardownTimeout: 60_000,
    typecheck: { enabled: true, include: ['types/**/*.test-d.ts'], tsconfig: 'types/tsconfig.json' },
  },
});
