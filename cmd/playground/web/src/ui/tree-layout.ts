// Where the nodes of a tree go. Each subtree has a strip as wide as it needs, in which its
// children's strips lie side by side. Nodes come in preorder, so two loops replace recursion.

import type { Tree, TreeNode } from "../engine/protocol";

export const rowHeight = 54;
export const nodeHeight = 26;
const gap = 10;
const margin = 20;
const padding = 16;
/** About so many nodes are unfolded at first. */
const comfortableSize = 400;

export interface Placed {
  /** In preorder. */
  id: number;
  node: TreeNode;
  parent?: Placed;
  /** Those that are shown. */
  children: Placed[];
  depth: number;
  width: number;
  strip: number;
  left: number;
  x: number;
  y: number;
}

export interface Layout {
  /** The nodes that are shown, by id, in preorder. */
  nodes: Map<number, Placed>;
  width: number;
  height: number;
}

/** For each node, how many children it has. */
export function childCounts(tree: Tree): number[] {
  const counts = tree.nodes.map(() => 0);
  for (const { parent } of tree.nodes.slice(1)) counts[parent] = (counts[parent] ?? 0) + 1;
  return counts;
}

/** Folds a large tree at the depth where it would grow past a comfortable size. */
export function firstFolds(tree: Tree, counts: number[]): number[] {
  const depths: number[] = [];
  const levels: number[] = [];
  for (const { parent } of tree.nodes) {
    const depth = (depths[parent] ?? -1) + 1;
    depths.push(depth);
    levels[depth] = (levels[depth] ?? 0) + 1;
  }
  let size = 0;
  const tooDeep = levels.findIndex((count, depth) => (size += count) > comfortableSize && depth > 1);
  return depths.flatMap((depth, id) => (depth === tooDeep - 1 && counts[id] ? [id] : []));
}

/** `measure` gives the width of a node's label, and that of the caption below it. */
export function layOut(tree: Tree, folded: Set<number>, measure: (id: number) => [number, number]): Layout {
  const nodes = new Map<number, Placed>();
  let deepest = 0;
  tree.nodes.forEach((node, id) => {
    const parent = nodes.get(node.parent);
    if (id > 0 && (!parent || folded.has(parent.id))) return;
    const depth = parent ? parent.depth + 1 : 0;
    const [label, caption] = measure(id);
    const width = Math.max(nodeHeight, label + padding);
    const y = margin + nodeHeight / 2 + depth * rowHeight;
    const placed = {
      id,
      node,
      parent,
      children: [],
      depth,
      width,
      strip: Math.max(width, caption) + gap,
      left: 0,
      x: 0,
      y,
    };
    parent?.children.push(placed);
    nodes.set(id, placed);
    deepest = Math.max(deepest, depth + (node.leaf ? 0.3 : 1));
  });
  const downwards = [...nodes.values()];
  const upwards = downwards.toReversed();
  const stripsOf = (placed: Placed): number => placed.children.reduce((sum, child) => sum + child.strip, 0);
  for (const placed of upwards) placed.strip = Math.max(placed.strip, stripsOf(placed));
  for (const placed of downwards) {
    if (!placed.parent) placed.left = margin;
    let left = placed.left + (placed.strip - stripsOf(placed)) / 2;
    for (const child of placed.children) {
      child.left = left;
      left += child.strip;
    }
  }
  for (const placed of upwards) {
    const [first, last] = [placed.children.at(0), placed.children.at(-1)];
    const middle = first && last ? (first.x + last.x) / 2 : placed.left + placed.strip / 2;
    const reach = (placed.width + gap) / 2;
    placed.x = Math.min(Math.max(middle, placed.left + reach), placed.left + placed.strip - reach);
  }
  return {
    nodes,
    width: (downwards[0]?.strip ?? 0) + 2 * margin,
    height: deepest * rowHeight + nodeHeight + 2 * margin,
  };
}
