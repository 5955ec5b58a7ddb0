// What the page knows of the daemon. The status is small and always read; the rest only when it changed.

import { iso } from "../views/format.js";
import { read } from "./api.js";
import { markOf } from "./orders.js";

const TRAFFIC_SECONDS = 60;

export class Plan {
  status = null;
  published = null;
  /** The windows of a what-if, shown in place of the published ones. */
  previews = [];
  #traffic = new Map();

  async refresh() {
    const status = await read("page/status");
    if (status.version !== this.status?.version) this.published = await read("page/plan");
    this.status = status;
  }

  /** What the drawing code takes. */
  get scene() {
    const windows = this.published.windows.map((window) => {
      const preview = this.previews.find(({ start }) => start === window.start);
      return {
        ...window,
        ...(preview && { ...preview, isPreview: true }),
        order: markOf(window),
        traffic: this.#traffic.get(window.start)?.shown,
      };
    });
    return { ...this.published, windows, now: this.status.now, frozenUntil: this.status.freeze_until };
  }

  /** Fetch a window's tracks if those at hand are missing or old, which stay on show meanwhile. */
  async refreshTraffic({ start }) {
    const { changes } = this.status;
    const held = this.#traffic.get(start);
    if (held?.changes === changes) return false;
    const entry = { changes, shown: held?.shown };
    this.#traffic.set(start, entry);
    try {
      entry.shown = await read("page/traffic", { at: iso(start) }, TRAFFIC_SECONDS);
    } catch {
      // The next poll asks again, and reports it if the daemon is gone.
      entry.changes = null;
      return false;
    }
    for (const known of this.#traffic.keys()) {
      if (known < this.published.windows[0]?.start) this.#traffic.delete(known);
    }
    return true;
  }
}
