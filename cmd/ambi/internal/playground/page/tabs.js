// The tabs on the right. One that depends on the grammar is brought up to date only while it is on show.

import { byID } from "./dom.js";
import { rove, stopAt } from "./roving.js";
import { changesGrammar, onChange } from "./state.js";

const bar = byID("tabs");
const followers = new Map(); // by panel: its route, and how to refresh it
const outdated = new Set();
let current = "parses";
let timer = 0;

export function followGrammar(panel, route, refresh) {
  followers.set(panel, { route, refresh });
}

function catchUp() {
  if (outdated.delete(current)) followers.get(current).refresh();
}

export function showTab(panel) {
  current = panel;
  for (const tab of bar.children) {
    const id = tab.getAttribute("aria-controls");
    tab.ariaSelected = String(id === panel);
    byID(id).hidden = id !== panel;
  }
  stopAt(bar, byID("tab-" + panel));
  catchUp();
}

for (const tab of bar.children) {
  for (const name of ["click", "focus"]) tab.addEventListener(name, () => showTab(tab.getAttribute("aria-controls")));
}
onChange((names) => {
  if (!changesGrammar(names)) return;
  for (const [panel, { route }] of followers) {
    route.cancel();
    outdated.add(panel);
  }
  clearTimeout(timer);
  timer = setTimeout(catchUp, 300);
});
rove(bar);
showTab(current);
