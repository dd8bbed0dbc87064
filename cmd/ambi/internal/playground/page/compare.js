// Asks whether a second grammar has the same language, and shows a sentence that tells the two apart.

import { brief, button, byID, element } from "./dom.js";
import { editors } from "./editor.js";
import { offerInput } from "./input.js";
import { setDraftAside } from "./menu.js";
import { figure } from "./picture.js";
import { pointer } from "./pointing.js";
import { showProblems } from "./problems.js";
import { errorOf, Route } from "./route.js";
import { change, changesGrammar, grammarAsRead, onChange, state } from "./state.js";
import { Tree } from "./tree.js";

const route = new Route("compare");
const sides = [{ name: "first", editor: editors.grammar }, { name: "second", editor: editors.other }];
let copied = ""; // the text that the second grammar was last given, which is no loss

function report(verdict, { comparing = false, details = [] } = {}) {
  byID("comparison").textContent = verdict;
  byID("run-compare").ariaDisabled = String(comparing);
  byID("difference").replaceChildren(...details);
  for (const { editor } of sides) editor.point([]);
}

function side({ name, editor }, { parsed, nodes, definitions, problem }, sentence) {
  const caption = `${parsed ? "in" : "not in"} the ${name} grammar`;
  if (nodes) return figure(new Tree(nodes, sentence, pointer(definitions, editor)), caption);
  return element("figure", "", element("p", "refusal", problem?.message ?? "No parse"), element("figcaption", "", caption));
}

function difference({ typed, comparison }) {
  const sentence = button("span", () => offerInput(typed), brief(typed.input, 300));
  return element("article", "",
    element("h3", "", sentence),
    element("p", "", "Choose the sentence to make it the input."),
    element("div", "readings", ...sides.map((each, i) => side(each, comparison.sides[i], typed.input))));
}

async function compare() {
  if (byID("run-compare").ariaDisabled === "true") return;
  report("Comparing…", { comparing: true });
  const other = { ...grammarAsRead(), grammar: state.other, notation: state.otherNotation, start: state.otherStart };
  const answer = await route.ask({ other, trees: Boolean(state.compareTrees) });
  if (!answer) return;
  showProblems("other", answer.problems);
  const mistake = answer.problems?.findLast(({ at, warning }) => at && !warning);
  const failure = mistake ? `The ${mistake.in === "other" ? "second" : "first"} grammar has a mistake.` : errorOf(answer);
  report(answer.verdict ?? failure, { details: answer.typed ? [difference(answer)] : [] });
}

function copyFirst() {
  if (![copied, state.grammar, ""].includes(state.other)) setDraftAside();
  copied = state.grammar;
  change({ other: state.grammar, otherNotation: state.notation, otherStart: state.start }, "typed");
}

byID("run-compare").addEventListener("click", compare);
byID("copy-first").addEventListener("click", copyFirst);
onChange((names) => {
  const second = names.some((name) => name.startsWith("other"));
  if (second) showProblems("other");
  if (!second && !changesGrammar(names) && !names.includes("compareTrees")) return;
  route.cancel();
  report("");
});
