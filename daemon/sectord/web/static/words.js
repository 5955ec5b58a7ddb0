// The daemon's messages are written for programs and their makers. This puts them in the supervisor's words.

import { date } from "../views/format.js";

const FIELDS = { count: "the number", share: "the share", note: "the note", by: "the name", block: "the block" };
const PHRASES = [
  [/^(body|query): |\b(orders|body)\./g, ""],
  [/\borders: /g, ""],
  [/\b(count|share|note|by|block): (Input|String) should /g, (_, field) => `${FIELDS[field]} has to `],
  [/\b(Input|String) should /g, "it has to "],
  [/less than or equal to/g, "at most"],
  [/greater than or equal to/g, "at least"],
  [/`from`/g, "the start"],
  [/`to`/g, "the end"],
  [/: give --.*/g, ""],
  [/\b(limits|service|input)\.\w+ \(([\d.,]+)\)/g, "the daemon's limit of $2"],
  [/`/g, ""],
];
let today = null;

export const setToday = (now) => (today = date(now));

export const plain = (message) =>
  PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words), message).replace(
    /(\d{4}-\d\d-\d\d)T(\d\d:\d\d):\d\dZ/g,
    (_, day, time) => (day === today ? time : `${time} on ${day}`),
  );
