// The page's state, and its requests. What the answers look like is in view.js.

import { show, showFailure, byID } from "./view.js";

const fields = ["grammar", "input", "notation", "start", "skip", "order"];
let index = "0"; // of the parse that is shown
let underWay = null; // the latest request to parse, to be cancelled by the next
let timer = 0;

function state() {
  return { ...Object.fromEntries(fields.map((name) => [name, byID(name).value])), index };
}

function restore(saved) {
  for (const name of fields) {
    if (byID(name).value !== (saved[name] ?? "")) byID(name).scrollTo(0, 0);
    byID(name).value = saved[name] ?? "";
  }
  index = saved.index ?? "0";
  byID("verdict").textContent = "";
  parse();
}

function fromLink() {
  const saved = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return "grammar" in saved ? saved : null;
}

async function ask(path, signal) {
  const response = await fetch(path, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(state()),
    signal,
  }).catch(() => Promise.reject(new Error("There is no answer. Is ambi serve still running?")));
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

async function parse() {
  clearTimeout(timer);
  underWay?.abort();
  const request = (underWay = new AbortController());
  byID("right").ariaBusy = "true";
  try {
    const answer = await ask("api/parse", request.signal);
    if (request.signal.aborted) return;
    index = answer.index ?? index;
    show(answer);
  } catch (error) {
    if (request.signal.aborted) return;
    showFailure(error.message);
  }
  history.replaceState(null, "", "#" + new URLSearchParams(Object.entries(state()).filter(([name, v]) => v || name === "grammar")));
  byID("right").ariaBusy = "false";
}

function edited() {
  index = "0";
  underWay?.abort();
  byID("right").ariaBusy = "true";
  byID("verdict").textContent = "";
  clearTimeout(timer);
  timer = setTimeout(parse, 120);
}

function step(button, by) {
  if (byID(button).ariaDisabled === "true" || byID("stepper").hidden) return;
  index = String(BigInt(/^\d+$/.test(index) ? index : 0) + by);
  parse();
}

async function search() {
  const button = byID("search");
  if (button.ariaDisabled === "true") return;
  const grammar = byID("grammar").value;
  button.ariaDisabled = "true";
  byID("verdict").textContent = "Searching…";
  try {
    const answer = await ask("api/search");
    if (byID("grammar").value !== grammar) return;
    if (answer.sentence !== undefined) restore({ ...state(), input: answer.sentence, index: "0" });
    byID("verdict").textContent = answer.verdict ?? answer.problems.at(-1).message;
  } catch (error) {
    byID("verdict").textContent = error.message;
  } finally {
    button.ariaDisabled = "false";
  }
}

async function copyLink() {
  const copied = await navigator.clipboard.writeText(location.href).then(() => true, () => false);
  byID("verdict").textContent = copied ? "The link is copied." : "The link is in the address bar.";
}

for (const name of fields) byID(name).addEventListener("input", edited);
byID("previous").addEventListener("click", () => step("previous", -1n));
byID("next").addEventListener("click", () => step("next", 1n));
byID("tree").addEventListener("keydown", (event) => {
  const scrolls = event.currentTarget.scrollWidth > event.currentTarget.clientWidth;
  if (event.key === "ArrowLeft" && !scrolls) step("previous", -1n);
  if (event.key === "ArrowRight" && !scrolls) step("next", 1n);
});
byID("index").addEventListener("change", (event) => {
  index = event.target.value.trim();
  parse();
});
byID("search").addEventListener("click", search);
byID("link").addEventListener("click", copyLink);
addEventListener("hashchange", () => fromLink() && restore(fromLink()));

const { samples, notations } = await (await fetch("api/samples")).json();
byID("notation").append(...notations.map((name) => new Option(name)));
byID("samples").append(...samples.map((sample) => new Option(sample.name)));
byID("samples").addEventListener("change", (event) => restore(samples[event.target.selectedIndex]));
if (fromLink()) byID("samples").selectedIndex = -1;
restore(fromLink() ?? samples[0]);
