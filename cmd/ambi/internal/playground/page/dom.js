// Makes elements. The user's text enters the page only as text nodes and attribute values.

export const byID = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(className, action, ...children) {
  const made = element("button", className, ...children);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

// Returns text on one line, and no longer than most.
export function brief(text, most) {
  const start = text.slice(0, 2 * most + 2);
  const characters = [...(start.trim() ? start : start.replaceAll(" ", "␣")).replaceAll("\n", "↵")];
  return characters.length > most ? characters.slice(0, most - 1).join("") + "…" : characters.join("") || "ε";
}
