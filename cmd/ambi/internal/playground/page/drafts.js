// Keeps what the user has typed in the browser's storage, a key for each draft. Only the user removes one.

const prefix = "ambi.draft.";
const unstored = new Map(); // the drafts that the storage has refused, as JSON by key

function stored() {
  try {
    return Object.entries(localStorage).filter(([key]) => key.startsWith(prefix));
  } catch {
    return []; // the browser allows no storage
  }
}

function parsed([key, json]) {
  try {
    const draft = { ...JSON.parse(json), id: key.slice(prefix.length) };
    return typeof draft.state.grammar === "string" ? [draft] : [];
  } catch {
    return [];
  }
}

const entries = () => new Map([...stored(), ...unstored]);

// Returns the drafts, the latest first. Each has an id, a time, a state, and its earlier inputs.
export const allDrafts = () => [...entries()].flatMap(parsed).sort((a, b) => b.time - a.time);

export const findDraft = (id) => parsed([prefix + id, entries().get(prefix + id)])[0];

// Returns the draft as saved. It takes the place of previous, unless another tab has changed that.
export function saveDraft(previous, state, earlier) {
  const same = previous && findDraft(previous.id)?.time === previous.time;
  const draft = { id: same ? previous.id : crypto.randomUUID(), time: Date.now(), state: { ...state }, earlier };
  const key = prefix + draft.id;
  try {
    localStorage.setItem(key, JSON.stringify(draft));
    unstored.delete(key);
  } catch {
    unstored.set(key, JSON.stringify(draft));
  }
  return draft;
}

export function removeDraft({ id }) {
  unstored.delete(prefix + id);
  if (entries().has(prefix + id)) localStorage.removeItem(prefix + id);
}

// A tab remembers which draft it has open. The history's state will not do for a reload:
// the browser drops that if the address changes while the reload is under way.
export function rememberOpen(id = "") {
  try {
    sessionStorage.setItem("ambi.open", id);
  } catch {
    // The address has the state too.
  }
}

export function openBeforeReload() {
  try {
    return performance.getEntriesByType("navigation")[0].type === "reload" ? sessionStorage.getItem("ambi.open") : "";
  } catch {
    return "";
  }
}

export const allStored = () => unstored.size === 0;

addEventListener("beforeunload", (event) => allStored() || event.preventDefault());
