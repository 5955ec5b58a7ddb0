// The banner that says when the page cannot be trusted.

import { classes, fill, html } from "../views/dom.js";
import { clock, sentence } from "../views/format.js";
import { forecastButtons } from "./forecasts.js";
import { isGrave } from "./troubles.js";
import { plain } from "./words.js";

const OF_THE_DAEMON = ["no_planner", "cycle_overdue", "cycle_failed"];
const MOST_FORECASTS = 2;

const banner = document.getElementById("banner");

/** The daemon has answered. Its worst fault gets a line, and so does each forecast that misleads. */
export function showFaults({ alarms, doubts }, onAction) {
  const fault = alarms.find(({ kind }) => OF_THE_DAEMON.includes(kind));
  const warnings = alarms.filter((alarm) => !isGrave(alarm));
  const forecasts = [...Map.groupBy([...alarms, ...doubts], ({ forecast }) => forecast)].filter(([id]) => id !== null);
  show(false, [
    fault && { tone: "alarm", text: `${full(fault.message)} New forecasts and orders do not reach the plan.` },
    ...forecasts.slice(0, MOST_FORECASTS).map(([id, its]) => ({
      tone: its[0].kind ? "alarm" : "warning",
      text: its.map(({ message }) => full(message)).join(" "),
      buttons: forecastButtons(id, onAction),
    })),
    ...warnings.map(({ message }) => ({ tone: "warning", text: full(message) })),
  ]);
}

/** The daemon has not answered. `status` is its last answer, if there was one. */
export function showFailure(error, status, onToken) {
  const age = status ? ` What you see is from ${clock(status.now)} UTC and may be out of date.` : "";
  const line =
    error.status === 401
      ? {
          text: `The daemon shows its plan only with the token.${age}`,
          buttons: html("button", { onclick: onToken }, "Enter token"),
        }
      : { text: full(error.message) + age };
  show(true, [{ tone: "alarm", ...line }]);
}

const full = (words) => sentence(plain(words)).replace(/[^.]$/, "$&.");

function show(isCutOff, lines) {
  document.body.classList.toggle("cut-off", isCutOff);
  const notice = ({ tone, text, buttons }) =>
    html("p", { class: classes("notice", tone) }, html("span", {}, text), buttons);
  fill(banner, lines.filter(Boolean).map(notice));
}
