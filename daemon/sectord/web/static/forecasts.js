// The supervisor's word on a stored forecast: withdraw it, or acknowledge its alarms.

import { fill, html } from "../views/dom.js";
import { count, number, sentence } from "../views/format.js";
import { send } from "./api.js";
import { complain, say } from "./message.js";

const LISTED = 30;

const withdraw = (id) => send("DELETE", `api/v1/forecasts/${id}`);
const acknowledge = (id) => send("POST", `api/v1/forecasts/${id}/acknowledge`);
const day = (time) => `${time.slice(5, 10)} ${time.slice(11, 16)}`;

/** For an alarm about a forecast. `onDone` hears that the daemon has acted. */
export function forecastButtons(id, onDone) {
  const button = (label, action, outcome) => {
    const report = () => say(`Forecast ${id} ${outcome}.`);
    const onclick = () => action(id).then(report).then(onDone).catch(complain);
    return html("button", { "data-key": `${outcome}-${id}`, onclick }, label);
  };
  return html(
    "span",
    { class: "buttons" },
    button(`Withdraw forecast ${id}`, withdraw, "withdrawn"),
    button("Acknowledge", acknowledge, "acknowledged"),
  );
}

export function offerForecasts(onWithdrawn) {
  const dialog = document.getElementById("forecasts-dialog");
  const notice = dialog.querySelector(".notice");

  async function list() {
    const stored = await (await send("GET", "api/v1/forecasts", { query: { limit: LISTED } })).json();
    fill(dialog.querySelector("tbody"), stored.map(row));
    notice.hidden = true;
  }

  function row({ id, received, issued, source, flights, cancelled, covers, withdrawn }) {
    const refuse = (error) => Object.assign(notice, { hidden: false, textContent: sentence(error.message) });
    const onclick = () => withdraw(id).then(onWithdrawn).then(list).catch(refuse);
    const cells = [
      `${day(received)}, ${source}`,
      day(issued),
      covers ? `${day(covers.from)} to ${day(covers.to)}` : "nothing",
      count(flights, "flight") + (cancelled ? `, cancelled ${number(cancelled)}` : ""),
      withdrawn ? "Withdrawn" : html("button", { type: "button", "aria-label": `Withdraw forecast ${id}`, onclick }, "Withdraw"),
    ];
    return html(
      "tr",
      { class: withdrawn && "muted" },
      html("th", {}, id),
      cells.map((cell) => html("td", {}, cell)),
    );
  }

  document.getElementById("forecasts").addEventListener("click", () => {
    list().then(() => dialog.showModal(), complain);
  });
}
