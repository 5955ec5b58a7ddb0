// What the page knows of the daemon. The status is small and always read; the rest only when it changed.

import { iso } from "../views/format.js";
import { read } from "./api.js";
import { markOf, unmetBy } from "./order_words.js";
import { acknowledged, isRevised } from "./revisions.js";

const DETAIL_SECONDS = 60;

export class Plan {
  status = null;
  published = null;
  /** The windows of a what-if, shown in place of the published ones. */
  previews = [];
  /** By the start of a window: what has been fetched for it alone, by name. */
  #details = new Map();

  async refresh() {
    const status = await read("page/status");
    if (status.version !== this.status?.version) this.published = await read("page/plan");
    this.status = status;
  }

  /** What the drawing code takes. */
  get scene() {
    const { now, freeze_until: frozenUntil } = this.status;
    const seen = acknowledged();
    const windows = this.published.windows.map((window) => {
      const preview = this.previews.find(({ start }) => start === window.start);
      const details = Object.entries(this.#details.get(window.start) ?? {});
      return {
        ...window,
        ...Object.fromEntries(details.map(([name, held]) => [name, this.#shown(name, held, window)])),
        ...(preview && { ...preview, isPreview: true }),
        order: markOf(window),
        unmet: window.start < frozenUntil && unmetBy(window),
        isRevised: !preview && isRevised(window, seen, now),
      };
    });
    return { ...this.published, windows, now, frozenUntil };
  }

  /** Fetch one of a window's details, if that at hand is missing or old. Returns whether there is news. */
  async refreshDetail(name, window) {
    const { start, end } = window;
    const version = this.#version(name, window);
    const details = this.#details.get(start) ?? this.#details.set(start, {}).get(start);
    if (details[name]?.asked === version) return false;
    const entry = (details[name] = { ...details[name], asked: version });
    const seen = name === "comparison" && acknowledged()[end];
    try {
      const value = await read(`page/${name}`, { at: iso(start), ...(seen && { seen }) }, DETAIL_SECONDS);
      Object.assign(entry, { value, version });
    } catch {
      // The next poll asks again, and reports it if the daemon is gone.
      entry.asked = null;
      return false;
    }
    for (const known of this.#details.keys()) {
      if (known < this.published.windows[0]?.start) this.#details.delete(known);
    }
    return true;
  }

  #version(name, { end }) {
    return name === "traffic" ? this.status.changes : `${this.status.version} ${acknowledged()[end]}`;
  }

  /** Old tracks stay on show until the new ones come. Nobody is to brief from an old plan. */
  #shown(name, { value, version }, window) {
    return name === "traffic" || version === this.#version(name, window) ? value : undefined;
  }
}
