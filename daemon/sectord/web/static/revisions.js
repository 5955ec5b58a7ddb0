// What changed since I looked. Each browser remembers for itself which revisions it has acknowledged.

import { sectorChanges, sizeOf } from "../views/briefing.js";
import { html } from "../views/dom.js";
import { clock, period, sentence } from "../views/format.js";
import { once, remark } from "../views/remarks.js";

const KEY = "sectord-acknowledged";
/** For a browser that refuses to store anything. */
let unstored = {};

/** When each acknowledged plan was drawn. The key is the window's end, which stays if a lock cuts it. */
export function acknowledged() {
  try {
    return JSON.parse(localStorage.getItem(KEY)) ?? unstored;
  } catch {
    return unstored;
  }
}

/** Whether it has other sectors than those that were last acknowledged, or else than its first. */
export function isRevised({ end, alikeAt }, seen, now) {
  const [, isAlike = true] = alikeAt.findLast(([time]) => time === seen[end]) ?? alikeAt[0] ?? [];
  return end > now && !isAlike;
}

function acknowledge(windows, now) {
  const kept = Object.entries(acknowledged()).filter(([end]) => end > now);
  unstored = Object.fromEntries([...kept, ...windows.map(({ end, revision }) => [end, revision.time])]);
  try {
    localStorage.setItem(KEY, JSON.stringify(unstored));
  } catch {
    // It then lasts until the page is closed.
  }
}

/** A tab for the scene. `onAcknowledged` has to redraw it. */
export function revisionTab(onAcknowledged) {
  const revisedIn = ({ windows }) => windows.filter((window) => window.isRevised);

  function draw(view) {
    const { window, scene } = view;
    const revised = revisedIn(scene);
    if (!revised.length) return remark("No coming window has been revised since you last acknowledged.");
    const button = (text, onclick, more) => html("button", { "data-key": text, onclick, ...more }, text);
    const done = (windows) => () => {
      acknowledge(windows, scene.now);
      onAcknowledged();
    };
    const choice = ({ start }) =>
      button(clock(start), () => view.choose({ start }), { "aria-pressed": String(start === window.start) });
    return [
      html(
        "div",
        { class: "revised-windows" },
        revised.map(choice),
        html(
          "span",
          { class: "buttons" },
          window.isRevised && button("Acknowledge this", done([window]), { class: "primary" }),
          button("Acknowledge all", done(revised)),
        ),
      ),
      window.isRevised
        ? once(view.detail("comparison"), "the comparison", (value) => compared(value, window, scene.airspace))
        : remark("Choose a revised window."),
    ];
  }

  return {
    title: ({ scene }) => (revisedIn(scene).length ? `● Revised (${revisedIn(scene).length})` : "Revised"),
    hasNews: ({ scene }) => revisedIn(scene).length > 0,
    onOpen: ({ window, scene }) =>
      window.isRevised ? {} : { start: revisedIn(scene)[0]?.start ?? window.start },
    draw,
    subject: ({ window }) => window.start,
  };
}

function compared(comparison, window, airspace) {
  const { before, after, since, steps } = comparison;
  return html(
    "article",
    { class: "briefing" },
    html(
      "h2",
      {},
      `${period(window)} was ${sizeOf(before)} as of ${clock(since)}, and is now ${sizeOf(after)}`,
    ),
    steps.map(({ time, reason }) => html("p", {}, `${clock(time)}: ${sentence(reason)}`)),
    sectorChanges(comparison, airspace, window.colours, ["Was", "Now"]),
  );
}
