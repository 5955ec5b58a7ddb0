// The supervisor's actions on the chosen window: give, try out and withdraw orders.

import { opened } from "../views/details.js";
import { fill, html } from "../views/dom.js";
import { busyness, iso, period } from "../views/format.js";
import { greatest } from "../views/scales.js";
import { useOf } from "../views/sectors.js";
import { send } from "./api.js";
import { complain, say, unsay } from "./message.js";
import { createOrderForm } from "./order_form.js";
import { disobeys, wordsOf } from "./order_words.js";

const CANNOT_OBEY =
  "No configuration obeys that order yet: the centre's minimum durations or shapes rule it out.";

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
    await Promise.resolve(subject).then(action).catch(complain);
    element.disabled = false;
  }

  async function give(...bodies) {
    const { window, scene } = view;
    for (const body of bodies)
      await send("POST", "api/v1/orders", { body: { ...body, ...form.signature() } });
    form.clear();
    say("Order given.");
    onPreview([]);
    onOrdered();
    // Only a lock changes a frozen window, so the sectors to lock are offered at once.
    if (window.start < scene.frozenUntil && !window.isPreview && disobeys(window, bodies[0]))
      await tryOut(bodies[0]);
  }

  /** The window on show, and every other frozen one that would go on disobeying its order. */
  function lockPreview({ window, scene }) {
    const locked = scene.windows.filter(
      (each) => each.isPreview && (each.start === window.start || each.unmet),
    );
    const lock = ({ start, end, geojson }) => ({
      kind: "lock",
      from: iso(Math.max(start, scene.now)),
      to: iso(end),
      sectors: geojson,
    });
    return give(...locked.map(lock));
  }

  async function withdraw({ id }) {
    await send("DELETE", `api/v1/orders/${id}`);
    say("Order withdrawn.");
    onOrdered();
  }

  async function tryOut(body) {
    const window = view.window;
    say("Working out the what-if …");
    const changed = await (await send("POST", "page/what-if", { body })).json();
    onPreview(changed);
    if (changed.some(({ start }) => start === window.start)) unsay();
    else if (disobeys(window, body)) say(CANNOT_OBEY, true);
    else say(`That order would change ${changed.length ? "other windows, but not this one" : "nothing"}.`);
  }

  function previewNotice(window) {
    const { sectors, score } = window;
    const peak = score ? `, up to ${busyness(greatest(sectors, useOf).score)}` : "";
    return html(
      "p",
      { class: "notice preview row" },
      html("span", {}, `Not published: ${opened(window)}${peak}`),
      html("button", { "data-key": "lock", onclick: () => act(lockPreview, view) }, "Lock this"),
      html("button", { "data-key": "discard", onclick: () => onPreview([]) }, "Discard"),
    );
  }

  function unmetNotice({ start, end, unmet }) {
    const onclick = () => act(tryOut, { ...unmet, from: iso(start), to: iso(end) });
    return html(
      "p",
      { class: "notice unmet row" },
      html("span", {}, `Frozen, so it does not follow the order: ${wordsOf(unmet)}`),
      html("button", { "data-key": "obey", onclick }, "Show sectors that do"),
    );
  }

  function standingOrder(order) {
    const signature = html(
      "span",
      { class: "muted" },
      order.by && ` by ${order.by}`,
      order.note && `: ${order.note}`,
    );
    const words = html("span", {}, `${wordsOf(order)}, ${period(order)}`, order.daily && " daily", signature);
    const button = html("button", { "data-key": order.id, onclick: () => act(withdraw, order) }, "Withdraw");
    return html("li", { class: "row" }, words, button);
  }

  function show(current) {
    view = current;
    const { window, scene } = view;
    element.hidden = window.end <= scene.now;
    fill(standing, window.orders.map(standingOrder));
    fill(preview, window.isPreview ? previewNotice(window) : window.unmet && unmetNotice(window));
    form.show(view);
  }

  // Otherwise the hour could turn while an order is typed, and it would go to the next window.
  form.element.addEventListener("focusin", () => view.hold());
  return { element, show };
}
