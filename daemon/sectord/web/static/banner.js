// The banner that says when the page cannot be trusted.

import { fill, html } from "../views/dom.js";
import { clock, sentence } from "../views/format.js";

const banner = document.getElementById("banner");
let shown = "";

/** The daemon has answered. */
export function showFreshness({ stale, forecast_issued: issued }) {
  if (!stale) show("warning", "");
  else if (issued === null) show("warning", "No forecast has arrived yet.");
  else show("warning", `The forecast is stale: the newest is from ${clock(issued)}. Real loads may differ.`);
}

/** It has not. `status` is its last answer, if there was one. */
export function showFailure(error, status, onToken) {
  const age = status ? ` What you see is from ${clock(status.now)} UTC and may be out of date.` : "";
  if (error.status === 401) {
    const button = html("button", { onclick: onToken }, "Enter token");
    show("alarm", `The daemon shows its plan only with the token.${age}`, button);
  } else {
    show("alarm", `${sentence(error.message).replace(/\.$/, "")}.${age}`);
  }
}

function show(tone, text, button) {
  // A screen reader would announce the same words again.
  if (text === shown) return;
  shown = text;
  document.body.classList.toggle("cut-off", tone === "alarm");
  fill(banner, text && html("p", { class: `notice ${tone}` }, text, button));
}
