// Episodes, worst first, and the flights of the chosen one.

import { classes, html } from "./dom.js";
import { clock, count, date, level, period, sentence } from "./format.js";
import { once, remark } from "./remarks.js";
import { overlap } from "./sectors.js";

const toleranceOf = ({ isBeyondTolerance }) => (isBeyondTolerance ? "beyond the tolerance" : "within the tolerance");
const keyOf = ({ sector, start }) => `${sector} ${start}`;

export const episodeWords = (episode) => `${episode.sector} ${period(episode)}: ${episode.peak}, ${toleranceOf(episode)}`;

export const hasEnded = ({ end }, { now }) => end <= now;

/** A tab for the scene. `remedies` draws what can be done about an episode, and may add columns to its flights. */
export const episodesTab = (remedies) => ({
  title({ scene }) {
    const coming = scene.episodes.filter((each) => !hasEnded(each, scene));
    return coming.length ? `Episodes (${coming.length})` : "Episodes";
  },
  draw: (view) => (view.episode ? episodeSheet(view, remedies?.(view)) : episodeList(view)),
  subject: ({ episodeChoice }) => episodeChoice && keyOf(episodeChoice),
});

/** Those that touch the chosen window. */
export function episodeLinks(view) {
  const own = view.window.isPreview ? [] : view.scene.episodes.filter((each) => overlap(each, view.window));
  const link = (episode) =>
    html(
      "button",
      { class: "plain episode-link", "data-key": keyOf(episode), onclick: () => view.chooseEpisode(episode) },
      episodeWords(episode),
    );
  return own.length > 0 && [html("h3", {}, count(own.length, "episode")), own.map(link)];
}

/** Above the map. */
export function markedFlights(view) {
  const { episode } = view;
  const onclick = () => view.choose({ episodeChoice: null, flight: null });
  return (
    episode &&
    html("button", { class: "plain zoom", "data-key": "unmark", onclick }, `Unmark the flights of ${episode.sector}`)
  );
}

function episodeList(view) {
  const { scene } = view;
  const { past = [], coming = [] } = Object.groupBy(scene.episodes, (each) => (hasEnded(each, scene) ? "past" : "coming"));
  return [
    view.episodeChoice && html("p", { class: "notice" }, `The plan no longer has the episode of ${view.episodeChoice.sector}.`),
    scene.trial && html("p", { class: "notice" }, "These are the episodes of the published plan, not of the what-if."),
    coming.length ? episodeTable(coming, view) : remark(past.length ? "No episode lies ahead." : "No episode."),
    past.length > 0 && [html("h3", {}, "Past episodes"), episodeTable(past, view)],
    crowdedWindows(view),
  ];
}

function episodeTable(episodes, view) {
  const { windows } = view.scene;
  const hasDays = date(windows[0].start) !== date(windows.at(-1).end - 1);
  const hasDecisions = episodes.some(({ decisions }) => decisions?.length);
  const row = (episode) =>
    html(
      "tr",
      { "data-key": keyOf(episode), onclick: () => view.chooseEpisode(episode) },
      html("th", { scope: "row" }, html("button", { class: "plain" }, episode.sector)),
      html("td", {}, hasDays && `${date(episode.start).slice(5)} `, period(episode)),
      html("td", {}, sentence(episode.peak)),
      html("td", { class: episode.isBeyondTolerance && "alarm" }, episode.isBeyondTolerance ? "▲ Beyond" : "Within"),
      hasDecisions && html("td", {}, sentence(episode.decisions.at(-1)?.words ?? "")),
    );
  return table("episodes", ["Sector", "UTC", "Peak, worst first", "Tolerance", hasDecisions && "Decided"], episodes.map(row));
}

/** Where sectors are held to a load, too many aircraft at once make no episode, and yet are marked in red. */
export const crowdedOutsideEpisodes = (windows, episodes) =>
  windows.flatMap((window) =>
    window.sectors
      .filter(({ name, score }) => score?.isCrowded && !(score.declared && episodes.some((each) => each.sector === name)))
      .map(({ name, score }) => ({
        window,
        sector: name,
        words: `${name} holds ${score.occupancy} aircraft at once, over ${score.occupancyLimit}`,
      })),
  );

function crowdedWindows(view) {
  const { windows, episodes } = view.scene;
  const link = ({ window, sector, words }) => {
    const onclick = () => view.choose({ start: window.start, sector });
    return html("p", {}, html("button", { class: "plain episode-link", onclick }, `${period(window)}: ${words}`));
  };
  const links = crowdedOutsideEpisodes(windows.filter(({ isPreview }) => !isPreview), episodes).map(link);
  return links.length > 0 && [html("h3", {}, "Too many aircraft at once"), links];
}

function episodeSheet(view, { content, delays = {} } = {}) {
  const { episode } = view;
  const back = html("button", { onclick: () => view.choose({ episodeChoice: null, flight: null }) }, "All episodes");
  return html(
    "article",
    { class: "episode", "data-key": keyOf(view.episodeChoice) },
    html("div", { class: "panel-head" }, html("h2", {}, episodeWords(episode)), back),
    html("div", { class: "episode", "data-key": "remedies" }, content),
    once(view.detail("flights", episode), "its flights", (flights) => flightTable(flights, delays, view)),
  );
}

/** `delays` has further columns by their titles, each with minutes by flight. */
function flightTable(flights, delays, view) {
  const columns = Object.entries({
    Entry: ({ entry }) => clock(entry),
    Exit: ({ exit }) => clock(exit),
    Level: (flight) => flight.level !== null && level(flight.level),
    From: ({ departure }) => departure,
    To: ({ destination }) => destination,
    ...Object.fromEntries(
      Object.entries(delays).map(([title, minutes]) => [title, ({ flight }) => minutes[flight] && `${minutes[flight]} min`]),
    ),
  }).filter(([, cell]) => flights.some(cell));
  const row = (flight) =>
    html(
      "tr",
      { class: classes(flight.id === view.flight && "chosen"), onclick: () => view.markFlights(flight.id) },
      html("th", { scope: "row" }, html("button", { class: "plain" }, flight.callsign)),
      columns.map(([, cell]) => html("td", {}, cell(flight))),
    );
  const mark = html("button", { onclick: () => view.markFlights() }, "Mark them on the map");
  return [
    html("div", { class: "panel-head", "data-key": "flights" }, html("h3", {}, count(flights.length, "flight")), mark),
    table("flights", ["Callsign", ...columns.map(([title]) => title)], flights.map(row)),
  ];
}

function table(name, titles, rows) {
  const heads = titles.filter(Boolean).map((title) => html("th", { scope: "col" }, title));
  return html("table", { class: name }, html("thead", {}, html("tr", {}, heads)), html("tbody", {}, rows));
}
