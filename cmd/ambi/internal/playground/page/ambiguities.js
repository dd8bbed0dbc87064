// The ambiguous spans of the input, each with its readings side by side.

import { brief, button, byID, element } from "./dom.js";
import { editors } from "./editor.js";
import { figure } from "./picture.js";

function explanation({ start, end, rule, cause, advice, readings }, treeOf) {
  const figures = readings.map(({ line, alternative, nodes, share }) =>
    figure(treeOf(nodes), button("link", () => editors.grammar.selectLine(line), `line ${line}`), `: ${alternative}`, share ? ` (${share} likely)` : ""));
  const span = button("span", () => editors.input.select({ start, end }), brief(editors.input.text.slice(start, end), 60));
  return element("article", "",
    element("h3", "", span, ` is ambiguous as ${rule}`, cause && `: ${cause}`),
    element("p", "", advice),
    element("div", "readings", ...figures));
}

export function showAmbiguities({ ambiguities = [], moreAmbiguities }, treeOf) {
  byID("ambiguities").replaceChildren(...ambiguities.map((each) => explanation(each, treeOf)));
  if (moreAmbiguities) byID("ambiguities").append(element("p", "note", `And ${moreAmbiguities} more, which ambi explain lists.`));
}
