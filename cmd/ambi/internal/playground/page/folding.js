// Decides how many of its children each node of a picture shows.

import { layOut } from "./layout.js";
import { descendants } from "./tree.js";

const atOnce = 20; // children of a long list that one click adds

// To fold a rule with one leaf would save nothing.
const worthFolding = ({ children }) => children.length > 1 || children[0]?.children.length > 0;

// Returns the folds with which a tree fits a size, opening it from the root down.
export function foldToFit(tree, width, height) {
  const shown = new Map();
  const fits = () => {
    const layout = layOut(tree, shown);
    return layout.width <= width && layout.height <= height;
  };
  if (fits()) return shown;
  for (const node of tree.nodes.filter(worthFolding)) shown.set(node, 0);
  const queue = [tree.root];
  for (const node of queue) {
    const all = node.children.length;
    // A long list, and the root, may show their first children only.
    const least = node === tree.root || all > 5 ? 1 : all;
    let count = Math.min(all, atOnce);
    for (shown.set(node, count); count >= least && !fits(); ) shown.set(node, --count);
    if (count < least) shown.set(node, (count = 0));
    queue.push(...node.children.slice(0, count).filter(worthFolding));
  }
  return shown;
}

// Shows more of a node's children, and goes on through a chain of only children.
export function unfold(shown, node) {
  for (let next = node; next; next = next.children.length === 1 && next.children[0]) {
    const count = shown.get(next) ?? next.children.length;
    shown.set(next, Math.min(Math.max(2 * count, count + atOnce), next.children.length));
  }
}

export function unfoldAll(shown, node) {
  for (const below of descendants(node)) shown.delete(below);
}

export function unfoldTo(shown, node) {
  for (let child = node; child.parent; child = child.parent) {
    if (shown.get(child.parent) <= child.rank) shown.set(child.parent, child.rank + 1);
  }
}
