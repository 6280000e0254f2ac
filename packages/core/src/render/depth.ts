import { checkDepth } from '../lexer/limits.ts';
import { type Node, nodeOf } from '../statement/node.ts';

function childrenOf(node: Node): (Node | undefined)[] {
  if (node.kind === 'bound') return [node.node];
  if (node.kind === 'join') return [node.separator, ...node.items.map(nodeOf)];
  if (node.kind === 'template') return node.values.map(nodeOf);
  if ('operands' in node) return node.operands.map(nodeOf);
  if ('cells' in node) return node.cells.map(nodeOf);
  const children: (Node | undefined)[] = [];
  for (let step = node.kind === 'builder' ? node.last : undefined; step; step = step.previous)
    if ('node' in step) children.push(step.node);
  return children;
}

/** Refuses a tree that is too deep to write. It goes level by level, which takes next to no memory. */
export function checkNesting(root: Node): void {
  for (let [level, depth] = [new Set([root]), 1]; level.size > 0; depth++) {
    checkDepth(depth);
    level = new Set([...level].flatMap(childrenOf).filter((child) => child !== undefined));
  }
}
