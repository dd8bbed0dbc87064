// A railroad diagram for each rule. One enters the page only when it comes near the window.

import { button, byID, element } from "./dom.js";
import { editors } from "./editor.js";
import { errorOf, Route } from "./route.js";
import { followGrammar } from "./tabs.js";

const route = new Route("diagrams");
const list = byID("railroads");
const pictures = new WeakMap(); // the markup for each place that is still empty
let sections = new Map(); // by rule
let drawnWidth = 0;

// The server has escaped the text in its pictures, and the page allows no inline script.
function fill(place) {
  if (pictures.has(place)) place.append(new DOMParser().parseFromString(pictures.get(place), "image/svg+xml").documentElement);
  pictures.delete(place);
}

const watcher = new IntersectionObserver((entries) => entries.forEach((entry) => entry.isIntersecting && fill(entry.target)), { rootMargin: "600px", scrollMargin: "600px" });

function goTo(rule) {
  sections.get(rule)?.focus({ preventScroll: true });
  sections.get(rule)?.scrollIntoView();
}

function section({ rule, svg, usedBy = [], at }) {
  const place = element("div");
  place.style.minHeight = `${svg.match(/ height="(\d+)"/)[1]}px`;
  pictures.set(place, svg);
  watcher.observe(place);
  const name = at ? button("link", () => editors.grammar.select(at), rule) : rule;
  const users = usedBy.flatMap((user, i) => [i ? ", " : "used by ", button("link", () => goTo(user), user)]);
  const made = element("section", "", element("h3", "", name), place, element("div", "note", ...users));
  made.tabIndex = -1;
  made.addEventListener("focusin", () => fill(place));
  return made;
}

async function refresh() {
  byID("diagrams").ariaBusy = "true";
  drawnWidth = list.clientWidth;
  const answer = await route.ask({ width: drawnWidth });
  if (!answer) return;
  byID("diagrams-error").textContent = errorOf(answer);
  list.classList.toggle("stale", !answer.diagrams);
  if (answer.diagrams) {
    watcher.disconnect();
    sections = new Map(answer.diagrams.map((diagram) => [diagram.rule, section(diagram)]));
    list.replaceChildren(...sections.values());
  }
  byID("diagrams").ariaBusy = "false";
}

list.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-rule]");
  if (!link) return;
  event.preventDefault(); // the address is for the state
  goTo(link.dataset.rule);
});
byID("rule").addEventListener("change", ({ target }) => {
  const [typed, rules] = [target.value.trim(), [...sections.keys()]];
  goTo(sections.has(typed) ? typed : rules.find((rule) => rule.toLowerCase().includes(typed.toLowerCase())));
});
new ResizeObserver(() => drawnWidth && list.clientWidth && Math.abs(list.clientWidth - drawnWidth) > 60 && refresh()).observe(list);
followGrammar("diagrams", route, refresh);
