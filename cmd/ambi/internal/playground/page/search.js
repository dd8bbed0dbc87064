// Looks for an ambiguous input.

import { byID } from "./dom.js";
import { offerInput } from "./input.js";
import { errorOf, Route } from "./route.js";
import { changesGrammar, onChange } from "./state.js";
import { showTab } from "./tabs.js";

const route = new Route("search");

function report(verdict, searching = false) {
  byID("verdict").textContent = verdict;
  byID("search").ariaDisabled = String(searching);
}

async function search() {
  if (byID("search").ariaDisabled === "true") return;
  report("Searching…", true);
  const answer = await route.ask({});
  if (!answer) return;
  if (answer.typed) {
    offerInput(answer.typed);
    showTab("parses");
  }
  report(answer.verdict ?? errorOf(answer));
}

byID("search").addEventListener("click", search);
onChange((names) => {
  if (changesGrammar(names)) route.cancel();
  if (changesGrammar(names) || byID("search").ariaDisabled !== "true") report("");
});
