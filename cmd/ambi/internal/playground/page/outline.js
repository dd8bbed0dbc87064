// A tree as an indented list, with the keys of any tree view. Only the rows in sight are in the page.

import { brief, clamp, element } from "./dom.js";
import { descendants } from "./tree.js";

const rowHeight = 22; // as in trees.css
const indent = 14;

export class Outline {
  #list = element("div");
  #folded = new Set();
  #rows = []; // the nodes that no fold hides
  tree = null;

  constructor(pane) {
    this.pane = pane;
    pane.append(this.#list);
    pane.addEventListener("scroll", () => this.#draw());
    pane.addEventListener("keydown", (event) => this.#press(event));
    pane.addEventListener("pointermove", (event) => this.tree.point(this.#nodeAt(event) ?? this.tree.selected));
    pane.addEventListener("pointerleave", () => this.tree.point(this.tree.selected));
    pane.addEventListener("click", (event) => this.#click(event));
    new ResizeObserver(() => this.#draw()).observe(pane);
  }

  show(tree) {
    this.tree = tree;
    this.pane.scrollTop = 0;
    this.showAll();
  }

  showAll() {
    this.#folded.clear();
    this.refresh();
  }

  // Leaves the root and its children.
  fit() {
    this.#folded = new Set(this.tree.nodes.filter((node) => node.parent && node.children.length > 0));
    this.refresh();
  }

  refresh() {
    this.#rows = this.tree ? descendants(this.tree.root, (node) => (this.#folded.has(node) ? [] : node.children)) : [];
    this.#list.style.height = `${this.#rows.length * rowHeight}px`;
    this.#draw();
  }

  goTo(node) {
    for (let above = node.parent; above; above = above.parent) this.#folded.delete(above);
    this.tree.select(node);
    this.refresh();
    const top = this.#rows.indexOf(node) * rowHeight;
    this.pane.scrollTop = clamp(this.pane.scrollTop, top + rowHeight - this.pane.clientHeight, top);
    this.#draw();
  }

  #draw() {
    const first = Math.floor(this.pane.scrollTop / rowHeight);
    const nodes = this.#rows.slice(first, first + Math.ceil(this.pane.clientHeight / rowHeight) + 1);
    // Far down a deep tree, the levels that all rows in sight share are left out.
    const depths = nodes.map(({ depth }) => depth);
    const shared = clamp(Math.max(...depths) - Math.floor(this.pane.clientWidth / 2 / indent), 0, Math.min(...depths));
    this.#list.style.paddingTop = `${first * rowHeight}px`;
    this.#list.replaceChildren(...nodes.map((node) => this.#row(node, node.depth - shared)));
    if (nodes.includes(this.tree?.selected)) this.pane.setAttribute("aria-activedescendant", "outline-selected");
    else this.pane.removeAttribute("aria-activedescendant");
  }

  #row(node, level) {
    const inner = node.children.length > 0;
    const row = element("div", "", element("span", "twist"), element("span", inner ? "rule" : "leaf", node.label));
    if (inner) row.append(element("span", "rest", brief(this.tree.text.slice(node.start, node.end), 40)));
    Object.assign(row, {
      role: "treeitem",
      ariaLevel: node.depth + 1,
      ariaPosInSet: node.rank + 1,
      ariaSetSize: node.parent?.children.length ?? 1,
      ariaExpanded: inner ? !this.#folded.has(node) : null,
      ariaSelected: node === this.tree.selected,
    });
    if (node === this.tree.selected) row.id = "outline-selected";
    row.style.paddingLeft = `${level * indent}px`;
    return row;
  }

  #nodeAt({ clientY }) {
    return this.#rows[Math.floor((clientY - this.#list.getBoundingClientRect().top) / rowHeight)];
  }

  #toggle(node) {
    if (!this.#folded.delete(node) && node.children.length > 0) this.#folded.add(node);
    return node;
  }

  #click(event) {
    const node = event.target !== this.pane && this.#nodeAt(event);
    if (node) this.goTo(event.target.className === "twist" || node === this.tree.selected ? this.#toggle(node) : node);
  }

  #press(event) {
    const at = this.#rows.indexOf(this.tree.selected);
    const node = this.#rows[Math.max(at, 0)];
    const row = (i) => this.#rows[clamp(i, 0, this.#rows.length - 1)];
    const page = Math.floor(this.pane.clientHeight / rowHeight);
    const open = node.children.length > 0 && !this.#folded.has(node);
    const move = {
      ArrowDown: () => row(at + 1),
      ArrowUp: () => row(at - 1),
      PageDown: () => row(at + page),
      PageUp: () => row(at - page),
      Home: () => row(0),
      End: () => row(Infinity),
      ArrowLeft: () => (open ? this.#toggle(node) : node.parent ?? node),
      ArrowRight: () => (open ? node.children[0] : this.#toggle(node)),
      Enter: () => this.#toggle(node),
      " ": () => this.#toggle(node),
    }[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.goTo(move());
  }
}
