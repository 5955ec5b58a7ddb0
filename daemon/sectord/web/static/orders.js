// The supervisor's actions: give, try out and withdraw orders.

import { fill, held, html } from "../views/dom.js";
import { iso, period } from "../views/format.js";
import { send } from "./api.js";
import { complain, say, unsay } from "./message.js";
import { createOrderForm } from "./order_form.js";
import { disobeys, signed, wordsOf } from "./order_words.js";
import { trialNotice } from "./trial.js";

const CANNOT_OBEY = "No configuration obeys that order yet: the centre's minimum durations or shapes rule it out.";
/** The second click of a slow double click must not meet the controls that the first has brought. */
const LEAST_BUSY_MS = 500;

/** `onOrdered` brings the page up to date, and `onTrial` gets a what-if, or null. */
export function createOrders({ onOrdered, onTrial }) {
  const form = createOrderForm({
    onOrder: (request) => act(async () => give(await request)),
    onWhatIf: (request) => act(async () => tryOut((await request).orders), 0),
  });
  const [standing, notice] = [html("ul", { class: "standing" }), html("div")];
  const element = html("fieldset", { class: "orders", "aria-label": "Orders" }, standing, notice, form.element);
  const trialElement = held(html("fieldset", { class: "panel preview", "aria-label": "What-if" }));
  let view;

  /** Do something that takes the daemon a while, with the controls disabled until the page shows the outcome. */
  async function act(action, leastMs = LEAST_BUSY_MS) {
    if (element.disabled) return;
    const focused = document.activeElement;
    element.disabled = trialElement.disabled = true;
    await Promise.all([action().catch(complain), new Promise((resolve) => setTimeout(resolve, leastMs))]);
    element.disabled = trialElement.disabled = false;
    if (document.activeElement === document.body) focused.focus({ preventScroll: true });
  }

  /** The daemon refuses them if the `changes` or the `shapes` that were on show are no longer its own. */
  async function give({ orders, ...onShow }) {
    const body = { orders: orders.map((order) => ({ ...order, ...form.signature() })), ...onShow };
    const given = await (await send("POST", "page/orders", { body })).json();
    form.clear();
    say(`Ordered: ${given.map((order) => `${wordsOf(order)}, ${period(order)}`).join("; ")}.`);
    onTrial(null);
    await onOrdered();
    // Only a lock changes a frozen window, so the sectors to lock are offered at once.
    const unmet = view.scene.windows.filter((window) => window.unmet && window.end > view.scene.now);
    if (unmet.some((window) => window.orders.some(({ id }) => given.some((order) => order.id === id))))
      await obey(unmet);
  }

  async function withdraw(order) {
    await send("DELETE", `api/v1/orders/${order.id}`);
    say(`Withdrawn: ${wordsOf(order)}, ${period(order)}.`);
    await onOrdered();
  }

  /** With `isStanding`, the orders only repeat what has been ordered, and all that is left to do is to lock. */
  async function tryOut(orders, isStanding = false) {
    say("Working out the what-if …");
    const trial = await (await send("POST", "page/what-if", { body: { orders } })).json();
    await onOrdered();
    onTrial({ orders, isStanding, ...trial });
    const [{ start }] = trial.described;
    const first = view.scene.windows.find(({ end }) => end > Math.max(start, view.scene.now));
    if (first && !trial.described[0].daily && disobeys(first, orders[0])) complain(new Error(CANNOT_OBEY));
    else unsay();
  }

  /** Try the orders that frozen windows miss. Consecutive windows with the same order are tried as one. */
  function obey(windows) {
    const orders = [];
    for (const { start, end, unmet } of windows) {
      const last = orders.at(-1);
      if (last?.to === iso(start) && last.kind === unmet.kind && last.count === unmet.count) last.to = iso(end);
      else orders.push({ ...unmet, from: iso(start), to: iso(end) });
    }
    return tryOut(orders, true);
  }

  function unmetNotice({ window, scene }) {
    const onclick = () => act(() => obey(scene.windows.filter(({ unmet, end }) => unmet && end > scene.now)), 0);
    return html(
      "p",
      { class: "notice unmet row" },
      html("span", {}, `Frozen, so it does not follow the order: ${wordsOf(window.unmet)}`),
      html("button", { "data-key": "obey", onclick }, "Show sectors that do"),
    );
  }

  function standingOrder(order) {
    const signature = html("span", { class: "muted" }, signed(order));
    const words = html("span", {}, `${wordsOf(order)}, ${period(order)}`, order.daily && " daily", signature);
    const button = html("button", { onclick: () => act(() => withdraw(order)) }, "Withdraw");
    return html("li", { class: "row", "data-key": order.id }, words, button);
  }

  function show(current) {
    view = current;
    const { window, scene } = view;
    const { trial } = scene;
    const actions = trial && {
      order: () => act(() => give({ orders: trial.orders, changes: trial.changes })),
      lock: () => act(() => give({ orders: trial.locks, changes: trial.changes })),
      repeat: () => act(() => tryOut(trial.orders, trial.isStanding), 0),
      discard: () => onTrial(null),
    };
    element.hidden = window.end <= scene.now && !trial;
    fill(standing, !trial && window.orders.map(standingOrder));
    fill(notice, !trial && window.unmet && unmetNotice(view));
    fill(trialElement, trial && trialNotice(trial, actions));
    form.show(view);
  }

  // Otherwise the hour could turn while an order is typed, and it would go to the next window.
  form.element.addEventListener("focusin", () => view.hold());
  return { element, trialElement, show, tryOut: (orders) => act(() => tryOut(orders), 0) };
}
