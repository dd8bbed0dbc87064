// Shows an answer. The user's text enters the page only as text nodes.

export const byID = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// The server has escaped the text in its pictures, and the page allows no inline script.
function picture(svg) {
  return svg ? [new DOMParser().parseFromString(svg, "image/svg+xml").documentElement] : [];
}

function mark(name, spans) {
  const text = byID(name).value;
  const pieces = [];
  let done = 0;
  for (const { start, end, kind } of spans.sort((a, b) => a.start - b.start)) {
    const from = Math.max(start, done);
    if (end < from) continue;
    const marked = text.slice(from, end).replace(/^\n$/, "");
    pieces.push(text.slice(done, from), element("mark", kind, ...(marked ? [marked] : [])));
    done = from + marked.length;
  }
  byID(name + "-marks").replaceChildren(...pieces, text.slice(done) + "\n\n");
  follow(name);
}

function follow(name) {
  byID(name + "-marks").scrollTo(byID(name).scrollLeft, byID(name).scrollTop);
}

for (const name of ["grammar", "input"]) {
  byID(name).addEventListener("scroll", () => follow(name));
  byID(name).addEventListener("input", () => mark(name, []));
}

function counted(count) {
  if (count === "infinite") return "Infinitely many parses";
  if (count === "0") return "No parse";
  return count === "1" ? "1 parse" : `${count.length > 60 ? `${count.slice(0, 20)}… (${count.length} digits)` : count} parses`;
}

function explanation({ start, end, rule, cause, advice, readings }) {
  const text = byID("input").value.slice(start, end);
  const figures = readings.map(({ line, alternative, tree, share }) =>
    element("figure", "", element("div", "picture", ...picture(tree)), element("figcaption", "", `line ${line}: ${alternative}`, share ? ` (${share} likely)` : "")));
  return element("article", "",
    element("h3", "", element("code", "", text.length > 60 ? text.slice(0, 60) + "…" : text || "ε"), ` is ambiguous as ${rule}`, cause && `: ${cause}`),
    element("p", "", advice),
    element("div", "readings", ...figures));
}

export function show(answer) {
  const ambiguities = answer.ambiguities ?? [];
  for (const name of ["grammar", "input"]) {
    const problems = (answer.problems ?? []).filter((p) => p.in === name).map((p) => ({ ...p, kind: p.warning ? "warning" : "error" }));
    byID(name + "-problems").replaceChildren(...problems.map((p) => element("li", p.kind, p.message)));
    byID(name).ariaInvalid = String(problems.some((p) => !p.warning));
    mark(name, [...problems.filter((p) => p.at).map((p) => ({ ...p.at, kind: p.kind })), ...(name === "input" ? ambiguities : [])]);
  }
  // While the grammar is half typed, the last trees stay, dimmed.
  byID("right").classList.toggle("stale", !answer.count);
  if (!answer.count) return;
  byID("notation").options[0].text = byID("notation").value ? "any notation" : `${answer.notation} (detected)`;
  byID("start").placeholder = answer.start;
  byID("count").textContent = counted(answer.count);
  byID("stepper").hidden = answer.count === "0" || answer.count === "1";
  byID("costs").hidden = !answer.cost;
  byID("cost").textContent = `This parse costs ${answer.cost}` + (answer.share ? `, and is ${answer.share} likely` : "");
  byID("index").value = answer.index ?? "";
  byID("previous").ariaDisabled = String(answer.index === "0");
  byID("next").ariaDisabled = String(Boolean(answer.last));
  byID("tree").replaceChildren(...picture(answer.tree));
  byID("ambiguities").replaceChildren(...ambiguities.map(explanation));
}

export function showFailure(message) {
  show({ problems: [{ in: "input", message }] });
}
