// Upload of a forecast, and download of the schedule.

import { html } from "../views/dom.js";
import { count, number, sentence } from "../views/format.js";
import { send, sendFile } from "./api.js";
import { listForecasts, withdraw } from "./forecasts.js";
import { complain, say } from "./message.js";
import { plain } from "./words.js";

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
  // NEST puts the block in the file's name, which the daemon does not get.
  form.elements.file.addEventListener("change", ({ target }) => {
    form.elements.block.value = target.files[0]?.name.match(NEST_NAME)?.[1] ?? "";
  });
  let underWay = null;
  form.elements.cancel.addEventListener("click", () => dialog.close());
  // The Escape key closes it too.
  dialog.addEventListener("close", () => underWay?.abort());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    form.elements.send.disabled = true;
    const { signal } = (underWay = new AbortController());
    try {
      const receipt = await sendFile("api/v1/forecasts", termsOf(form.elements), form.elements.file.files[0], signal);
      await (signal.aborted ? takeBack(receipt) : confirm(receipt));
      await onUploaded();
    } catch (error) {
      if (dialog.open) Object.assign(notice, { hidden: false, textContent: sentence(error.message) });
      else complain(error);
    } finally {
      form.elements.send.disabled = false;
    }
  });

  async function confirm({ id, flights, cancelled, warning }) {
    underWay = null;
    dialog.close();
    const counts = count(flights, "flight") + (cancelled ? `, and ${number(cancelled)} cancelled` : "");
    // Most files have a few points that are dropped, which is no cause for concern.
    const isDoubted = (await listForecasts()).some((each) => each.id === id && each.doubts.length);
    say(`Forecast ${id} stored: ${counts}. ${sentence(plain(warning ?? ""))}`, isDoubted);
  }
}

async function takeBack(receipt) {
  if (!receipt) return say("The upload is cancelled, and nothing was stored.");
  await withdraw(receipt.id);
  say(`The upload is cancelled. The file had already arrived, so forecast ${receipt.id} is withdrawn.`);
}

function termsOf({ from, to, update, block }) {
  if (Boolean(from.value) !== Boolean(to.value)) throw new Error("give both ends of the period, or neither");
  if (from.value && to.value <= from.value) throw new Error("the period has to end after it starts");
  return {
    ...(from.value && { from: `${from.value}Z` }),
    ...(to.value && { to: `${to.value}Z` }),
    ...(block.value.trim() && { block: block.value.trim() }),
    ...(update.checked && { update: true }),
  };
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
