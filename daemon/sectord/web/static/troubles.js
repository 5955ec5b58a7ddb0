// The Status card: all that is wrong from now on, worst first. Red is an alarm, or a sector over a limit.

import { classes, fill, html, scroller } from "../views/dom.js";
import { crowdedOutsideEpisodes, hasEnded } from "../views/episodes.js";
import { HOUR, clock, count, sentence } from "../views/format.js";
import { overlap } from "../views/sectors.js";
import { plain } from "./words.js";

const OF_A_WINDOW = ["overload", "occupancy", "order", "no_forecast"];
const OF_A_SECTOR = ["overload", "occupancy"];

const list = scroller({ class: "panel others" });
// It lies over the loads, so any click but one on its handle folds it away.
document.addEventListener("click", ({ target }) => {
  if (!target.closest(".troubles summary")) list.element.parentElement?.removeAttribute("open");
});

/** A stale forecast is only a warning, and so is compiling. */
export const isGrave = ({ kind }) => kind !== "stale" && kind !== "compiling";

/** Each has its words, and what to choose for it. */
function troublesOf(published, status, trial) {
  const { now, alarms } = status;
  const coming = published.windows.filter(({ end }) => end > now);
  const episodes = published.episodes.filter((episode) => !hasEnded(episode, status));
  const isOf = (episode) => (alarm) =>
    OF_A_SECTOR.includes(alarm.kind) && alarm.sector === episode.sector && overlap(alarm.window, episode);
  const others = alarms.filter((alarm) => !episodes.some((episode) => isOf(episode)(alarm)));
  const ofAlarm = (alarm) => ({
    isRed: isGrave(alarm),
    text: (OF_A_WINDOW.includes(alarm.kind) ? `${clock(alarm.window.start)}: ` : "") + plain(alarm.message),
    start: alarm.window.start,
  });
  const ofEpisode = (episode) => {
    const { sector, start, end, peak, isBeyondTolerance, isCrowding } = episode;
    const notes = [peak, isBeyondTolerance && "beyond the tolerance", alarms.some(isOf(episode)) && "frozen"];
    const what = `${sector} is ${isCrowding ? "crowded" : "overloaded"} until ${clock(end)}`;
    return { isRed: true, text: `${clock(start)}: ${what}: ${notes.filter(Boolean).join(", ")}`, episode };
  };
  // A fault of the daemon or of a forecast can hide any overload, and so comes before one.
  const firstLesser = others.findIndex((alarm) => !isGrave(alarm) || [...OF_A_WINDOW, "lock"].includes(alarm.kind));
  const lesser = firstLesser < 0 ? [] : others.splice(firstLesser);
  const lines = [
    ...others.map(ofAlarm),
    ...episodes.map(ofEpisode),
    ...lesser.map(ofAlarm),
    ...crowdedOutsideEpisodes(coming, episodes)
      .filter(({ window }) => window.start >= status.freeze_until)
      .map(({ window, words }) => ({ isRed: true, text: `${clock(window.start)}: ${words}`, start: window.start })),
    ...(trial?.windows ?? []).flatMap(({ start, overs }, i, windows) =>
      overs
        .filter((words) => !windows[i - 1]?.overs.includes(words))
        .map((words) => ({ isRed: true, text: `what-if, ${clock(start)}: ${words}`, start })),
    ),
    ...status.doubts.map(({ message }) => ({ text: plain(message) })),
    status.unplanned_seconds !== null && { text: "a new plan is under way: the sectors on show may change" },
    !(coming[0]?.start <= now) && { text: "no configuration is published for the present" },
    status.covered_until !== null &&
      status.covered_until < now + HOUR && { text: `forecasts reach only until ${clock(status.covered_until)}` },
    ...coming.flatMap(({ start, misses }, i) =>
      misses
        .filter((miss) => !coming[i - 1]?.misses.includes(miss))
        .map((miss) => ({ text: `${clock(start)}: ${plain(miss)}`, start })),
    ),
  ].filter(Boolean);
  return lines.toSorted((a, b) => Boolean(b.isRed) - Boolean(a.isRed));
}

/** The worst is shown in full, and the others fold out. `view` gives the scene's, once there is one. */
export function troubleCard({ published, status, trial }, view) {
  const troubles = troublesOf(published, status, trial);
  const toneOf = ({ isRed }) => (isRed ? "alarm" : "warning");
  const item = (trouble) => {
    const { isRed, text, start = null, episode } = trouble;
    const onclick = () => (episode ? view()?.chooseEpisode(episode) : view()?.choose({ start }));
    const key = episode ? `${episode.sector} ${episode.start}` : text;
    return html("button", { class: `plain ${toneOf(trouble)}`, "data-key": key, onclick }, isRed ? "▲ " : "△ ", sentence(text));
  };
  const [worst, ...others] = troubles;
  return html(
    "div",
    { class: classes("panel card troubles", worst && toneOf(worst)), "data-key": "Status" },
    html("span", { class: "muted" }, "Status"),
    html("strong", {}, worst ? `${count(troubles.length, "thing")} to look at` : "✓ Nothing is wrong"),
    html("div", { class: "detail" }, worst ? item(worst) : "No alarm, and the forecast is fresh."),
    others.length > 0 &&
      html("details", {}, html("summary", {}, `${others.length} more`), fill(list.element, others.map(item))),
  );
}
