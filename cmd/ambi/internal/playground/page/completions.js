// Lists what may come at the input's cursor. Ctrl+Space goes to the list, and Escape comes back.

import { button, byID, element } from "./dom.js";
import { rove, stopAt } from "./roving.js";
import { Route } from "./route.js";
import { change, changesGrammar, onChange, state } from "./state.js";

const route = new Route("complete");
const [area, list] = [byID("input"), byID("completions")];
const headings = { complete: "Complete. Next:", unfinished: "Next:", wrong: "Nothing can follow the mistake before the cursor." };
let asked = null; // the prefix that the list is for, or will be
let timer = 0;

const beforeCursor = () => area.value.slice(0, area.selectionStart);

function accept(prefix, { start, insert }) {
  area.focus();
  if (prefix !== beforeCursor()) return;
  area.setSelectionRange(start, prefix.length);
  document.execCommand("insertText", false, insert.input); // which, unlike setRangeText, can be undone
  if (insert.inputAs !== state.inputAs) change({ inputAs: insert.inputAs }, "typed");
}

function choice(prefix, suggestion) {
  const { label, rule, insert } = suggestion;
  const made = insert ? button("", () => accept(prefix, suggestion), label) : element("i", "", label);
  if (rule) made.title = `in ${rule}`;
  return made;
}

async function complete() {
  clearTimeout(timer);
  const prefix = (asked = beforeCursor());
  const answer = await route.ask({ input: prefix });
  if (!answer) return;
  const { status, next = [], more } = answer.completion ?? {};
  const heading = status === "complete" && next.length === 0 ? "Complete." : headings[status] ?? "";
  const focused = list.contains(document.activeElement);
  list.replaceChildren(element("span", "", heading), ...next.map((each) => choice(prefix, each)), more ? `and ${more} more` : "");
  list.scrollTop = 0;
  list.ariaBusy = "false";
  stopAt(list);
  if (focused) (list.querySelector("button") ?? area).focus();
}

function completeSoon() {
  route.cancel();
  asked = beforeCursor();
  list.ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(complete, 150);
}

onChange((names) => (changesGrammar(names) || names.includes("input") || names.includes("inputAs")) && completeSoon());
for (const name of ["selectionchange", "keyup", "pointerup"]) area.addEventListener(name, () => asked !== beforeCursor() && completeSoon());
area.addEventListener("keydown", async (event) => {
  if (event.key !== " " || !event.ctrlKey) return;
  event.preventDefault();
  if (list.ariaBusy === "true" || asked !== beforeCursor()) await complete();
  if (list.ariaBusy === "false" && document.activeElement === area) list.querySelector("button")?.focus();
});
list.addEventListener("keydown", (event) => event.key === "Escape" && area.focus());
rove(list);
