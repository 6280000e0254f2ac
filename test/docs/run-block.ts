import { sql } from 'natty-sql';
import ts from 'typescript';

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

/** Runs an example with these names in scope, and gives what it declares at its top level. */
export async function runBlock<Declared>(code: string, scope: Record<string, unknown>): Promise<Declared> {
  const declared = ts
    .createSourceFile('block.ts', code, ts.ScriptTarget.Latest)
    .statements.flatMap((each) => {
      if (ts.isFunctionDeclaration(each)) return each.name ? [each.name] : [];
      return ts.isVariableStatement(each) ? each.declarationList.declarations.map(({ name }) => name) : [];
    });
  const names = declared.flatMap((name) => code.slice(name.pos, name.end).match(/\w+/g) ?? []);
  const { outputText } = ts.transpileModule(`${code}\nexports.declared = { ${names} };`, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      esModuleInterop: true,
    },
  });

  const modules = new Map<string, object>();
  for (const { fileName } of ts.preProcessFile(code).importedFiles)
    modules.set(fileName, { ...(await import(fileName)), __esModule: true });
  const exports: { declared?: Declared } = {};
  const given = Object.entries({ sql, ...scope, exports, require: (name: string) => modules.get(name) });
  await AsyncFunction(...given.map(([name]) => name), outputText)(...given.map(([, value]) => value));
  return exports.declared as Declared;
}
