// The menu of examples and drafts, and the address. The first key typed in an example makes it a draft.

import { brief, byID } from "./dom.js";
import { allDrafts, allStored, findDraft, openBeforeReload, rememberOpen, removeDraft, saveDraft } from "./drafts.js";
import { earlierInputs, setEarlierInputs } from "./input.js";
import { fromLink, onChange, open, state, toLink } from "./state.js";

const menu = byID("samples");
let samples = [];
let draft = null; // that is open
let example = ""; // the name of the one that is open

function title({ time, state }) {
  const line = state.grammar.match(/^[ \t]*[<\p{L}][^\n,.]{0,60}(=|->|→|:).*/mu)?.[0] ?? state.grammar; // its first rule, as a guess
  const when = new Date(time).toLocaleString(undefined, { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" });
  return `${brief(line.trim().replace(/\s+/g, " "), 24)} · ${when}`;
}

function showMenu() {
  const drafts = allDrafts();
  byID("drafts").replaceChildren(...drafts.map((each) => new Option(title(each), each.id)));
  byID("drafts").hidden = drafts.length === 0;
  menu.value = draft?.id ?? example;
  byID("resume").hidden = Boolean(draft) || drafts.length === 0;
  byID("discard").hidden = !draft;
}

export function updateAddress() {
  rememberOpen(draft?.id);
  history.replaceState({ draft: draft?.id, example }, "", toLink());
}

// A place is a draft's id or an example's name. With neither, it is what the link has.
function visit(place, link) {
  const sample = samples.find(({ name, grammar }) => name === place?.example && (!link || link.grammar === grammar));
  draft = findDraft(place?.draft) ?? null;
  example = sample?.name ?? (draft || link ? "" : samples[0].name);
  const { typed, ...rest } = sample ?? samples[0];
  setEarlierInputs(draft?.earlier ?? []);
  open(draft ? { ...draft.state, index: link?.index } : link ?? { ...rest, ...typed });
  showMenu();
}

function choose(place) {
  history.pushState(null, "");
  visit(place, null);
  updateAddress();
}

function keep() {
  const previous = draft;
  draft = saveDraft(previous, state, earlierInputs());
  example = "";
  byID("unsaved").hidden = allStored();
  if (draft.id === previous?.id) {
    if (menu.value === draft.id) menu.selectedOptions[0].text = title(draft);
    return;
  }
  showMenu();
  updateAddress();
}

// What is typed next goes into a new draft.
export function setDraftAside() {
  draft = null;
}

function discard() {
  if (!confirm("Delete this draft for good?")) return;
  removeDraft(draft);
  byID("unsaved").hidden = allStored();
  visit({ draft: allDrafts()[0]?.id }, null);
  updateAddress();
  menu.focus();
}

function resume() {
  choose({ draft: allDrafts()[0]?.id });
  menu.focus();
}

export function startMenu(listed) {
  samples = listed;
  byID("examples").append(...samples.map(({ name }) => new Option(name)));
  visit(history.state ?? { draft: openBeforeReload() }, fromLink());
}

onChange((_, why) => (why === "typed" || (why === "offered" && draft)) && keep());
menu.addEventListener("change", () => choose({ draft: menu.value, example: menu.value }));
byID("resume").addEventListener("click", resume);
byID("discard").addEventListener("click", discard);
addEventListener("popstate", () => visit(history.state, fromLink()));
addEventListener("storage", showMenu);
