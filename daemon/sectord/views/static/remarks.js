// What a sheet says in place of its content.

import { html } from "./dom.js";

export const remark = (text) => html("p", { class: "muted remark" }, text);

/** Draw a detail once it is there. Until then, say that `what` is on its way, or why it is not. */
export function once({ value, error }, what, draw) {
  const isThere = value !== undefined && value !== null;
  const failure = `The page could not ${isThere ? "renew" : "get"} ${what}: ${error}. It keeps trying.`;
  return [
    error && html("p", { class: "notice warning", "data-key": `failed ${what}` }, failure),
    isThere ? draw(value) : !error && remark(`Working out ${what} …`),
  ];
}
