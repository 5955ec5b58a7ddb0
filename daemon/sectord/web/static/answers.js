// What the page has asked the daemon for its sheets. It asks for each thing when that is first drawn.

import { read } from "./api.js";

const PATIENCE_SECONDS = 60;
const MOST_KEPT = 60;

export class Answers {
  #entries = new Map();

  /** `onNews` has to redraw. */
  constructor(onNews) {
    this.onNews = onNews;
  }

  /**
   * The `value` at hand, or the `error`. It is asked for again when `version` changes. Meanwhile the old value
   * stays on show, as long as it rests on the same `basis`, and `isFresh` is false.
   */
  get(name, query, version, basis) {
    const key = `${name} ${JSON.stringify(query)}`;
    const entry = this.#entries.get(key) ?? {};
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    if (this.#entries.size > MOST_KEPT) this.#entries.delete(this.#entries.keys().next().value);
    if (entry.asked !== version && !entry.isWaiting) this.#ask(entry, name, query, version, basis);
    const value = entry.basis === basis ? entry.value : undefined;
    return { value, error: entry.error, isFresh: entry.version === version };
  }

  /** What failed is asked for again when it is next drawn. Returns whether anything had failed. */
  retry() {
    const failed = [...this.#entries.values()].filter(({ error, asked }) => error && asked !== null);
    for (const entry of failed) entry.asked = null;
    return failed.length > 0;
  }

  async #ask(entry, name, query, version, basis) {
    Object.assign(entry, { asked: version, isWaiting: true });
    try {
      const value = await read(`page/${name}`, query, PATIENCE_SECONDS);
      Object.assign(entry, { value, version, basis, error: null });
    } catch (error) {
      entry.error = error.message;
    }
    entry.isWaiting = false;
    this.onNews();
  }
}
