// A textarea with line numbers and marks. They are drawn behind it, for the lines in sight only.

import { byID, element } from "./dom.js";
import { onChange } from "./state.js";

const lineHeight = 21; // as in editor.css

class Editor {
  #numbers = element("div");
  #layers = { marks: element("div"), pointed: element("div") };
  #spans = { marks: [], pointed: [] };
  #starts = [0]; // of the lines
  text = "";

  constructor(area) {
    this.area = area;
    for (const [name, layer] of Object.entries(this.#layers)) layer.id = `${area.id}-${name}`;
    const behind = [element("div", "gutter", this.#numbers), element("div", "behind", ...Object.values(this.#layers))];
    for (const part of behind) part.ariaHidden = "true";
    area.before(...behind);
    area.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(area);
    onChange((names) => names.includes(area.id) && this.#edited());
  }

  #edited() {
    this.text = this.area.value;
    this.#starts = [0, ...Array.from(this.text.matchAll(/\n/g), (found) => found.index + 1)];
    this.#spans = { marks: [], pointed: [] };
    this.area.parentNode.style.setProperty("--digits", Math.max(String(this.#starts.length).length, 2));
    this.#draw();
  }

  // Each span has a start, an end, and maybe a kind.
  mark(spans, layer = "marks") {
    this.#spans[layer] = spans.toSorted((a, b) => a.start - b.start);
    this.#draw();
  }

  // Marks spans for as long as something points at them, and shows the last.
  point(spans) {
    if (spans.length > 0) this.#reveal(spans.at(-1).start);
    this.mark(spans, "pointed");
  }

  select({ start, end }) {
    this.area.setSelectionRange(start, end);
    this.area.focus({ preventScroll: true });
    this.area.scrollIntoView({ block: "nearest" });
    this.#reveal(start);
  }

  selectLine(number) {
    const line = Math.min(Math.max(number, 1), this.#starts.length) - 1;
    this.select({ start: this.#starts[line], end: this.#endOf(line) });
  }

  #endOf(line) {
    return (this.#starts[line + 1] ?? this.text.length + 1) - 1;
  }

  #lineAt(offset) {
    return this.#starts.findLastIndex((start) => start <= offset);
  }

  #reveal(offset) {
    const { area } = this;
    const line = this.#lineAt(offset);
    const ruler = element("div", "ruler", this.text.slice(this.#starts[line], offset));
    this.#layers.marks.after(ruler);
    const [x, y] = [ruler.offsetWidth, line * lineHeight];
    ruler.remove();
    if (y < area.scrollTop || y + 2 * lineHeight > area.scrollTop + area.clientHeight) area.scrollTop = y - area.clientHeight / 3;
    if (x < area.scrollLeft || x + 60 > area.scrollLeft + area.clientWidth) area.scrollLeft = x + 60 < area.clientWidth ? 0 : x - area.clientWidth / 3;
  }

  #draw() {
    const { scrollLeft, scrollTop, clientHeight } = this.area;
    const last = Math.min(Math.ceil((scrollTop + clientHeight) / lineHeight), this.#starts.length - 1);
    const first = Math.min(Math.max(Math.floor(scrollTop / lineHeight) - 1, 0), last);
    const top = first * lineHeight - scrollTop;
    const kinds = new Map(this.#spans.marks.map(({ start, kind }) => [this.#lineAt(start), kind]));
    this.#numbers.replaceChildren(...Array.from({ length: last - first + 1 }, (_, i) => element("div", kinds.get(first + i), first + i + 1)));
    this.#numbers.style.translate = `0 ${top}px`;
    for (const [name, layer] of Object.entries(this.#layers)) {
      layer.replaceChildren(...marked(this.text, this.#starts[first], this.#endOf(last), this.#spans[name]));
      layer.style.translate = `${-scrollLeft}px ${top}px`;
    }
  }
}

// Returns the text from done to limit, with a mark around each span.
function marked(text, done, limit, spans) {
  const pieces = [];
  for (const { start, end, kind } of spans) {
    const from = Math.max(start, done);
    if (end < from || from > limit || (end === from && start < end)) continue;
    const inside = text.slice(from, Math.min(end, limit)).replace(/^\n$/, "");
    pieces.push(text.slice(done, from), element("mark", kind, ...(inside ? [inside] : [])));
    done = from + inside.length;
  }
  return pieces;
}

export const editors = Object.fromEntries([...document.querySelectorAll(".editor textarea")].map(({ id }) => [id, new Editor(byID(id))]));
