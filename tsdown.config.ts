import { defineConfig, type Rolldown, type UserConfig } from 'tsdown';

// Bundled declarations lose the `type` of `export type { Connection }`. Since Connection is a class,
// a user's `instanceof Connection` would then compile, and its import would fail at run time.
const keepTypeOnlyExports: Rolldown.Plugin = {
  name: 'keep-type-only-exports',
  generateBundle(_options, bundle) {
    for (const [fileName, script] of Object.entries(bundle)) {
      const types = bundle[fileName.replace(/\.js$/, '.d.ts')];
      if (script.type !== 'chunk' || !script.isEntry || types?.type !== 'chunk' || types === script) continue;
      const mark = (name: string) =>
        name.startsWith('type ') || script.exports.includes(name.replace(/.* as /, ''))
          ? name
          : `type ${name}`;
      types.code = types.code.replace(/(?<=^export \{ ).+(?= \};)/m, (names) =>
        names.split(', ').map(mark).join(', '),
      );
    }
  },
};

// Classes with private fields and unique symbols are compared by where they are declared, so both formats
// must have the same declarations. They are CommonJS, because an ES module can import that but not the reverse.
const shareDeclarations: Rolldown.Plugin = {
  name: 'share-declarations',
  generateBundle(_options, bundle) {
    for (const [fileName, types] of Object.entries(bundle)) {
      if (types.type !== 'chunk' || !fileName.endsWith('.d.ts')) continue;
      const name = fileName.replace(/\.d\.ts$/, '');
      // The ESLint plug-in is an ES module only, and shares no type with the rest.
      if (name === 'eslint') continue;
      if (name !== 'cli') {
        const source = types.code.replace(/(?<=(?:from |import ?\(?)"\.\.?\/[^"]+)\.js(?=")/g, '.cjs');
        this.emitFile({ type: 'asset', fileName: `${name}.d.cts`, source });
      }
      if (name in subpaths) types.code = `export * from "./${name}.cjs";\n`;
      else delete bundle[fileName];
    }
  },
};

// A user's bundler lets a package be missing if its `require` stands directly in a `try`, but not in a callback there.
const requireInPlace: Rolldown.Plugin = {
  name: 'require-in-place',
  renderChunk: (code) =>
    code.replace(/await Promise\.resolve\(\)\.then\(\(\) => (.*?\(require\("\w[^"]*"\), 1\))\)/g, '$1'),
};

// tsconfig.json's paths turn the adapters' imports of 'natty-sql' into chunks that all entries share.
const subpaths = {
  index: 'packages/core/src/index.ts',
  driver: 'packages/core/src/driver.ts',
  testing: 'packages/core/src/testing.ts',
  pg: 'packages/pg/src/index.ts',
  mysql: 'packages/mysql/src/index.ts',
  sqlite: 'packages/sqlite/src/index.ts',
  mssql: 'packages/mssql/src/index.ts',
  codegen: 'packages/codegen/src/index.ts',
  otel: 'packages/otel/src/index.ts',
};

function outputWith(extension: string): Rolldown.OutputOptions {
  return {
    minifyInternalExports: false,
    // Jest, for one, cannot run an `import()` in CommonJS.
    dynamicImportInCjs: false,
    // Every adapter has a catalog.ts, so a chunk is named for its package too: chunks/pg-catalog.js.
    chunkFileNames({ moduleIds }) {
      const workspacePackage = moduleIds.at(-1)?.match(/.*packages[\\/](\w+)[\\/]src[\\/]/)?.[1];
      return `chunks/${workspacePackage ?? 'shared'}-[name].${extension}`;
    },
  };
}

const common: UserConfig = {
  platform: 'node',
  fixedExtension: false,
  report: false,
  checks: { legacyCjs: false },
};

export default defineConfig([
  {
    ...common,
    format: 'esm',
    entry: { ...subpaths, cli: 'packages/codegen/src/cli.ts', eslint: 'packages/check/src/eslint.ts' },
    // Declarations are made file by file, without the type checker, so a git install needs no driver.
    dts: { oxc: { stripInternal: true } },
    plugins: [keepTypeOnlyExports, shareDeclarations],
    outputOptions: outputWith('js'),
  },
  {
    ...common,
    format: 'cjs',
    entry: subpaths,
    dts: false,
    plugins: [requireInPlace],
    outputOptions: outputWith('cjs'),
  },
]);
