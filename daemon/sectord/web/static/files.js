// Upload of a forecast, and download of the schedule.

import { html } from "../views/dom.js";
import { count, number, sentence } from "../views/format.js";
import { send } from "./api.js";
import { complain, say } from "./message.js";

const NEST_NAME = /EntryList_.*?Crossing_[a-z]+_(.+?)_\d{4}_\d{4}/i;

export function offerUpload(onUploaded) {
  const dialog = document.getElementById("upload-dialog");
  const form = dialog.querySelector("form");
  const notice = form.querySelector(".notice");
  document.getElementById("upload").addEventListener("click", () => {
    form.reset();
    notice.hidden = true;
    dialog.showModal();
  });
  // The daemon gets the file without its name, in which NEST has the block.
  form.elements.file.addEventListener("change", ({ target }) => {
    form.elements.block.value = target.files[0]?.name.match(NEST_NAME)?.[1] ?? "";
  });
  form.elements.cancel.addEventListener("click", () => dialog.close());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    form.elements.send.disabled = true;
    try {
      const { id, flights, cancelled, warning } = await upload(form.elements);
      dialog.close();
      const counts = count(flights, "flight") + (cancelled ? `, and ${number(cancelled)} cancelled` : "");
      say(`Forecast ${id} stored: ${counts}. ${sentence(warning ?? "")}`, Boolean(warning));
      onUploaded();
    } catch (error) {
      Object.assign(notice, { hidden: false, textContent: sentence(error.message) });
    } finally {
      form.elements.send.disabled = false;
    }
  });
}

async function upload({ file, from, to, update, block }) {
  const query = {
    ...(from.value && { from: `${from.value}Z` }),
    ...(to.value && { to: `${to.value}Z` }),
    ...(block.value.trim() && { block: block.value.trim() }),
    ...(update.checked && { update: true }),
  };
  return (await send("POST", "api/v1/forecasts", { query, body: file.files[0] })).json();
}

/** `period` gives the query for the windows on show. */
export function offerDownload(period) {
  document.getElementById("download").addEventListener("click", () => download(period()).catch(complain));
}

// A plain link could not carry the token.
async function download(query) {
  const href = URL.createObjectURL(await (await send("GET", "api/v1/schedule", { query })).blob());
  html("a", { href, download: "schedule.geojson" }).click();
  URL.revokeObjectURL(href);
}
