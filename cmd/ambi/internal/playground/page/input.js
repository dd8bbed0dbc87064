// Puts a sentence in the input's editor, and keeps the input that it replaces.

import { brief, byID } from "./dom.js";
import { change, state } from "./state.js";

const menu = byID("earlier");
let earlier = [];
let offered = null; // the last sentence, which need not be kept

const same = (a, b) => a.input === b?.input && a.inputAs === b.inputAs;

export const earlierInputs = () => earlier;

export function setEarlierInputs(inputs) {
  earlier = inputs;
  offered = null;
  menu.replaceChildren(menu.options[0], ...earlier.map(({ input }) => new Option(brief(input, 40))));
  menu.selectedIndex = 0;
  menu.hidden = earlier.length === 0;
}

export function offerInput({ input, inputAs }) {
  const now = { input: state.input, inputAs: state.inputAs };
  if (now.input && !same(now, offered) && !earlier.some((each) => same(now, each))) setEarlierInputs([now, ...earlier]);
  offered = { input, inputAs };
  menu.selectedIndex = 1 + earlier.findIndex((each) => same(offered, each));
  change(offered, "offered");
}

menu.addEventListener("change", () => menu.selectedIndex > 0 && offerInput(earlier[menu.selectedIndex - 1]));
byID("input").addEventListener("input", () => (menu.selectedIndex = 0));
