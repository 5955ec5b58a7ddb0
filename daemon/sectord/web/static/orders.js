// The supervisor's actions on the chosen window: pin, positions, lock and what-if.

import { fill, html } from "../views/dom.js";
import { clock, count, iso, percent, period } from "../views/format.js";
import { send } from "./api.js";
import { complain, say, unsay } from "./message.js";

const KINDS = { pin: "Pin", positions: "Positions", lock: "Lock" };
const WORDS = {
  pin: (order) => `${count(order.count, "sector")} pinned`,
  positions: (order) => count(order.count, "position"),
  lock: () => "Locked",
};

/** A window's orders in short for the timeline, and in words. */
export function markOf(orders) {
  const marks = { pin: (n) => `Pin ${n}`, positions: (n) => `≤ ${n}`, lock: () => "Lock" };
  const kinds = ["lock", "pin", "positions"];
  const [first] = orders.toSorted(
    (a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind) || a.count - b.count,
  );
  return (
    first && { mark: marks[first.kind](first.count), text: orders.map((o) => WORDS[o.kind](o)).join(", ") }
  );
}

/** `onOrdered` hears that the orders changed, and `onPreview` gets a what-if's windows, or none. */
export function createOrders({ onOrdered, onPreview }) {
  let view, start;
  const form = createForm();
  const { kind, sectors, until, daily, whatIf } = form.elements;
  const [standing, preview, hint] = [
    html("ul", { class: "standing" }),
    html("div"),
    html("p", { class: "muted" }),
  ];
  const element = html(
    "fieldset",
    { class: "orders", "aria-label": "Orders" },
    standing,
    preview,
    form,
    hint,
  );

  /** Do something that takes the daemon a while, with the controls disabled meanwhile. */
  const act = (action) => async (event) => {
    event.preventDefault();
    element.disabled = true;
    await action().catch(complain);
    element.disabled = false;
  };

  function stated(format = iso) {
    const amount = kind.value === "lock" ? {} : { count: sectors.valueAsNumber };
    return { kind: kind.value, from: format(start), to: format(Number(until.value)), ...amount };
  }

  async function give(...orders) {
    for (const body of orders) await send("POST", "api/v1/orders", { body });
    say("Order given. The plan will follow.");
    onPreview([]);
    onOrdered();
  }

  async function withdraw({ id }) {
    await send("DELETE", `api/v1/orders/${id}`);
    say("Order withdrawn.");
    onOrdered();
  }

  async function tryOut() {
    if (!form.reportValidity()) return;
    say("Working out the what-if …");
    const changed = await (await send("POST", "page/what-if", { body: stated() })).json();
    onPreview(changed);
    if (changed.some((window) => window.start === start)) unsay();
    else say(`That order would change ${changed.length ? "other windows, but not this one" : "nothing"}.`);
  }

  function previewNotice({ start, end, sectors, score, geojson }) {
    const peak = score
      ? `, highest load ${percent(Math.max(...sectors.map(({ score }) => score.load)))}`
      : "";
    const lock = () => give({ kind: "lock", from: iso(start), to: iso(end), sectors: geojson });
    return html(
      "p",
      { class: "notice preview" },
      html("span", {}, `What-if, not published: ${count(sectors.length, "sector")}${peak}`),
      html("button", { "data-key": "lock", onclick: act(lock) }, "Lock this"),
      html("button", { "data-key": "discard", onclick: () => onPreview([]) }, "Discard"),
    );
  }

  function standingOrder(order) {
    const when = order.daily ? `${period(order)} daily` : period(order);
    const button = html("button", { "data-key": order.id, onclick: act(() => withdraw(order)) }, "Withdraw");
    return html("li", {}, html("span", {}, `${WORDS[order.kind](order)}, ${when}`), button);
  }

  function refresh() {
    const { window, scene } = view;
    const isLock = kind.value === "lock";
    sectors.disabled = isLock;
    // It would try the published sectors, and those are on show already.
    whatIf.disabled = isLock;
    daily.parentElement.hidden = kind.value !== "positions";
    form.hidden = window.end <= scene.now;
    const isFrozen = window.start < scene.frozenUntil && !isLock;
    const frozen = isFrozen ? "Frozen: to change this window, try a what-if and lock it." : "";
    hint.textContent = form.hidden ? "This window is over." : frozen;
  }

  function show(current) {
    view = current;
    const { window, scene } = view;
    const ends = scene.windows.map(({ end }) => end).filter((end) => end > window.start);
    const isAnother = window.start !== start;
    if (isAnother || ends.length !== until.length) {
      const kept = isAnother ? ends[0] : Number(until.value);
      fill(
        until,
        ends.map((end) => html("option", { value: end, selected: end === kept }, clock(end))),
      );
    }
    if (isAnother) [start, sectors.value] = [window.start, window.sectors.length];
    fill(standing, window.orders.map(standingOrder));
    fill(preview, window.isPreview && previewNotice(window));
    refresh();
  }

  form.addEventListener("change", refresh);
  form.addEventListener(
    "submit",
    act(() => give(stated(kind.value === "positions" && daily.checked ? clock : iso))),
  );
  whatIf.addEventListener("click", act(tryOut));
  return { element, show };
}

function createForm() {
  const choice = ([value, name], i) =>
    html("label", {}, html("input", { type: "radio", name: "kind", value, checked: i === 0 }), name);
  return html(
    "form",
    {},
    html(
      "div",
      { class: "kinds", role: "radiogroup", "aria-label": "Kind of order" },
      Object.entries(KINDS).map(choice),
    ),
    html("input", { name: "sectors", type: "number", min: 1, required: true, "aria-label": "How many" }),
    html("label", {}, "until", html("select", { name: "until" })),
    html("label", {}, html("input", { name: "daily", type: "checkbox" }), "daily"),
    html(
      "div",
      { class: "buttons" },
      html("button", { type: "button", name: "whatIf" }, "What if?"),
      html("button", { class: "primary" }, "Order"),
    ),
  );
}
