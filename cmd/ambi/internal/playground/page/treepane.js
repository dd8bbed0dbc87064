// The parse that is on show, as a picture or an outline, and the buttons above it.

import { byID, element } from "./dom.js";
import { svgFile } from "./drawing.js";
import { layOut } from "./layout.js";
import { Outline } from "./outline.js";
import { Picture } from "./picture.js";

const picture = new Picture(byID("tree"));
const outline = new Outline(byID("outline"));
let view = picture;

export function showTree(tree) {
  picture.tree?.point(null);
  byID("trees").hidden = !tree;
  byID("size").textContent = tree ? `${tree.nodes.length.toLocaleString("en")} nodes` : "";
  picture.show(tree);
  outline.show(tree);
}

function switchView() {
  view = view === picture ? outline : picture;
  for (const each of [picture, outline]) each.pane.hidden = each !== view;
  for (const id of ["zoom-in", "zoom-out"]) byID(id).disabled = view === outline;
  byID("as-outline").ariaPressed = String(view === outline);
  view.refresh();
  if (view.tree.selected?.children) view.goTo(view.tree.selected);
}

function goToCursor() {
  view.goTo(view.tree.at(byID("input").selectionStart));
  view.pane.focus();
}

// The file has the whole tree, or with folds only what the picture shows.
function save(withFolds) {
  const link = element("a");
  link.download = "tree.svg";
  link.href = URL.createObjectURL(svgFile((withFolds && picture.layout) || layOut(picture.tree, new Map())));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

byID("as-outline").addEventListener("click", switchView);
byID("zoom-in").addEventListener("click", () => picture.zoom(1.5));
byID("zoom-out").addEventListener("click", () => picture.zoom(1 / 1.5));
byID("fit").addEventListener("click", () => view.fit());
byID("unfold").addEventListener("click", () => view.showAll());
byID("to-cursor").addEventListener("click", goToCursor);
byID("save").addEventListener("click", (event) => save(event.shiftKey));
addEventListener("resize", () => picture.refresh());
