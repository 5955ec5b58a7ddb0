// What can be done about the chosen episode: three remedies side by side, a regulation to try, and the decision.

import { classes, html } from "../views/dom.js";
import { hasEnded } from "../views/episodes.js";
import { HOUR, MINUTE, clock, iso, period, sentence } from "../views/format.js";
import { once } from "../views/remarks.js";
import { multiples } from "../views/scales.js";
import { send } from "./api.js";
import { complain, say } from "./message.js";
import { signed } from "./order_words.js";

const STEP = 20 * MINUTE;
const HOURS_IN_A_ROW = 9;
const [LOWEST_RATE, HIGHEST_RATE] = [1, 999];
const CHOICES = { regulation: "The regulation as tried", picked: "The picked flights", none: "No measure" };

/** `onTry` gets the orders of a what-if, and `onDecided` hears that the log has grown. */
export function createRemedies({ onTry, onDecided }) {
  /** What has been entered. All but the name is for one episode. */
  let draft = { by: "" };

  return (view) => {
    const { episode, scene } = view;
    const decided = episode.decisions.map((each) =>
      html("p", { class: "notice decided" }, `Decided for ${period(each)}: ${each.words}${signed(each)}`),
    );
    if (hasEnded(episode, scene)) return { content: decided };
    if (draft.episodeChoice !== view.episodeChoice) draft = { episodeChoice: view.episodeChoice, by: draft.by, note: "" };
    const enter = (changes) => {
      Object.assign(draft, changes);
      view.choose({});
    };
    const decide = (measures) => decisionForm(draft, enter, measures, () => record(measures[draft.choice]));
    const none = { none: { from: iso(episode.start), to: iso(episode.end) } };

    async function record(measure) {
      enter({ isBusy: true });
      try {
        const body = { sector: episode.sector, ...measure, note: draft.note, by: draft.by };
        const { id } = await (await send("POST", "api/v1/decisions", { body })).json();
        say(`Decision ${id} is in the log. It moves no flight: the next forecast will.`);
        draft.note = "";
        await onDecided();
      } catch (error) {
        complain(error);
      }
      enter({ isBusy: false });
    }

    if (scene.hint) return { content: [decided, html("p", { class: "muted" }, `${sentence(scene.hint)}.`), decide(none)] };
    const answer = view.detail("remedies", episode);
    const best = answer.value;
    if (best) draft.regulation ??= best.regulation.regulation ?? firstTry(episode, best, scene.now);
    const tried = draft.regulation && isRate(draft.regulation.rate) && tryOut(draft.regulation, view);
    const measures = {
      regulation: tried?.value && tried.isFresh && !tried.error && asDecision(tried.value.regulation),
      picked: answer.isFresh && best?.picked.delays.length > 0 && { ...none.none, delays: best.picked.delays },
      ...none,
    };
    const content = [
      decided,
      once(answer, "what can be done", () => sideBySide(best, onTry)),
      best && trialOf(draft.regulation, tried, view, (changes) => enter({ regulation: { ...draft.regulation, ...changes } })),
      best && decide(measures),
      html("p", { class: "muted small" }, scene.estimate),
    ];
    return { content, delays: { Regulated: tried?.value?.held ?? {}, Picked: best?.picked.held ?? {} } };
  };
}

const isRate = (rate) => Number.isInteger(rate) && LOWEST_RATE <= rate && rate <= HIGHEST_RATE;
const asDecision = ({ start, end, rate }) => ({ from: iso(start), to: iso(end), rate });

const tryOut = ({ start, end, rate }, view) =>
  view.detail("regulation", { ...view.episode, tried: { start: iso(start), end: iso(end), rate } });

/** Where no regulation is called for, the supervisor may still try one at the sector's capacity. */
const firstTry = ({ start, end }, { capacity }, now) => ({
  start: Math.floor(Math.max(start, now) / STEP) * STEP,
  end: Math.ceil(end / STEP) * STEP,
  rate: Math.max(LOWEST_RATE, Math.round(capacity)),
});

function sideBySide({ position, regulation, picked, orders }, onTry) {
  const whatIf = orders.length > 0 && html("button", { onclick: () => onTry(orders) }, "Show it as a what-if");
  const card = (remedy, control) =>
    html(
      "section",
      { class: "remedy", "aria-label": remedy.title },
      html("h3", {}, remedy.title),
      html("p", {}, html("strong", {}, sentence(remedy.action))),
      outcomeOf(remedy),
      control,
    );
  return html("div", { class: "remedies", "data-key": "best" }, card(position, whatIf), card(regulation), card(picked));
}

