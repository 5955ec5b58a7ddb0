// The supervisor's page: asks the daemon for news, and redraws what they change.

import { fill, html } from "../views/dom.js";
import { episodesTab } from "../views/episodes.js";
import { MINUTE, clock, date, iso, number } from "../views/format.js";
import { createScene } from "../views/scene.js";
import { showFailure, showFaults } from "./banner.js";
import { offerDownload, offerUpload } from "./files.js";
import { offerForecasts } from "./forecasts.js";
import { forecastLine, planCards } from "./glance.js";
import { offerOrderLog } from "./order_log.js";
import { createOrders } from "./orders.js";
import { Plan } from "./plan.js";
import { createRemedies } from "./remedies.js";
import { revisionTab } from "./revisions.js";
import { askForToken } from "./token.js";
import { isGrave, troubleCard } from "./troubles.js";

const POLL_MS = 2000;

const byId = (id) => document.getElementById(id);
const plan = new Plan(() => view?.choose({}));
const orders = createOrders({ onOrdered: poll, onTrial: showTrial });
let view = null;
let drawn = null;
let timer = null;
let polled = Promise.resolve();

/** A refresh starts after any that is under way, so that its caller never gets an older state. */
function poll() {
  return (polled = polled.then(async () => {
    clearTimeout(timer);
    try {
      await plan.refresh();
      showFaults(plan.status, poll);
      showNews();
    } catch (error) {
      showFailure(error, plan.status, () => askForToken().then(poll));
    }
    timer = setTimeout(poll, POLL_MS);
  }));
}

function showNews() {
  const { status } = plan;
  // A large centre takes a while to draw, so that waits until there is something new to see.
  const news = JSON.stringify({
    ...status,
    now: Math.floor(status.now / MINUTE),
    freeze_until: null,
    cycle: null,
    cycle_age_seconds: null,
    unplanned_seconds: status.unplanned_seconds !== null,
  });
  if (plan.answers.retry() || news !== drawn) {
    drawn = news;
    showHeader();
    showScene();
  }
  fill(byId("forecast"), forecastLine(status));
}

function showHeader() {
  const { status, published } = plan;
  document.title = `${status.alarms.some(isGrave) ? "▲ " : ""}${published.airspace.name} · sectord`;
  fill(byId("airspace"), published.airspace.name);
  fill(
    byId("clock"),
    html("strong", {}, `${clock(status.now)} UTC`),
    ` ${date(status.now)} `,
    published.speed !== 1 && html("span", { class: "tag" }, `Clock × ${number(published.speed)}`),
  );
  const choose = (start, tab) => view?.choose({ start, ...(tab && { tab }) });
  fill(
    byId("glance"),
    plan.trial && view ? orders.trialElement : planCards(published, status, choose),
    troubleCard(plan, () => view),
  );
}

function showScene() {
  const { scene } = plan;
  byId("scene").dataset.version = plan.status.version;
  if (!scene.windows.length) {
    view = null;
    fill(byId("scene"), html("p", { class: "panel empty" }, `No plan is published yet. ${whyNoPlan(plan.status)}`));
  } else if (view) {
    view.choose({ scene });
  } else {
    const remedies = createRemedies({ onTry: orders.tryOut, onDecided: poll });
    const moreTabs = { episodes: episodesTab(remedies), comparison: revisionTab(showScene) };
    const created = createScene(scene, { controls: orders.element, moreTabs, onChange: orders.show });
    view = created.view;
    fill(byId("scene"), created.element);
  }
}

function whyNoPlan({ alarms, unplanned_seconds: waited }) {
  const has = (wanted) => alarms.some(({ kind }) => kind === wanted);
  if (waited === null) return has("cycle_failed") ? "Planning has failed." : "Upload a forecast for the coming hours.";
  if (has("compiling")) return "The first after an install waits until the planner is compiled.";
  return has("no_planner") || has("cycle_failed") ? "The banner says why." : "The first is being worked out.";
}

function showTrial(trial) {
  plan.trial = trial;
  showHeader();
  showScene();
  if (!trial || !view) return;
  const first = view.window.isPreview ? view.window : (trial.windows[0] ?? view.window);
  view.choose({ start: first.start, ...(view.tab !== "runs" && { tab: "map" }) });
}

function ignoreRepeat(event) {
  if (event.detail < 2 || !event.target.closest("button:not(.plain, [data-repeats])")) return;
  event.preventDefault();
  event.stopPropagation();
}

function periodOnShow() {
  const windows = plan.published?.windows ?? [];
  return windows.length ? { from: iso(windows[0].start), to: iso(windows.at(-1).end) } : {};
}

offerUpload(poll);
offerForecasts(poll);
offerOrderLog();
offerDownload(periodOnShow);
// The second click of a double click would meet whatever the first has put under the pointer.
document.addEventListener("click", ignoreRepeat, { capture: true });
// A browser slows the timers of a hidden tab.
document.addEventListener("visibilitychange", poll);
poll();
