// Parses the input after each change, and shows the count and one parse at a time.

import { showAmbiguities } from "./ambiguities.js";
import { byID } from "./dom.js";
import { editors } from "./editor.js";
import { updateAddress } from "./menu.js";
import { pointer } from "./pointing.js";
import { showProblems } from "./problems.js";
import { Route } from "./route.js";
import { showDetected } from "./settings.js";
import { onChange, state } from "./state.js";
import { Tree } from "./tree.js";
import { showTree } from "./treepane.js";

const route = new Route("parse");
let timer = 0;

function counted(count) {
  if (count === "infinite") return "Infinitely many parses";
  if (count === "0") return "No parse";
  return count === "1" ? "1 parse" : `${count.length > 60 ? `${count.slice(0, 20)}… (${count.length} digits)` : count} parses`;
}

function show(answer) {
  showProblems("grammar", answer.problems);
  showProblems("input", answer.problems, answer.ambiguities);
  if (answer.notation) showDetected(answer);
  // While the grammar is half typed, the last trees stay, dimmed.
  byID("parses").classList.toggle("stale", !answer.count);
  if (!answer.count) return;
  byID("parses").classList.toggle("ambiguous", Boolean(answer.ambiguities));
  byID("count").textContent = counted(answer.count);
  byID("stepper").hidden = answer.count === "0" || answer.count === "1";
  byID("costs").hidden = !answer.cost;
  byID("cost").textContent = `This parse costs ${answer.cost}` + (answer.share ? `, and is ${answer.share} likely` : "");
  byID("index").value = answer.index ?? "";
  byID("previous").ariaDisabled = String(answer.index === "0");
  byID("next").ariaDisabled = String(Boolean(answer.last));
  const point = pointer(answer.definitions, editors.grammar, editors.input);
  const treeOf = (nodes) => (nodes ? new Tree(nodes, state.input, point) : null);
  showAmbiguities(answer, treeOf);
  showTree(treeOf(answer.nodes));
}

function parseAfter(delay) {
  route.cancel();
  byID("right").ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(async () => {
    const answer = await route.ask({ input: state.input, index: state.index, order: state.order });
    if (!answer) return;
    state.index = answer.index ?? state.index;
    show(answer);
    updateAddress();
    byID("right").ariaBusy = "false";
  }, delay);
}

function goTo(index) {
  state.index = index;
  parseAfter(0);
}

function step(button, by) {
  if (byID(button).ariaDisabled === "true" || byID("stepper").hidden) return;
  goTo(String(BigInt(/^\d+$/.test(state.index) ? state.index : 0) + by));
}

onChange((_, why) => parseAfter(why === "typed" ? 120 : 0));
byID("previous").addEventListener("click", () => step("previous", -1n));
byID("next").addEventListener("click", () => step("next", 1n));
byID("index").addEventListener("change", (event) => goTo(event.target.value.trim()));
byID("tree").addEventListener("keydown", (event) => {
  if (event.defaultPrevented || event.altKey || event.metaKey) return; // as when a node is selected
  if (event.key === "ArrowLeft") step("previous", -1n);
  if (event.key === "ArrowRight") step("next", 1n);
});
