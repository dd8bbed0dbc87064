// Sentences of the grammar, to be taken as the input.

import { brief, button, byID } from "./dom.js";
import { offerInput } from "./input.js";
import { rove, stopAt } from "./roving.js";
import { errorOf, Route } from "./route.js";
import { followGrammar, showTab } from "./tabs.js";

const route = new Route("sentences");
const lists = ["shortest", "random"];
let seed = 0;

function take(sentence) {
  offerInput(sentence);
  showTab("parses");
  byID("tab-parses").focus();
}

async function refresh() {
  byID("sentences").ariaBusy = "true";
  const answer = await route.ask({ seed, size: Math.min(Math.round(byID("length").value), 2000) || 0 });
  if (!answer) return;
  byID("sentences-error").textContent = errorOf(answer);
  for (const name of lists) {
    byID(name).replaceChildren(...(answer[name] ?? []).map((sentence) => button("", () => take(sentence), brief(sentence.input, 300))));
    stopAt(byID(name));
  }
  byID("sentences").ariaBusy = "false";
}

for (const name of lists) rove(byID(name));
byID("length").addEventListener("change", refresh);
byID("others").addEventListener("click", () => {
  seed++;
  refresh();
});
followGrammar("sentences", route, refresh);
