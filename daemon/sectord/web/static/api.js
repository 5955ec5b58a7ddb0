// Requests to the daemon. Addresses are relative, so that the page also works under a proxy's prefix.

import { askForToken, storedToken } from "./token.js";
import { plain } from "./words.js";

const READ_SECONDS = 8;
/** A browser reports the end of an upload a little late. */
const PROGRESS_LAG_MS = 300;
const UNREACHABLE = "the daemon cannot be reached";

/** A request that failed, in words for the user. Its status is 0 if the daemon gave no answer. */
class RequestError extends Error {
  constructor(status, detail) {
    // An error without the daemon's words comes from a proxy in front of it.
    const words = plain(detail ?? UNREACHABLE + (status ? ` (HTTP ${status})` : ""));
    super(status === 401 ? "the daemon does this only with its token" : words);
    this.status = status;
  }
}

/** What the page reads by itself. It gives up soon, and never interrupts the user to ask for the token. */
export async function read(path, query = {}, seconds = READ_SECONDS) {
  const response = await request(path, { query, signal: AbortSignal.timeout(seconds * 1000) });
  return response.json().catch(() => Promise.reject(new RequestError(0)));
}

/** What the user asked for. A body is sent as JSON. */
export function send(method, path, { query, body } = {}) {
  const headers = body && { "Content-Type": "application/json" };
  return withToken(() => request(path, { method, query, headers, body: JSON.stringify(body) }));
}

/** Gives the answer, or null if `signal` stopped the upload. It cannot once the whole file is sent. */
export function sendFile(path, query, file, signal) {
  const attempt = (resolve, reject) => {
    const transfer = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    let hasGone = false;
    transfer.upload.onload = () => (hasGone = true);
    signal.addEventListener("abort", () => setTimeout(() => hasGone || transfer.abort(), PROGRESS_LAG_MS));
    transfer.onabort = () => resolve(null);
    transfer.onload = transfer.onerror = () => {
      const { status, response } = transfer;
      return 200 <= status && status < 300 ? resolve(response) : reject(new RequestError(status, response?.detail));
    };
    transfer.open("POST", addressOf(path, query));
    const headers = { "Content-Type": "application/octet-stream", ...authorization() };
    for (const header of Object.entries(headers)) transfer.setRequestHeader(...header);
    transfer.send(file);
  };
  return withToken(async () => (signal.aborted ? null : new Promise(attempt)));
}

async function withToken(attempt) {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (error.status !== 401 || !(await askForToken())) throw error;
    }
  }
}

const authorization = () => storedToken() && { Authorization: `Bearer ${storedToken()}` };
const addressOf = (path, query) => Object.assign(new URL(path, document.baseURI), { search: new URLSearchParams(query) });

async function request(path, { query = {}, headers, ...options }) {
  const response = await fetch(addressOf(path, query), {
    ...options,
    cache: "no-store",
    headers: { ...headers, ...authorization() },
  }).catch(() => Promise.reject(new RequestError(0)));
  if (response.ok) return response;
  throw new RequestError(response.status, (await response.json().catch(() => ({}))).detail);
}
