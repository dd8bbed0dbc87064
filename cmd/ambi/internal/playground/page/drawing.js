// Turns a layout into SVG. A view has a scale for each axis and one for the font, and the part that is in sight.

import { clamp, shape } from "./dom.js";
import { fontSize, pitch } from "./layout.js";

export const legible = 0.7; // the least scale of a label

// From afar, a label is drawn only if its band has room for it, and only in some rows.
function labelX(box, view) {
  const half = (box.width * view.font) / 2;
  const rowsApart = Math.ceil((2 * fontSize * view.font) / (pitch * view.y));
  if (2 * half > box.band * view.x + 0.5 || box.depth % rowsApart !== 0) return null;
  return clamp(box.x * view.x, box.left * view.x + half, (box.left + box.band) * view.x - half);
}

// The children of a long list hang from one bar, since a fan of their edges would be a blot.
const isComb = (box) => box?.children.length > 10;

function kindOf(box) {
  if (box.rest) return "rest";
  return box.children.length > 0 ? "rule" : "leaf";
}

// The colours are those of a saved file. The page's style overrides them.
const colours = { rule: "#1f4e9c", leaf: "#1a7338", rest: "#59626e" };

export function draw(layout, view, selected) {
  const gap = Math.min(0.75 * fontSize * view.font, (pitch * view.y) / 4);
  const drop = (pitch * view.y) / 2;
  const inSight = (x1, y1, x2, y2) => Math.max(x1, x2) >= view.left && Math.min(x1, x2) <= view.right && y2 >= view.top && y1 <= view.bottom;
  const at = (x, y) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const labels = [];
  let edges = "";
  let triangles = "";
  for (const box of layout.boxes) {
    const [x, y, half] = [box.x * view.x, box.y * view.y, (box.width / 2 - 7) * Math.min(view.x, view.font)];
    const [fromX, fromY] = isComb(box.parent) ? [x, y - drop] : [box.parent?.x * view.x, box.parent?.y * view.y + gap];
    if (box.parent && inSight(fromX, fromY, x, y)) {
      if (box.rest) triangles += `M${at(fromX, fromY)}L${at(x - half, y - gap)}L${at(x + half, y - gap)}Z`;
      else edges += `M${at(fromX, fromY)}L${at(x, y - gap)}`;
    }
    if (isComb(box)) {
      const [first, last] = [box.children[0], box.children.at(-1)].map((child) => clamp(child.x * view.x, view.left, view.right));
      edges += `M${at(x, y + gap)}L${at(x, y + drop)}M${at(first, y + drop)}L${at(last, y + drop)}`;
    }
    const middle = box === selected ? x : labelX(box, view);
    const level = Math.max(y, 0.75 * fontSize * view.font); // or the root of a deep tree would be cut off
    if (middle === null || !inSight(middle - half, y, middle + half, y)) continue;
    if (box === selected) {
      const [width, height] = [(box.width - 4) * view.font, 1.5 * fontSize * view.font];
      labels.push(shape("rect", { class: "selected", x: x - width / 2, y: level - height / 2, width, height, rx: 4 }));
    }
    const kind = kindOf(box);
    labels.push(shape("text", { class: kind, x: middle.toFixed(1), y: (level + 0.35 * fontSize * view.font).toFixed(1), fill: colours[kind] }, box.label));
  }
  return shape("g", { "font-family": "monospace", "font-size": fontSize * view.font, "text-anchor": "middle" },
    shape("path", { class: "edges", d: edges, stroke: "#8a8f98", "stroke-width": clamp(30 * view.x, 0.5, 1), fill: "none" }),
    shape("path", { class: "triangles", d: triangles, stroke: "#8a8f98", fill: "#e4e8ee", "stroke-linejoin": "round" }),
    ...labels);
}

// Returns a file with all of a layout, at its full size.
export function svgFile(layout) {
  const [width, height] = [Math.ceil(layout.width), layout.height];
  const svg = shape("svg", { width, height, viewBox: `0 0 ${width} ${height}` },
    shape("rect", { width, height, fill: "white" }),
    draw(layout, { x: 1, y: 1, font: 1, left: 0, top: 0, right: width, bottom: height }));
  svg.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
  const xml = new XMLSerializer().serializeToString(svg).replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, "\ufffd");
  return new Blob([xml], { type: "image/svg+xml" });
}
