// The outcome of what the user just did. Good news fades, and bad news stays until it is dismissed.

import { fill, html } from "../views/dom.js";
import { sentence } from "../views/format.js";

const SHOWN_MS = 6000;
const element = document.getElementById("message");
let timer;

export function say(text, isTrouble = false) {
  clearTimeout(timer);
  const dismiss = html("button", { class: "plain", "aria-label": "Dismiss", onclick: unsay }, "✕");
  fill(
    element,
    html("p", { class: isTrouble ? "notice warning" : "notice" }, html("span", {}, sentence(text)), dismiss),
  );
  if (!isTrouble) timer = setTimeout(unsay, SHOWN_MS);
}

export const unsay = () => fill(element);

export const complain = (error) => say(error.message, true);
