import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/**
 * The names that each subpath of a built package exports, then every declaration behind them.
 * Comments, order and the split into chunks are left out, so that only a change of types shows.
 */
export function describePublicTypes(packageFolder: string): string {
  const manifest: { exports: Record<string, string | { require: string }> } = JSON.parse(
    readFileSync(join(packageFolder, 'package.json'), 'utf8'),
  );
  // Where there are both, the ES module's declarations only pass on those of CommonJS.
  const subpaths = Object.entries(manifest.exports).flatMap(([subpath, files]) => {
    const script = typeof files === 'string' ? files : files.require;
    if (script.endsWith('.json')) return [];
    const names = exportedNames(parse(join(packageFolder, script.replace(/\.(c?)js$/, '.d.$1ts'))));
    return [`natty-sql${subpath.slice(1)} exports`, ...names].join('\n    ');
  });

  const dist = join(packageFolder, 'dist');
  const allDeclarations = readdirSync(dist, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.d\.c?ts$/.test(name))
    .flatMap((name) => declarations(parse(join(dist, name))));

  return `${[...subpaths, ...allDeclarations.sort()].join('\n\n')}\n`;
}

function parse(path: string): ts.SourceFile {
  return ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest);
}

function exportedNames(file: ts.SourceFile): string[] {
  return file.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) =>
      exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [],
    )
    .map(({ name, isTypeOnly }) => (isTypeOnly ? `type ${name.text}` : name.text))
    .sort();
}

function declarations(file: ts.SourceFile): string[] {
  return file.statements
    .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, file));
}
