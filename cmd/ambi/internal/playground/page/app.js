// Starts the page. Each module listens for the changes of state.js that concern it.

import "./compare.js";
import "./completions.js";
import "./diagrams.js";
import "./parses.js";
import "./search.js";
import "./sentences.js";
import { byID } from "./dom.js";
import { startMenu, updateAddress } from "./menu.js";

async function copyLink({ target }) {
  updateAddress();
  const copied = await navigator.clipboard.writeText(location.href).then(() => true, () => false);
  target.textContent = copied ? "Copied" : "It is in the address bar";
  setTimeout(() => (target.textContent = "Copy link"), 3000);
}

byID("link").addEventListener("click", copyLink);

const { samples, notations } = await (await fetch("api/samples")).json();
for (const menu of document.querySelectorAll("select.notation")) menu.append(...notations.map((name) => new Option(name)));
startMenu(samples);
