// The supervisor's page: asks the daemon for news, and redraws what they change.

import { fill, html } from "../views/dom.js";
import { MINUTE, clock, date, iso, number } from "../views/format.js";
import { createScene } from "../views/scene.js";
import { showFailure, showFaults } from "./banner.js";
import { offerDownload, offerUpload } from "./files.js";
import { offerForecasts } from "./forecasts.js";
import { forecastLine, glance, isGrave } from "./glance.js";
import { offerOrderLog } from "./order_log.js";
import { createOrders } from "./orders.js";
import { Plan } from "./plan.js";
import { pointerReleased } from "./pointer.js";
import { revisionTab } from "./revisions.js";
import { askForToken } from "./token.js";

const POLL_MS = 2000;
const DETAILS = { map: "traffic", profile: "profile", briefing: "briefing", comparison: "comparison" };

const byId = (id) => document.getElementById(id);
const plan = new Plan();
const orders = createOrders({ onOrdered: poll, onPreview: showPreview });
let view = null;
let drawn = null;
let timer = null;
let isPolling = false;

async function poll() {
  if (isPolling) return;
  isPolling = true;
  clearTimeout(timer);
  try {
    await plan.refresh();
    await pointerReleased();
    showFaults(plan.status, poll);
    showNews();
  } catch (error) {
    showFailure(error, plan.status, () => askForToken().then(poll));
  }
  isPolling = false;
  timer = setTimeout(poll, POLL_MS);
}

function showNews() {
  const { status } = plan;
  // Redrawing closes a tooltip, so it waits until there is something new to see.
  const news = JSON.stringify({
    ...status,
    now: Math.floor(status.now / MINUTE),
    freeze_until: null,
    cycle: null,
    cycle_age_seconds: null,
    unplanned_seconds: status.unplanned_seconds !== null,
  });
  if (news !== drawn) {
    drawn = news;
    showHeader();
    showScene();
  }
  fill(byId("forecast"), forecastLine(status));
  if (view) loadDetail(view);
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
  fill(
    byId("glance"),
    glance(published, status, (start, tab) => view?.choose({ start, ...(tab && { tab }) })),
  );
}

function showScene() {
  const { scene } = plan;
  if (!scene.windows.length) {
    view = null;
    const advice =
      plan.status.forecast_issued === null
        ? "Upload a forecast."
        : "The first after an install waits until the planner is compiled.";
    fill(byId("scene"), html("p", { class: "panel empty" }, `No plan is published yet. ${advice}`));
  } else if (view) {
    view.choose({ scene });
  } else {
    const onChange = (changed) => [orders.show, loadDetail].forEach((follow) => follow(changed));
    const moreTabs = { comparison: revisionTab(showScene) };
    const created = createScene(scene, { controls: orders.element, moreTabs, onChange });
    view = created.view;
    fill(byId("scene"), created.element);
  }
}

/** Only what the tab on show needs. */
async function loadDetail({ window, tab }) {
  if (DETAILS[tab] && (await plan.refreshDetail(DETAILS[tab], window))) pointerReleased().then(showScene);
}

function showPreview(windows) {
  plan.previews = windows;
  if (windows.length && view && view.tab !== "runs") view.choose({ tab: "map" });
  showScene();
}

function periodOnShow() {
  const windows = plan.published?.windows ?? [];
  return windows.length ? { from: iso(windows[0].start), to: iso(windows.at(-1).end) } : {};
}

offerUpload(poll);
offerForecasts(poll);
offerOrderLog();
offerDownload(periodOnShow);
// A browser slows the timers of a hidden tab.
document.addEventListener("visibilitychange", poll);
poll();