function outcomeOf({ cost, leaves, knock_on: knockOn }) {
  const fact = (title, ...lines) => html("div", {}, html("dt", {}, `${title} `), html("dd", {}, lines));
  const hours = knockOn.map((hour) => html("p", {}, hour));
  const folded = html("details", {}, html("summary", {}, `${hours.length} hours get worse`), hours);
  return html(
    "dl",
    {},
    fact("Costs", cost),
    fact("Leaves", leaves),
    fact("Knock-on", hours.length > 1 ? folded : (knockOn[0] ?? "none")),
  );
}

function trialOf(regulation, tried, { episode, scene }, onChange) {
  const earliest = Math.min(regulation.start, Math.floor(Math.max(scene.now, episode.start - 3 * HOUR) / STEP) * STEP);
  const moments = multiples([earliest, Math.max(regulation.end, scene.windows.at(-1).end + STEP)], STEP);
  const choice = (label, name, allowed) =>
    html(
      "label",
      {},
      label,
      html(
        "select",
        { "aria-label": `Regulate ${label}`, onchange: ({ target }) => onChange({ [name]: Number(target.value) }) },
        moments.filter(allowed).map((value) => html("option", { value, selected: value === regulation[name] }, clock(value))),
      ),
    );
  const rate = html("input", {
    type: "number",
    min: LOWEST_RATE,
    max: HIGHEST_RATE,
    value: regulation.typed ?? regulation.rate,
    oninput: ({ target }) => onChange({ rate: target.valueAsNumber, typed: target.value }),
  });
  return html(
    "section",
    { class: "remedy trial", "aria-label": "Try a regulation", "data-key": "trial" },
    html(
      "div",
      { class: "row" },
      html("h3", {}, "Try a regulation"),
      html("label", {}, "Rate", rate),
      choice("from", "start", (moment) => moment < regulation.end && moment < episode.end),
      choice("until", "end", (moment) => moment > Math.max(regulation.start, scene.now, episode.start)),
    ),
    tried
      ? once(tried, "the counts", (value) => [outcomeOf(value), hourTables(value.hours)])
      : html("p", { class: "notice warning" }, `A rate is a whole number from ${LOWEST_RATE} to ${HIGHEST_RATE}.`),
  );
}

function hourTables(hours) {
  if (!hours.length) return html("p", { class: "muted" }, "The sector is not open for a whole hour then.");
  return [...Map.groupBy(hours, (_, i) => Math.floor(i / HOURS_IN_A_ROW)).values()].map(hourTable);
}

function hourTable(hours) {
  const row = (title, cell) => html("tr", {}, html("th", { scope: "row" }, title), hours.map(cell));
  const entries = (key) => (hour) => {
    const isOver = hour[key] > hour.tolerated;
    return html("td", { class: classes("figure", isOver && "above") }, isOver && "△ ", hour[key]);
  };
  return html(
    "table",
    { class: "hours" },
    row("Hour from", ({ start }) => html("th", { class: "figure", scope: "col" }, clock(start))),
    row("Entries before", entries("before")),
    row("Entries after", entries("after")),
    row("Tolerated", ({ tolerated }) => html("td", { class: "figure muted" }, tolerated)),
  );
}

/** `measures` has the body of each choice, or something false while its figures are not on show. */
function decisionForm(draft, enter, measures, onRecord) {
  draft.choice ??= Object.keys(measures)[0];
  const text = (name, label, maxlength) =>
    html("input", {
      type: "text",
      name,
      maxlength,
      value: draft[name],
      placeholder: label,
      "aria-label": `Decision: ${label.toLowerCase()}`,
      oninput: ({ target }) => enter({ [name]: target.value }),
    });
  return html(
    "div",
    { class: "row decision", "data-key": "decision" },
    html(
      "select",
      { "aria-label": "Decision", onchange: ({ target }) => enter({ choice: target.value }) },
      Object.keys(measures).map((value) => html("option", { value, selected: value === draft.choice }, CHOICES[value])),
    ),
    text("note", "Reason", 500),
    text("by", "Name", 100),
    html("button", { class: "primary", disabled: draft.isBusy || !measures[draft.choice], onclick: onRecord }, "Record"),
  );
}
