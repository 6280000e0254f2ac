import type ts from 'typescript';
import { contains, type Invocation, type Syntax, walk } from '../compiler/syntax.ts';

/** A place where a variable may be changed. */
export type Change =
  | { readonly kind: 'assign'; readonly node: ts.BinaryExpression }
  | { readonly kind: 'set'; readonly node: ts.BinaryExpression; readonly target: ts.Node }
  | { readonly kind: 'count'; readonly node: ts.Node }
  /** `node` is the end of the chain of methods that starts with `first`. */
  | { readonly kind: 'method'; readonly node: Invocation; readonly first: Invocation }
  | { readonly kind: 'argument'; readonly node: ts.CallExpression; readonly at: number };

/** The methods by which a builder is only read, or seen another way. */
const READS = new Set(['clone', 'as', 'map', 'splitOn', 'nest', 'toSql']);

const byFile = new WeakMap<ts.Node, Map<string, [name: ts.Node, change: Change][]>>();

/** The changes of a variable, in the order in which they happen. */
export function changesOf(syntax: Syntax, declaration: ts.Node & { name: ts.Node }): Change[] {
  const file = declaration.getSourceFile();
  if (!byFile.has(file)) byFile.set(file, indexOf(syntax, file));
  const scope = syntax.functionOf(declaration);
  return (byFile.get(file)?.get((declaration.name as ts.Identifier).text) ?? [])
    .filter(([name]) => contains(scope, name) && syntax.declarationOf(name) === declaration)
    .map(([, change]) => change)
    .sort((a, b) => a.node.end - b.node.end);
}

function indexOf(syntax: Syntax, file: ts.Node): Map<string, [ts.Node, Change][]> {
  const index = new Map<string, [ts.Node, Change][]>();
  walk(file, (node) => {
    if (!syntax.is(node, 'Identifier')) return;
    const change = changeAt(syntax, node);
    if (!change) return;
    if (!index.has(node.text)) index.set(node.text, []);
    index.get(node.text)?.push([node, change]);
  });
  return index;
}

function changeAt(syntax: Syntax, name: ts.Node): Change | undefined {
  const { parent } = name;
  const assigns = (node: ts.Node, target: ts.Node): node is ts.BinaryExpression =>
    syntax.is(node, 'BinaryExpression') &&
    node.left === target &&
    /^([^=!<>]*|<<|>>>?)=$/.test(node.operatorToken.getText());
  if (syntax.isWrapper(parent)) return changeAt(syntax, parent);
  if (assigns(parent, name)) return { kind: 'assign', node: parent };
  if (syntax.is(parent, 'PrefixUnaryExpression', 'PostfixUnaryExpression'))
    return /\+\+|--/.test(parent.getText()) ? { kind: 'count', node: parent } : undefined;
  if (syntax.is(parent, 'CallExpression') && parent.expression !== name)
    return { kind: 'argument', node: parent, at: [...parent.arguments].indexOf(name as ts.Expression) };
  if (!syntax.is(parent, 'PropertyAccessExpression', 'ElementAccessExpression') || parent.expression !== name)
    return undefined;
  const outer: ts.Node = parent.parent;
  if (assigns(outer, parent)) return { kind: 'set', node: outer, target: parent };
  const first = methodOn(syntax, name);
  let last = first;
  for (let next = first; next; next = methodOn(syntax, next)) last = next;
  return first && last && { kind: 'method', node: last, first };
}

/** The call of a method that may change `receiver`. */
function methodOn(syntax: Syntax, receiver: ts.Node): Invocation | undefined {
  const { parent } = receiver;
  if (syntax.isWrapper(parent)) return methodOn(syntax, parent);
  if (!syntax.is(parent, 'PropertyAccessExpression') || READS.has(parent.name.text)) return undefined;
  const call = parent.parent;
  return syntax.isInvocation(call) && syntax.calleeOf(call) === parent ? call : undefined;
}
