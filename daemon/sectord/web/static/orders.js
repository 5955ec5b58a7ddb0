// The supervisor's actions on the chosen window: give, try out and withdraw orders.

import { opened } from "../views/details.js";
import { fill, html } from "../views/dom.js";
import { busyness, count, iso, percent, period } from "../views/format.js";
import { greatest } from "../views/scales.js";
import { useOf } from "../views/sectors.js";
import { send } from "./api.js";
import { complain, say, unsay } from "./message.js";
import { createOrderForm } from "./order_form.js";

/** Each kind of order in short and in words, the strongest first. */
const KINDS = {
  lock: { mark: () => "Lock", words: () => "Locked" },
  pin: { mark: (amount) => `Pin ${amount}`, words: (amount) => `${count(amount, "sector")} pinned` },
  positions: { mark: (amount) => `≤ ${amount}`, words: (amount) => count(amount, "position") },
  capacity: {
    mark: percent,
    words: (_, { sector, share }) => `Capacity of ${sector ?? "all sectors"} at ${percent(share)}`,
  },
};

const wordsOf = (order) => (order.isSuspended ? "Lock suspended" : KINDS[order.kind].words(order.count, order));

/** What a window's orders add up to, for the timeline. */
export function markOf({ orders, ordered }) {
  const kind = Object.keys(KINDS).find((name) => ordered[name]);
  return kind && { mark: KINDS[kind].mark(ordered[kind]), text: orders.map(wordsOf).join(", ") };
}

/** `onOrdered` hears that the orders changed, and `onPreview` gets a what-if's windows, or none. */
export function createOrders({ onOrdered, onPreview }) {
  const form = createOrderForm({ onOrder: (body) => act(give, body), onWhatIf: (body) => act(tryOut, body) });
  const [standing, preview] = [html("ul", { class: "standing" }), html("div")];
  const element = html(
    "fieldset",
    { class: "orders", "aria-label": "Orders" },
    standing,
    preview,
    form.element,
  );
  let view;

  /** Do something that takes the daemon a while, with the controls disabled meanwhile. */
  async function act(action, subject) {
    element.disabled = true;
    await action(subject).catch(complain);
    element.disabled = false;
  }

  async function give(body) {
    await send("POST", "api/v1/orders", { body });
    say("Order given.");
    onPreview([]);
    onOrdered();
  }

  async function withdraw({ id }) {
    await send("DELETE", `api/v1/orders/${id}`);
    say("Order withdrawn.");
    onOrdered();
  }

  async function tryOut(body) {
    const { start } = view.window;
    say("Working out the what-if …");
    const changed = await (await send("POST", "page/what-if", { body })).json();
    onPreview(changed);
    if (changed.some((window) => window.start === start)) unsay();
    else say(`That order would change ${changed.length ? "other windows, but not this one" : "nothing"}.`);
  }

  function previewNotice(window) {
    const { start, end, sectors, score, geojson } = window;
    const peak = score ? `, up to ${busyness(greatest(sectors, useOf).score)}` : "";
    const lock = { kind: "lock", from: iso(start), to: iso(end), sectors: geojson };
    return html(
      "p",
      { class: "notice preview row" },
      html("span", {}, `Not published: ${opened(window)}${peak}`),
      html("button", { "data-key": "lock", onclick: () => act(give, lock) }, "Lock this"),
      html("button", { "data-key": "discard", onclick: () => onPreview([]) }, "Discard"),
    );
  }

  function standingOrder(order) {
    const words = html("span", {}, `${wordsOf(order)}, ${period(order)}`, order.daily && " daily");
    const button = html("button", { "data-key": order.id, onclick: () => act(withdraw, order) }, "Withdraw");
    return html("li", { class: "row" }, words, button);
  }

  function show(current) {
    view = current;
    const { window, scene } = view;
    element.hidden = window.end <= scene.now;
    fill(standing, window.orders.map(standingOrder));
    fill(preview, window.isPreview && previewNotice(window));
    form.show(view);
  }

  // Otherwise the hour could turn while an order is typed, and it would go to the next window.
  form.element.addEventListener("focusin", () => view.hold());
  return { element, show };
}
