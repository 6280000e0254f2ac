import { statSync } from 'node:fs';
import { createRequire, register } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Template } from '../template.ts';
import { Failure } from './failure.ts';

type Module = { readonly default?: unknown; readonly model?: unknown };

/** A template, and what its module says that it runs on. */
export interface Loaded {
  readonly template: Template<unknown>;
  readonly model: 'schema' | 'any';
}

/** A loader that makes each .ts file an ES module, whatever `type` the user's package.json has. */
function loaderFor(setUp: string, result: string): string {
  const source = `import { readFile } from 'node:fs/promises';
    ${setUp}
    export async function load(url, context, next) {
      if (!/^file:.*\\.m?ts$/.test(url)) return next(url, context);
      const source = await readFile(new URL(url), 'utf8');
      return { ...(${result}), shortCircuit: true };
    }`;
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

const BY_NODE = loaderFor('', "{ format: 'module-typescript', source }");

function byCompiler(path: string): string {
  return loaderFor(
    `import ts from ${JSON.stringify(pathToFileURL(path).href)};
    function compile(source, url) {
      const { outputText, diagnostics: [fault] } = ts.transpileModule(source, {
        compilerOptions: { module: 'esnext', target: 'es2022', inlineSourceMap: true },
        fileName: url,
        reportDiagnostics: true,
      });
      if (!fault) return outputText;
      const line = ts.getLineAndCharacterOfPosition(fault.file, fault.start).line + 1;
      throw new SyntaxError(ts.flattenDiagnosticMessageText(fault.messageText, ' ') + ' (' + url + ':' + line + ')');
    }`,
    "{ format: 'module', source: compile(source, url) }",
  );
}

/** The user's own tools come first, so that a template runs alike on every version of Node. */
async function importTypeScript(url: string): Promise<Module> {
  const require = createRequire(url);
  const installed = (name: string): boolean => {
    try {
      return Boolean(require.resolve(name));
    } catch {
      return false;
    }
  };
  process.setSourceMapsEnabled(true);
  if (installed('tsx/esm/api')) {
    // Only `require` can resolve from the user's folder, but tsx's CommonJS build cannot find its own hooks.
    const api = await import(pathToFileURL(require.resolve('tsx/esm/api').replace(/\.cjs$/, '.mjs')).href);
    return api.tsImport(url, url);
  }
  // TypeScript 7 is a native program, with no such function.
  if (installed('typescript') && require('typescript').transpileModule) {
    register(byCompiler(require.resolve('typescript')));
  } else if ((process.features as { typescript?: unknown }).typescript) {
    register(BY_NODE);
  } else {
    throw new Failure(
      `Node ${process.versions.node} cannot run a TypeScript template by itself. ` +
        'Install tsx (npm install --save-dev tsx), use Node 22.18 or later, or write the template as .mjs.',
    );
  }
  return import(url);
}

export async function loadTemplate(path: string): Promise<Loaded> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new Failure(`there is no template at ${path}.`);
  const url = pathToFileURL(resolve(path)).href;
  const module: Module = await (/\.m?ts$/.test(path) ? importTypeScript(url) : import(url));
  // A module that was compiled to CommonJS has its exports one level down.
  const inner = module.default as Module | undefined;
  const template = inner?.default ?? inner;
  if (typeof template !== 'function')
    throw new Failure(`the template ${path} must have a function as its default export.`);
  // A template is free to export something else under this name.
  return {
    template: template as Template<unknown>,
    model: (module.model ?? inner?.model) === 'any' ? 'any' : 'schema',
  };
}
