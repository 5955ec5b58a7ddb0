// The chosen window in words: why it is as it is, what it misses, its figures and its violations.

import { html } from "./dom.js";
import { clock, count, date, duration, level, number, percent, period, sentence } from "./format.js";
import { VIOLATIONS, newIn } from "./sectors.js";

/** With the name of the configuration, if it has one. */
export const opened = ({ name, sectors }) => (name ? `${name}, ` : "") + count(sectors.length, "sector");

export const newTag = (text) => [" ", html("span", { class: "new-shape", title: "Not in the repertoire" }, text)];

/** Such as "2 new shapes", or "" if all are known. */
export const newShapes = (window) => (newIn(window).length ? count(newIn(window).length, "new shape") : "");

export function windowSummary(view) {
  const { window, scene } = view;
  const unknown = newIn(window).map(({ name }) => name);
  const notice = (tone) => (words) => html("p", { class: `notice ${tone}` }, sentence(words));
  const [worst, ...others] = [...window.overs.map(notice("alarm")), ...window.misses.map(notice("warning"))];
  const back = html("button", { class: "plain zoom", onclick: () => view.choose({ start: null }) }, "Back to the present");
  return [
    html(
      "div",
      { class: "panel-head" },
      html("h2", {}, window.isPreview && html("span", { class: "tag" }, "What-if"), `${period(window)} · ${opened(window)}`),
      html("span", { class: "muted" }, date(window.start)),
    ),
    window.end <= scene.now &&
      html("p", { class: "notice past-window", "data-key": "past" }, `Past: it ended ${duration(scene.now - window.end)} ago.`, back),
    worst,
    others.length > 0 &&
      html("details", { "data-key": window.start }, html("summary", {}, `${others.length} more in this window`), others),
    window.isPartlyCovered && notice("warning")("Forecasts cover only a part of this window."),
    !window.score && notice("warning")("No forecast covers this window, so its load is unknown."),
    html("p", { class: "reason", "data-key": "reason" }, reasonOf(window)),
    unknown.length > 0 &&
      html("p", { class: "small" }, newTag(newShapes(window)), ` Not in the repertoire: ${unknown.join(", ")}.`),
  ];
}

/** What can wait until after the loads. */
export const windowNotes = ({ revision, isRevised, score }) => [
  revision &&
    html(
      "p",
      { class: isRevised ? "revised small" : "muted small" },
      `${isRevised ? "● Revised" : "Published"} at ${clock(revision.time)}: ${revision.reason}`,
    ),
  score?.shortage && html("p", { class: "notice" }, `Short of staff: ${score.shortage}.`),
  score?.gap && html("p", { class: "gap muted small" }, `${sentence(score.gap)}.`),
];

export function reasonOf({ reason, changes, isFirst }) {
  if (reason) return sentence(reason);
  return changes.length ? "Differs from the window before." : isFirst ? "The first window on record." : "No change.";
}

export function windowFigures({ score }) {
  if (!score) return null;
  if (score.excess !== null) {
    const figures = { Flights: score.flights, Excess: score.excess, Handoffs: score.handoffs, Transfers: score.transfers };
    return figureList(Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, number(value)])));
  }
  return figureList({
    Flights: number(score.flights),
    ...(!score.isListed && { Conflicts: number(score.conflicts) }),
    Handoffs: number(score.handoffs),
    Imbalance: percent(score.imbalance),
    Moved: percent(score.moved),
    Transfers: number(score.transfers),
  });
}

export function figureList(values) {
  const entry = ([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value));
  return html("dl", { class: "figures" }, Object.entries(values).map(entry));
}

export function violationList(view) {
  const violations = view.window.score?.violations.toSorted((a, b) => a.time - b.time);
  // An entry list tells of no violations, which is not to say that there are none.
  if (!violations || view.window.score.isListed) return null;
  return [
    html("h3", {}, violations.length ? count(violations.length, "violation") : "No violations"),
    html(
      "table",
      { class: "violations" },
      violations.map((violation, i) => violationRow(view, violation, i)),
    ),
  ];
}

function violationRow(view, violation, index) {
  const { kind, flights, sector, time, point } = violation;
  return html(
    "tr",
    { class: view.isChosen(violation) && "chosen", onclick: () => view.chooseViolation(violation) },
    html("td", {}, html("button", { class: "plain", "data-key": `violation-${index}` }, clock(time))),
    html("td", {}, VIOLATIONS[kind]),
    html("td", { class: "free-text wide" }, flights.join(", ")),
    html("td", { class: "free-text" }, sector),
    html("td", { class: "muted" }, level(point[2])),
  );
}
