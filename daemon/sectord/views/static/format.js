// Numbers and times as words. A moment is seconds since 1970, and is always shown in UTC.

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 24 * HOUR;

export const iso = (moment) => new Date(moment * 1000).toISOString().replace(/\.\d+/, "");
export const date = (moment) => iso(moment).slice(0, 10);
export const clock = (moment) => iso(moment).slice(11, 16);
export const period = ({ start, end }) => `${clock(start)}–${clock(end)}`;

export const percent = (share) => `${Math.round(share * 100)}\u202f%`;
/** A load that would round to the limit gets a decimal, to show on which side of it it lies. */
const load = (share, limit) =>
  percent(share) === percent(limit) ? `${(share * 100).toFixed(1)}\u202f%` : percent(share);
/** How busy a sector is: its entries against a declared capacity, or else its load. */
export const busyness = ({ declared, ...score }) =>
  declared
    ? `${declared.entries}/${declared.allowed}`
    : load(score.load, score.limit) + (score.isLowered ? ` of ${percent(score.limit)}` : "");
/** A count of entries, in which the sector may be open for only a part. */
export const countWords = ({ entries, allowed, open, start, end }) =>
  `${entries}/${allowed} in ${period({ start, end })}${open < end - start ? `, open for ${duration(open)}` : ""}`;
export const measure = (score) => `${score.declared ? "entries" : "load"} ${busyness(score)}`;
export const number = (value) => value.toLocaleString("en-GB", { maximumFractionDigits: 2 });
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

const threeDigits = (flightLevel) => String(Math.round(flightLevel)).padStart(3, "0");
export const level = (flightLevel) => `FL${threeDigits(flightLevel)}`;
export const levels = ({ lower, upper }) => `${level(lower)}–${threeDigits(upper)}`;

export function duration(seconds) {
  const minutes = Math.round(seconds / MINUTE);
  if (seconds < MINUTE) return `${Math.max(0, Math.round(seconds))} s`;
  if (minutes < 60) return `${minutes} min`;
  if (seconds >= 2 * DAY) return count(Math.round(seconds / DAY), "day");
  return `${Math.floor(minutes / 60)} h` + (minutes % 60 ? ` ${minutes % 60} min` : "");
}

export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1).replaceAll(" %", "\u202f%");
export const shorten = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
