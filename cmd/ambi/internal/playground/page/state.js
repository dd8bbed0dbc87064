// The state of the page: a string for each field. A link, a draft and a request are all made of it.

import { byID } from "./dom.js";

const reading = ["grammar", "notation", "start", "skip", "words", "tokens", "tokenRules", "comments", "ignoreCase", "ignorePrecedence"];
const fields = [...reading, "input", "inputAs", "order", "other", "otherNotation", "otherStart", "compareTrees"];
const listeners = [];

export const state = { index: "0" }; // and the fields; the index is that of the parse on show

function valueOf(field) {
  if (field.type === "checkbox") return field.checked ? "true" : "";
  return field.value;
}

function assign(field, value) {
  if (valueOf(field) === value) return;
  if (field.type === "checkbox") field.checked = value === "true";
  else field.value = value;
  if (field.selectedIndex < 0) field.selectedIndex = 0;
  field.scrollTo(0, 0);
}

// A listener is told which fields have changed, and why: "typed", "offered" or "opened".
export const onChange = (listener) => listeners.push(listener);

export const changesGrammar = (names) => names.some((name) => reading.includes(name));

function announce(names, why, index = "0") {
  for (const name of names) state[name] = valueOf(byID(name));
  state.index = index;
  for (const listener of listeners) listener(names, why);
}

export function change(values, why) {
  for (const [name, value] of Object.entries(values)) assign(byID(name), value);
  announce(Object.keys(values), why);
}

export function open(saved) {
  for (const name of fields) assign(byID(name), [saved[name] ?? ""].flat().join(", "));
  announce(fields, "opened", saved.index);
}

export const toLink = () => "#" + new URLSearchParams(Object.entries(state).filter(([name, value]) => value || name === "grammar"));

export function fromLink() {
  const saved = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return "grammar" in saved ? saved : null;
}

const list = (text) => text.split(",").map((item) => item.trim()).filter(Boolean);

// Returns the grammar and its settings, as the server takes them.
export function grammarAsRead() {
  const { grammar, notation, start, skip, words } = state;
  return {
    grammar, notation, start, skip,
    words: words ? words === "true" : null,
    tokens: Boolean(state.tokens),
    tokenRules: list(state.tokenRules),
    comments: list(state.comments),
    ignoreCase: Boolean(state.ignoreCase),
    ignorePrecedence: Boolean(state.ignorePrecedence),
  };
}

for (const name of fields) byID(name).addEventListener("input", () => announce([name], name === "order" ? "offered" : "typed"));
