// Orders in words, and whether a window obeys them.

import { count, percent } from "../views/format.js";

/** Each kind of order in words, and as marks from long to short. The strongest is first. */
const KINDS = {
  lock: {
    marks: (_, { name }) => [`Lock ${name}`.trim(), "Lock", "L"],
    words: (amount, { configuration }) => `${configuration || count(amount, "sector")} locked`,
  },
  pin: {
    marks: (amount) => [`Pin ${amount}`, `=${amount}`, "="],
    words: (amount) => `${count(amount, "sector")} pinned`,
  },
  positions: { marks: (amount) => [`≤ ${amount}`, `≤${amount}`, "≤"], words: (amount) => count(amount, "position") },
  capacity: {
    marks: (share) => [percent(share), "%"],
    words: (_, order) => `Capacity of ${placeOf(order)} at ${percent(order.share)}`,
  },
};

const placeOf = ({ sector, blocks, area }) => sector || blocks?.join(", ") || (area ? "an area" : "all sectors");

export function wordsOf(order) {
  const words = KINDS[order.kind].words(order.count, order);
  if (!order.isSuspended) return words;
  return order.kind === "lock" ? "Lock suspended" : `${words}, suspended`;
}

export const signed = ({ by, note }) => (by ? `, by ${by}` : "") + (note ? `: ${note}` : "");

/** What a window's orders add up to, for the timeline. */
export function markOf(window) {
  const { orders, ordered } = window;
  const kind = Object.keys(KINDS).find((name) => ordered[name]);
  return kind && { marks: KINDS[kind].marks(ordered[kind], window), text: orders.map(wordsOf).join(", ") };
}

export const disobeys = ({ sectors }, { kind, count: ordered }) =>
  kind === "pin" ? sectors.length !== ordered : kind === "positions" && sectors.length > ordered;

/** The pin or the positions that a window does not meet, if any. */
export const unmetBy = (window) =>
  ["pin", "positions"]
    .map((kind) => ({ kind, count: window.ordered[kind] }))
    .find((order) => order.count && !window.ordered.lock && disobeys(window, order));
