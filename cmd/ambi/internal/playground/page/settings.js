// Shows what the server has made of the grammar, and which settings are in force.

import { byID } from "./dom.js";
import { onChange, state } from "./state.js";

export function showDetected({ notation, start, rules = [] }) {
  byID("notation").options[0].text = state.notation ? "any notation" : `${notation} (detected)`;
  byID("start").placeholder = start;
  byID("rules").replaceChildren(...rules.map((name) => new Option(name)));
}

onChange(() => {
  const set = [...byID("settings").querySelectorAll("input, select")].filter(({ id }) => state[id]);
  byID("show-settings").textContent = set.length > 0 ? `Settings (${set.length})` : "Settings";
});

byID("show-settings").addEventListener("click", ({ target }) => {
  byID("settings").hidden = !byID("settings").hidden;
  target.ariaExpanded = String(!byID("settings").hidden);
});
