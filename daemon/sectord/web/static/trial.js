// A what-if stays, whichever window is on show. It is ordered, locked or discarded as a whole.

import { html } from "../views/dom.js";
import { period } from "../views/format.js";
import { wordsOf } from "./order_words.js";

const listed = (orders) =>
  orders.map((order) => `${wordsOf(order)}, ${period(order)}${order.daily ? " daily" : ""}`).join("; ");

export function trialNotice(trial, actions) {
  const { described, describedLocks, isStanding, isOutdated, hasLapsed } = trial;
  const button = (label, onclick, more) => html("button", { "data-key": label, onclick, ...more }, label);
  const isValid = !isOutdated && !hasLapsed;
  const cause = isOutdated ? "an order or a forecast has come or gone since" : "a part of it has passed";
  const head = html(
    "div",
    { class: "row" },
    html("p", { class: "tried" }, html("strong", {}, isStanding ? "To follow the order: " : "What-if: "), listed(described)),
    html(
      "div",
      { class: "buttons" },
      isValid
        ? [
            !isStanding && button("Order", actions.order, { class: "primary" }),
            describedLocks.length > 0 && button("Lock this", actions.lock),
          ]
        : button("Try again", actions.repeat),
      button("Discard", actions.discard),
    ),
  );
  return [
    head,
    figureTable(trial.figures),
    isValid
      ? describedLocks.length > 0 && html("p", { class: "small locks" }, `"Lock this" orders: ${listed(describedLocks)}`)
      : html("p", { class: "outdated", role: "alert" }, `△ Out of date: ${cause}.`),
  ];
}

/** Each row is a title, and the figures before and after. */
function figureTable(rows) {
  const figure = ([title, before, after]) =>
    html("div", {}, html("dt", {}, title), html("dd", {}, `${before} → ${after}`));
  return html("dl", { class: "figures", "aria-label": "Published, and with the what-if" }, rows.map(figure));
}
