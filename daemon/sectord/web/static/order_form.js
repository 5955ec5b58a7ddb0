// The form in which an order is stated. It begins with the chosen window.

import { fill, html } from "../views/dom.js";
import { clock, iso } from "../views/format.js";
import { createPlaceFields } from "./place_fields.js";

const KINDS = { pin: "Pin", positions: "Positions", lock: "Lock", capacity: "Capacity" };
const HINTS = {
  pin: "Open exactly so many sectors.",
  positions: "Open at most so many sectors.",
  lock: "Keep the published sectors.",
  capacity: "Leave this share of capacity to a place.",
};

/** `onOrder` and `onWhatIf` get a promise of the body of the request. */
export function createOrderForm({ onOrder, onWhatIf }) {
  const place = createPlaceFields();
  const form = html("form", { onchange: refresh, onsubmit: submit }, fields(place), place.details, buttons());
  const { kind, amount, share, until, daily, whatIf, note, by } = form.elements;
  let start;

  function submit(event) {
    event.preventDefault();
    (event.submitter === whatIf ? onWhatIf : onOrder)(readBody());
  }

  async function readBody() {
    const format = kind.value === "positions" && daily.checked ? clock : iso;
    const body = { kind: kind.value, from: format(start), to: format(Number(until.value)) };
    if (!amount.disabled) body.count = amount.valueAsNumber;
    return share.disabled ? body : { ...body, share: share.valueAsNumber / 100, ...(await place.read()) };
  }

  function refresh() {
    const isLock = kind.value === "lock";
    const isCapacity = kind.value === "capacity";
    whatIf.disabled = isLock;
    amount.hidden = amount.disabled = isLock || isCapacity;
    share.parentElement.hidden = share.disabled = !isCapacity;
    daily.parentElement.hidden = kind.value !== "positions";
    place.use(isCapacity);
  }

  function show(view) {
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
    place.show(view);
    if (isAnother) amount.value = window.sectors.length;
    start = window.start;
    refresh();
  }

  return {
    element: form,
    show,
    signature: () => ({ note: note.value, by: by.value }),
    /** A note and a marked place are for one order, and the name stays. */
    clear() {
      note.value = "";
      place.clear();
    },
  };
}

function fields(place) {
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
    html("input", { name: "amount", type: "number", min: 1, required: true, "aria-label": "How many" }),
    html(
      "label",
      {},
      html("input", {
        name: "share",
        type: "number",
        min: 1,
        max: 100,
        value: 80,
        required: true,
        "aria-label": "Percent",
      }),
      "%",
    ),
    place.choice,
    html("label", {}, "until", html("select", { name: "until" })),
    html("label", {}, html("input", { name: "daily", type: "checkbox" }), "daily"),
  );
}

// The what-if comes first, so that the Enter key publishes nothing by accident.
const buttons = () =>
  html(
    "div",
    { class: "row" },
    html("input", { name: "note", type: "text", maxlength: 500, placeholder: "Note", "aria-label": "Note" }),
    html("input", {
      name: "by",
      type: "text",
      maxlength: 100,
      placeholder: "Given by",
      "aria-label": "Given by",
    }),
    html("button", { name: "whatIf" }, "What if?"),
    html("button", { class: "primary" }, "Order"),
  );
