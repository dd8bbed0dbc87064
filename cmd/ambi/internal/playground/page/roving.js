// A row of buttons that is one stop for Tab, and in which the arrow keys move.

import { clamp } from "./dom.js";

export function rove(group) {
  group.addEventListener("keydown", (event) => {
    const buttons = [...group.querySelectorAll("button")];
    const at = buttons.indexOf(event.target);
    const to = { ArrowLeft: at - 1, ArrowUp: at - 1, ArrowRight: at + 1, ArrowDown: at + 1, Home: 0, End: Infinity }[event.key];
    if (to === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    buttons[clamp(to, 0, buttons.length - 1)].focus();
  });
  group.addEventListener("focusin", (event) => stopAt(group, event.target));
}

export function stopAt(group, chosen = group.querySelector("button")) {
  for (const button of group.querySelectorAll("button")) button.tabIndex = button === chosen ? 0 : -1;
}
