// A tree as a picture that can be folded, zoomed, and walked with the keys.

import { element } from "./dom.js";
import { draw, legible } from "./drawing.js";
import { foldToFit, unfold, unfoldAll, unfoldTo } from "./folding.js";
import { addGestures } from "./gestures.js";
import { layOut, pitch } from "./layout.js";
import { Viewport } from "./viewport.js";

export class Picture {
  #viewport;
  #speech = element("span", "spoken");
  #shown = new Map();
  #cursor = null; // the selected box
  #hovered = null;
  #untouched = true; // so that it is fitted again when the pane changes
  tree = null;
  layout = null;

  constructor(pane) {
    this.pane = pane;
    this.#viewport = new Viewport(pane);
    this.#speech.role = "status";
    Object.assign(pane, { tabIndex: 0, role: "application", ariaRoleDescription: "tree" });
    addGestures(pane, (factor, around) => this.zoom(factor, around), (event) => this.#click(event));
    pane.addEventListener("scroll", () => this.#draw());
    pane.addEventListener("keydown", (event) => this.#press(event));
    pane.addEventListener("pointermove", (event) => event.buttons || this.#hover(this.#boxAt(event)));
    pane.addEventListener("pointerleave", () => this.#hover(null));
    let width = 0;
    new ResizeObserver(() => {
      if (pane.offsetWidth !== width) requestAnimationFrame(() => this.refresh());
      width = pane.offsetWidth;
    }).observe(pane);
  }

  show(tree) {
    Object.assign(this, { tree, layout: null });
    this.#cursor = this.#hovered = null;
    this.pane.replaceChildren(...(tree ? [this.#viewport.svg, this.#speech] : []));
    this.fit();
  }

  get #inSight() {
    return this.tree && this.pane.offsetWidth > 0;
  }

  refresh() {
    if (this.#untouched) this.fit();
    else if (this.#inSight) this.#update();
  }

  // Folds as much as it takes for the tree to fit the pane, with labels that can be read.
  fit() {
    this.#untouched = true;
    if (!this.#inSight) return;
    const { width, height } = this.#viewport.room();
    this.#shown = foldToFit(this.tree, width / legible, height / legible);
    this.#viewport.zoom = 0;
    this.#update();
  }

  showAll() {
    this.#untouched = false;
    this.#shown = new Map();
    this.#viewport.zoom = 0;
    this.#update();
  }

  zoom(factor, around = this.#cursor ? this.#viewport.toWindow(this.#cursor) : this.#viewport.middle()) {
    this.#untouched = false;
    this.#viewport.zoomBy(factor, around);
    this.#draw();
  }

  goTo(node) {
    this.#untouched = false;
    if (!this.layout) this.fit();
    unfoldTo(this.#shown, node);
    this.tree.selected = node;
    this.#viewport.zoom = Math.max(this.#viewport.zoom, legible);
    this.#update();
    this.#viewport.put(this.#cursor, this.#viewport.middle());
    this.#select(this.#cursor);
  }

  #update() {
    this.layout = layOut(this.tree, this.#shown);
    this.#cursor = this.layout.boxes.find((box) => box.node === this.tree.selected) ?? null;
    this.#viewport.resize(this.layout);
    this.#draw();
  }

  #draw() {
    if (this.layout && this.#inSight) this.#viewport.svg.replaceChildren(draw(this.layout, this.#viewport.view(), this.#cursor));
  }

  // Returns the nearest box in the row under the pointer, if that is near enough.
  #boxAt(event) {
    if (!this.layout) return null;
    const [{ x, y }, scales] = [this.#viewport.toLayout(event), this.#viewport.scales()];
    const distance = (box) => Math.abs(box.x - x) * scales.x;
    const near = this.layout.boxes.filter((box) => box.depth === Math.floor(y / pitch) && distance(box) <= (box.width * scales.font) / 2);
    return near.reduce((best, box) => (best && distance(best) <= distance(box) ? best : box), null);
  }

  #hover(box) {
    if (box === this.#hovered) return;
    this.#hovered = box;
    this.pane.classList.toggle("over", Boolean(box));
    this.tree.point(box?.node ?? this.tree.selected);
  }

  #select(box) {
    this.#cursor = box;
    this.tree.select(box?.node ?? null);
    this.#speech.textContent = box ? `${box.label}, level ${box.depth + 1}${box.rest ? ", folded" : ""}` : "";
    if (box) this.#viewport.reveal(box);
    this.#draw();
  }

  // A finger cannot hover, so its first tap on a node only points.
  #click(event) {
    const box = this.#boxAt(event);
    if (box && (event.pointerType !== "touch" || box === this.#cursor || box.rest)) this.#toggle(box, event.shiftKey);
    else if (this.tree) this.#select(box);
  }

  // Folds or unfolds a box, which stays where it is.
  #toggle(box, deeply) {
    const owner = box.rest ? box.parent : box;
    const { node } = owner;
    const place = this.#viewport.toWindow(owner);
    if (deeply) unfoldAll(this.#shown, node);
    else if (box.rest || this.#shown.get(node) === 0) unfold(this.#shown, node);
    else this.#shown.set(node, 0);
    this.#untouched = false;
    this.#viewport.zoom ||= Math.min(this.#viewport.scales().zoom, legible);
    this.tree.selected = node;
    this.#update();
    this.#viewport.put(this.#cursor, place);
    this.#select(this.#cursor);
  }

  #press(event) {
    if (!this.layout || event.ctrlKey || event.metaKey || event.altKey) return;
    const action = this.#actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  }

  #actionFor({ key, shiftKey }) {
    const box = this.#cursor;
    const pan = { ArrowLeft: [-80, 0], ArrowRight: [80, 0], ArrowUp: [0, -80], ArrowDown: [0, 80] }[key];
    if (pan && shiftKey) return () => this.pane.scrollBy(...pan);
    const beside = (step) => {
      const row = this.layout.boxes.filter(({ depth }) => depth === box.depth);
      this.#select(row[row.indexOf(box) + step] ?? box);
    };
    return {
      "+": () => this.zoom(1.5),
      "=": () => this.zoom(1.5),
      "-": () => this.zoom(1 / 1.5),
      0: () => this.fit(),
      Home: () => this.#select(this.layout.boxes[0]),
      ArrowDown: () => this.#select(box ? box.children[0] ?? box : this.layout.boxes[0]),
      ...(box && {
        ArrowUp: () => this.#select(box.parent ?? box),
        ArrowLeft: () => beside(-1),
        ArrowRight: () => beside(1),
        Enter: () => this.#toggle(box),
        " ": () => this.#toggle(box),
        "*": () => this.#toggle(box, true),
        Escape: () => this.#select(null),
      }),
    }[key];
  }
}

// Returns a picture of a tree with a caption.
export function figure(tree, ...caption) {
  const pane = element("div", "picture");
  const made = element("figure", "", pane, element("figcaption", "", ...caption));
  pane.ariaLabel = made.textContent;
  const picture = new Picture(pane);
  picture.show(tree);
  queueMicrotask(() => picture.refresh()); // once it is in the page and has a width, but before it is painted
  return made;
}
