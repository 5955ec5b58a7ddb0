// Withdrawing a stored forecast, or acknowledging its warnings.

import { fill, html } from "../views/dom.js";
import { clock, count, date, number, sentence } from "../views/format.js";
import { send } from "./api.js";
import { complain, say } from "./message.js";
import { plain } from "./words.js";

const day = (moment) => `${date(moment).slice(5)} ${clock(moment)}`;

export const withdraw = (id) => send("DELETE", `api/v1/forecasts/${id}`);

/** The latest, each with the `doubts` about it. */
export const listForecasts = async () => (await send("GET", "page/forecasts")).json();

/** It cannot be undone. Returns whether it was done. */
async function withdrawIfConfirmed(id) {
  const dialog = document.getElementById("withdraw-dialog");
  fill(dialog.querySelector("h2"), `Withdraw forecast ${id}?`);
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => (dialog.onclose = resolve));
  return dialog.returnValue === "withdraw" && Boolean(await withdraw(id));
}

/** For a banner about a forecast. `onDone` hears that the daemon has acted. */
export function forecastButtons(id, onDone) {
  const button = (label, action, outcome) => {
    const report = (isDone) => {
      if (isDone) say(`Forecast ${id} ${outcome}.`);
      return onDone();
    };
    return html("button", { "data-key": `${outcome} ${id}`, onclick: () => action().then(report).catch(complain) }, label);
  };
  return html(
    "span",
    { class: "buttons" },
    button(`Withdraw forecast ${id}`, () => withdrawIfConfirmed(id), "withdrawn"),
    button("Acknowledge", () => send("POST", `api/v1/forecasts/${id}/acknowledge`), "acknowledged"),
  );
}

export function offerForecasts(onWithdrawn) {
  const dialog = document.getElementById("forecasts-dialog");
  const notice = dialog.querySelector(".notice");

  async function list() {
    const none = html("tr", {}, html("td", { class: "muted", colspan: 6 }, "No forecast has come."));
    const stored = await listForecasts();
    fill(dialog.querySelector("tbody"), stored.length ? stored.map(row) : none);
    notice.hidden = true;
  }

  function row({ id, received, issued, source, flights, cancelled, covers, withdrawn, acknowledged, doubts }) {
    const refuse = (error) => Object.assign(notice, { hidden: false, textContent: sentence(error.message) });
    const onclick = () => withdrawIfConfirmed(id).then(onWithdrawn).then(list).catch(refuse);
    const cells = [
      `${day(received)}, ${source === "api" ? "sent" : source}`,
      day(issued),
      covers ? `${day(covers.start)} to ${day(covers.end)}` : "nothing",
      [
        count(flights, "flight") + (cancelled ? `, cancelled ${number(cancelled)}` : ""),
        doubts.map((doubt) => html("p", { class: "doubt" }, `△ ${sentence(plain(doubt))}`)),
        acknowledged && html("p", { class: "muted" }, "Acknowledged"),
      ],
      withdrawn ? "Withdrawn" : html("button", { type: "button", "aria-label": `Withdraw forecast ${id}`, onclick }, "Withdraw"),
    ];
    return html(
      "tr",
      { class: withdrawn && "muted", "data-key": id },
      html("th", {}, id),
      cells.map((cell) => html("td", {}, cell)),
    );
  }

  document.getElementById("forecasts").addEventListener("click", () => {
    list().then(() => dialog.showModal(), complain);
  });
}
