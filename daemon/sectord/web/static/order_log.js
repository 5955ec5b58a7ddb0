// The log of orders: who gave each, when and why, and when it was withdrawn.

import { fill, html } from "../views/dom.js";
import { send } from "./api.js";
import { complain } from "./message.js";
import { wordsOf } from "./order_words.js";

/** A daily order has only the time of day. */
const brief = (time) => (time.includes("T") ? `${time.slice(5, 10)} ${time.slice(11, 16)}` : time);

export function offerOrderLog() {
  const dialog = document.getElementById("log-dialog");

  async function open() {
    const logged = await (await send("GET", "api/v1/order-log")).json();
    const none = html("tr", {}, html("td", { class: "muted", colspan: 7 }, "No order has been given."));
    fill(dialog.querySelector("tbody"), logged.length ? logged.map(row) : none);
    dialog.showModal();
  }

  document.getElementById("order-log").addEventListener("click", () => open().catch(complain));
}

function row(order) {
  const { id, given, from, to, by, note, withdrawn } = order;
  const period = from.includes("T") ? `${brief(from)} to ${brief(to)}` : `${from} to ${to} daily`;
  return html(
    "tr",
    {},
    [id, brief(given), wordsOf(order), period].map((text) => html("td", {}, text)),
    [by, note].map((text) => html("td", { class: "free-text" }, text)),
    html("td", {}, withdrawn && brief(withdrawn)),
  );
}
