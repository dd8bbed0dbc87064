// Places the nodes of a tree that is partly folded. Each subtree has a band of the picture to itself.

import { brief, clamp } from "./dom.js";
import { descendants } from "./tree.js";

export const fontSize = 14;
export const pitch = 46; // from one row to the next
const cell = 0.6 * fontSize;
const padding = 14;

// Shown says how many children a node shows; one that it does not have shows all.
// The rest are one box with no node of its own, which has their text.
function boxesBelow(box, shown, text) {
  const { node, depth } = box;
  if (box.rest) return [];
  const count = shown.get(node) ?? node.children.length;
  const boxes = node.children.slice(0, count).map((child) => newBox(child, child.label, child.cells, depth + 1, box));
  if (count < node.children.length) {
    const span = { start: node.children[count].start, end: node.end, parent: node };
    const label = count > 0 ? `${node.children.length - count} more` : brief(text.slice(span.start, span.end), 12);
    boxes.push({ ...newBox(span, label, widthOf(label), depth + 1, box), rest: true });
  }
  return boxes;
}

const widthOf = (label) => [...label].reduce((cells, character) => cells + (character < "\u2e80" ? 1 : 2), 0);

const newBox = (node, label, cells, depth, parent) => ({ node, label, depth, parent, width: cells * cell + padding });

// Returns the boxes, parents first, and the size of the whole.
export function layOut(tree, shown) {
  const root = newBox(tree.root, tree.root.label, tree.root.cells, 0);
  const boxes = descendants(root, (box) => (box.children = boxesBelow(box, shown, tree.text)));
  let rows = 0;
  for (const box of boxes.toReversed()) {
    box.inner = box.children.reduce((sum, child) => sum + child.band, 0);
    box.band = Math.max(box.inner, box.width);
    rows = Math.max(rows, box.depth + 1);
  }
  root.left = padding / 2;
  for (const box of boxes) {
    let left = box.left + (box.band - box.inner) / 2;
    for (const child of box.children) {
      child.left = left;
      left += child.band;
    }
  }
  for (const box of boxes.toReversed()) {
    const middle = box.inner ? (box.children[0].x + box.children.at(-1).x) / 2 : box.left + box.band / 2;
    box.x = clamp(middle, box.left + box.width / 2, box.left + box.band - box.width / 2);
    box.y = (box.depth + 0.5) * pitch;
  }
  return { boxes, width: root.band + padding, height: rows * pitch };
}
