// The scale of a picture, and the part of it that its pane shows. The pane's own scrolling does the panning.

import { clamp, shape } from "./dom.js";
import { legible } from "./drawing.js";
import { pitch } from "./layout.js";

const largest = 3;

export class Viewport {
  svg = shape("svg", { "aria-hidden": "true" });
  zoom = 0; // which is as far out as there is: the whole tree
  #size = { width: 1, height: 1 };

  constructor(pane) {
    this.pane = pane;
  }

  room() {
    return { width: this.pane.offsetWidth - 4, height: parseFloat(getComputedStyle(this.pane).maxHeight) - 4 };
  }

  // Neither axis shrinks further than it must, or a wide tree would be a flat line.
  scales() {
    const room = this.room();
    const [x, y] = [Math.min(room.width / this.#size.width, 1), Math.min(room.height / this.#size.height, 1)];
    const zoom = Math.max(this.zoom, Math.min(x, y));
    return { zoom, whole: Math.min(x, y), x: Math.max(x, zoom), y: Math.max(y, zoom), font: Math.max(zoom, legible) };
  }

  resize(size = this.#size) {
    this.#size = size;
    const { x, y } = this.scales();
    this.svg.setAttribute("width", Math.floor(size.width * x));
    this.svg.setAttribute("height", Math.floor(size.height * y));
  }

  // Returns the scales, and what is in sight or nearly so.
  view() {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.pane;
    const near = 200;
    return { ...this.scales(), left: scrollLeft - near, top: scrollTop - near, right: scrollLeft + clientWidth + near, bottom: scrollTop + clientHeight + near };
  }

  toWindow({ x, y }) {
    const [{ left, top }, scales] = [this.svg.getBoundingClientRect(), this.scales()];
    return { clientX: left + x * scales.x, clientY: top + y * scales.y };
  }

  toLayout({ clientX, clientY }) {
    const [{ left, top }, scales] = [this.svg.getBoundingClientRect(), this.scales()];
    return { x: (clientX - left) / scales.x, y: (clientY - top) / scales.y };
  }

  middle() {
    const { left, top } = this.pane.getBoundingClientRect();
    return { clientX: left + this.pane.clientWidth / 2, clientY: top + this.pane.clientHeight / 2 };
  }

  // Scrolls a point of the layout to a point of the window.
  put(point, { clientX, clientY }) {
    const now = this.toWindow(point);
    this.pane.scrollBy(now.clientX - clientX, now.clientY - clientY);
  }

  zoomBy(factor, around) {
    const [point, { zoom, whole }] = [this.toLayout(around), this.scales()];
    this.zoom = zoom * factor <= whole * 1.001 ? 0 : Math.min(zoom * factor, largest);
    this.resize();
    this.put(point, around);
  }

  // Scrolls as little as will show a box.
  reveal(box) {
    const [now, middle, { font }] = [this.toWindow(box), this.middle(), this.scales()];
    const x = Math.max(this.pane.clientWidth / 2 - (box.width * font) / 2 - 30, 0);
    const y = Math.max(this.pane.clientHeight / 2 - 1.5 * pitch * font, 0);
    this.put(box, { clientX: clamp(now.clientX, middle.clientX - x, middle.clientX + x), clientY: clamp(now.clientY, middle.clientY - y, middle.clientY + y) });
  }
}
