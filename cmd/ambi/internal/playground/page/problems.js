// Lists errors and warnings under their editor. Each leads to its place, and so does a line that it cites.

import { button, byID, element } from "./dom.js";
import { editors } from "./editor.js";
import { change } from "./state.js";

// Returns text with a link for each "line 12" that is not in quotes.
function withLinks(text, editor) {
  return text.split(/("(?:[^"\\]|\\.)*"|\bline \d+)/).map((part, i) =>
    i % 2 && part.startsWith("line") ? button("link", () => editor.selectLine(Number(part.slice(5))), part) : part);
}

function useCRLF() {
  change({ inputAs: "crlf" }, "typed");
  editors.input.area.focus();
}

export function describe({ message, advice, at, warning, needsCRLF }, editor) {
  const item = element("li", warning ? "warning" : "error");
  const place = at && editor ? message.match(/^\d+:\d+/)?.[0] ?? "" : "";
  if (place) {
    item.append(element("button", "link", place));
    item.classList.add("placed");
    item.addEventListener("click", ({ target }) => {
      const clicked = target === item ? getSelection().toString() === "" : target === item.firstChild;
      if (clicked) editor.select(at);
    });
  }
  const rest = message.slice(place.length) + (advice ? `; ${advice}` : "");
  item.append(...(editor ? withLinks(rest, editor) : [rest]));
  if (needsCRLF) item.append(" ", button("", useCRLF, "End lines with CRLF"));
  return item;
}

// Shows the problems that are in an editor, and marks them along with more spans.
export function showProblems(name, all = [], more = []) {
  const problems = all.filter((problem) => problem.in === name);
  byID(name + "-problems").replaceChildren(...problems.map((problem) => describe(problem, editors[name])));
  byID(name).ariaInvalid = String(problems.some((problem) => !problem.warning));
  const spans = problems.filter(({ at }) => at).map(({ at, warning }) => ({ ...at, kind: warning ? "warning" : "error" }));
  editors[name].mark([...spans, ...more]);
}
