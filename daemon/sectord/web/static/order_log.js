// The log of orders and decisions: who gave each, when and why, and what became of it.

import { fill, html } from "../views/dom.js";
import { sentence } from "../views/format.js";
import { send } from "./api.js";
import { complain } from "./message.js";
import { wordsOf } from "./order_words.js";

const brief = (time) => `${time.slice(5, 10)} ${time.slice(11, 16)}`;

export function offerOrderLog() {
  const dialog = document.getElementById("log-dialog");
  const get = async (route) => (await send("GET", `api/v1/${route}`)).json();

  async function open() {
    const [orders, decisions] = await Promise.all([get("order-log"), get("decisions")]);
    const logged = [
      ...decisions.map((each) => ({ ...each, name: `Decision ${each.id}`, words: sentence(each.words) })),
      ...orders.map((each) => ({ ...each, name: `Order ${each.id}`, words: wordsOf(each) })),
    ].sort((a, b) => b.given.localeCompare(a.given));
    const none = html("tr", {}, html("td", { class: "muted", colspan: 7 }, "Nothing has been ordered or decided."));
    fill(dialog.querySelector("tbody"), logged.length ? logged.map(row) : none);
    dialog.showModal();
  }

  document.getElementById("order-log").addEventListener("click", () => open().catch(complain));
}

function row({ name, words, given, from, to, by, note, withdrawn, replaced_by: successor }) {
  // A daily order has only the time of day.
  const period = from.includes("T") ? `${brief(from)} to ${brief(to)}` : `${from} to ${to} daily`;
  const cell = (text, isFree) => html("td", { class: isFree && "free-text" }, text);
  return html(
    "tr",
    {},
    [cell(name), cell(brief(given)), cell(words, true), cell(period), cell(by, true), cell(note, true)],
    cell(withdrawn && `${successor ? `Replaced by order ${successor}` : "Withdrawn"}, ${brief(withdrawn)}`, true),
  );
}
