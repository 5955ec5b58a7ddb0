// The form in which an order is stated. It begins with the chosen window.

import { fill, html } from "../views/dom.js";
import { clock, iso } from "../views/format.js";
import { createPlaceFields } from "./place_fields.js";

const KINDS = { pin: "Pin", positions: "Positions", lock: "Lock", capacity: "Capacity" };
const MOST_POSITIONS = 999;
const HINTS = {
  pin: "Open exactly so many sectors.",
  positions: "Open at most so many sectors.",
  lock: "Keep the sectors on show, or open a named configuration.",
  capacity: "Leave this share of capacity to a place.",
};

/** `onOrder` and `onWhatIf` get a promise of the request. */
export function createOrderForm({ onOrder, onWhatIf }) {
  const place = createPlaceFields();
  const from = html("span");
  const terms = html("div", { class: "terms" }, fields(place, from), place.details);
  const form = html("form", { novalidate: true, onchange: refresh, onsubmit: submit }, terms, buttons());
  const { kind, amount, share, configuration, until, daily, whatIf, order, note, by } = form.elements;
  let view, start;

  function submit(event) {
    event.preventDefault();
    if (!terms.hidden) (event.submitter === whatIf ? onWhatIf : onOrder)(readRequest());
  }

  async function readRequest() {
    const format = kind.value === "positions" && daily.checked ? clock : iso;
    const body = { kind: kind.value, from: format(start), to: format(Number(until.value)) };
    if (kind.value === "capacity") {
      const percent = wholeNumber(share, 100, "the share of capacity that is left");
      return { orders: [{ ...body, share: percent / 100, ...(await place.read()) }] };
    }
    if (kind.value !== "lock") {
      const most = kind.value === "pin" ? view.scene.limits.max_sectors : MOST_POSITIONS;
      const what = `the number of ${kind.value === "pin" ? "sectors" : "positions"}`;
      return { orders: [{ ...body, count: wholeNumber(amount, most, what) }] };
    }
    if (configuration.value) return { orders: [{ ...body, configuration: configuration.value }] };
    return { orders: [body], shapes: view.window.sectors.map(({ shape }) => shape) };
  }

  function refresh() {
    const isLock = kind.value === "lock";
    const isCapacity = kind.value === "capacity";
    amount.hidden = isLock || isCapacity;
    share.parentElement.hidden = !isCapacity;
    configuration.hidden = !isLock || configuration.length < 2;
    daily.parentElement.hidden = kind.value !== "positions" || terms.hidden;
    place.use(isCapacity && !terms.hidden);
  }

  function show(current) {
    view = current;
    const { window, scene } = view;
    const isAnother = window.start !== start;
    const ends = scene.windows.map(({ end }) => end).filter((end) => end > window.start);
    offer(until, ends.map((end) => [end, clock(end)]), !isAnother);
    const names = scene.places.configurations.map((name) => [name, name]);
    offer(configuration, [["", window.name ? `${window.name}, as on show` : "As on show"], ...names], !isAnother);
    fill(from, `${clock(window.start)}–`);
    if (isAnother) amount.value = window.sectors.length;
    start = window.start;
    // A what-if has buttons of its own, which take the note and the name from here.
    terms.hidden = whatIf.hidden = order.hidden = Boolean(scene.trial);
    place.show(view);
    refresh();
  }

  return {
    element: form,
    show,
    signature: () => ({ note: note.value, by: by.value }),
    /** Clear the note and the marked place, which belong to one order. The name stays. */
    clear() {
      note.value = "";
      place.clear();
    },
  };
}

/** Each option is a value and its words. Unless the choice is kept, it goes back to the first. */
function offer(select, options, isKept) {
  const chosen = select.value;
  fill(
    select,
    options.map(([value, words]) => html("option", { value, "data-key": value }, words)),
  );
  select.selectedIndex = Math.max(0, options.findIndex(([value]) => isKept && String(value) === chosen));
}

function wholeNumber({ valueAsNumber: value }, most, what) {
  if (Number.isInteger(value) && 1 <= value && value <= most) return value;
  throw new Error(`${what} has to be a whole number from 1 to ${most}`);
}

function fields(place, from) {
  const choice = ([value, name], i) =>
    html(
      "label",
      { title: HINTS[value] },
      html("input", { type: "radio", name: "kind", value, checked: i === 0 }),
      name,
    );
  const kinds = Object.entries(KINDS).map(choice);
  return html(
    "div",
    { class: "row" },
    html("div", { class: "kinds", role: "radiogroup", "aria-label": "Kind of order" }, kinds),
    html("input", { name: "amount", type: "number", min: 1, "aria-label": "How many" }),
    html(
      "label",
      {},
      html("input", {
        name: "share",
        type: "number",
        min: 1,
        max: 100,
        value: 80,
        "aria-label": "Percent",
      }),
      "%",
    ),
    place.choice,
    html("select", { name: "configuration", "aria-label": "Configuration" }),
    html("label", {}, from, html("select", { name: "until", "aria-label": "until" })),
  );
}

// The what-if comes first, so that the Enter key publishes nothing by accident.
const buttons = () =>
  html(
    "div",
    { class: "row" },
    html("label", {}, html("input", { name: "daily", type: "checkbox" }), "daily"),
    html("input", { name: "note", type: "text", maxlength: 500, placeholder: "Note", "aria-label": "Note" }),
    html("input", {
      name: "by",
      type: "text",
      maxlength: 100,
      placeholder: "Given by",
      "aria-label": "Given by",
    }),
    html("button", { name: "whatIf" }, "What if?"),
    html("button", { name: "order", class: "primary" }, "Order"),
  );
