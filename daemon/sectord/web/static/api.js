// Requests to the daemon. Addresses are relative, so that the page also works under a proxy's prefix.

import { askForToken, storedToken } from "./token.js";

const READ_SECONDS = 8;

/** A request that failed, in words for the user. Its status is 0 if the daemon gave no answer. */
export class RequestError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** What the page reads by itself. It gives up soon, and never interrupts the user to ask for the token. */
export async function read(path, query = {}, seconds = READ_SECONDS) {
  return (await request(path, { query, signal: AbortSignal.timeout(seconds * 1000) })).json();
}

/** What the user asked for. A body is a file, or is sent as JSON. */
export async function send(method, path, { query, body } = {}) {
  const isJson = body && !(body instanceof Blob);
  const headers = body && { "Content-Type": isJson ? "application/json" : "application/octet-stream" };
  for (;;) {
    try {
      return await request(path, { method, query, headers, body: isJson ? JSON.stringify(body) : body });
    } catch (error) {
      if (error.status !== 401 || !(await askForToken())) throw error;
    }
  }
}

async function request(path, { query = {}, headers, ...options }) {
  const address = new URL(path, document.baseURI);
  address.search = new URLSearchParams(query);
  const authorization = storedToken() && { Authorization: `Bearer ${storedToken()}` };
  const response = await fetch(address, {
    ...options,
    cache: "no-store",
    headers: { ...headers, ...authorization },
  }).catch(() => {
    throw new RequestError(0, "the daemon cannot be reached");
  });
  if (response.ok) return response;
  const { detail } = await response.json().catch(() => ({}));
  // An error without the daemon's words comes from a proxy in front of it.
  throw new RequestError(response.status, detail ?? `the daemon cannot be reached (HTTP ${response.status})`);
}
