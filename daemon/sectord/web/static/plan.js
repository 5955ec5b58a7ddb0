// What the page knows of the daemon. The status is small and always read; the rest only when it changed.

import { MINUTE, clock, date, iso } from "../views/format.js";
import { Answers } from "./answers.js";
import { read } from "./api.js";
import { markOf, unmetBy } from "./order_words.js";
import { acknowledged, isRevised } from "./revisions.js";
import { setToday } from "./words.js";

const layoutOf = (window) => window?.sectors.map(({ name, shape }) => `${name} ${shape}`).join();

/** For what is printed, and so outlives the page. */
const stampOf = ({ now, published, revision, forecast_issued: issued, unplanned_seconds: waited }) =>
  `As of ${date(now)} ${clock(now)} UTC: plan ${revision} of ${clock(published)}` +
  (issued === null ? "." : `, forecast of ${clock(issued)}.`) +
  (waited === null ? "" : " A new plan is under way, so this may be out of date.");

export class Plan {
  status = null;
  published = null;
  /** The what-if, whose windows are shown in place of the published ones. */
  trial = null;

  /** `onNews` has to redraw. */
  constructor(onNews) {
    this.answers = new Answers(onNews);
  }

  async refresh() {
    const status = await read("page/status");
    if (status.version !== this.status?.version) this.published = await read("page/plan");
    this.status = status;
    setToday(status.now);
  }

  /** What the drawing code takes. */
  get scene() {
    const { now, freeze_until: frozenUntil, changes } = this.status;
    const seen = acknowledged();
    const windows = this.published.windows.map((window) => {
      const tried = this.trial?.windows.find(({ start, end }) => start === window.start && end === window.end);
      return {
        ...window,
        ...(tried && { ...tried, isPreview: true }),
        order: markOf(window),
        unmet: window.start < frozenUntil && unmetBy(window),
        isRevised: !tried && isRevised(window, seen, now),
      };
    });
    const trial = this.trial && { ...this.trial, isOutdated: this.trial.changes !== changes, hasLapsed: this.trial.until <= now };
    return { ...this.published, windows, now, frozenUntil, trial, stamp: stampOf(this.status), ask: (...what) => this.#ask(...what) };
  }

  /** Old tracks stay on show until the new ones come. An old briefing goes once the sectors have changed. */
  #ask(name, subject) {
    const { version, changes, now } = this.status;
    const { windows } = this.published;
    const at = iso(subject.start);
    if (name === "traffic") return this.answers.get(name, { at }, `${changes} ${subject.end}`);
    if (subject.sector) {
      const query = { sector: subject.sector, at, ...subject.tried };
      // As time passes, flights come too near to be held.
      return this.answers.get(name, query, name === "flights" ? version : `${version} ${Math.floor(now / MINUTE)}`);
    }
    const place = windows.findIndex(({ start }) => start === subject.start);
    const seen = name === "comparison" && acknowledged()[subject.end];
    const basis = `${layoutOf(windows[place - 1])} ${layoutOf(subject)} ${subject.end}`;
    return this.answers.get(name, { at, ...(seen && { seen }) }, version, basis);
  }
}
