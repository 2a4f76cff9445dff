// The page's side of the conversation with the adapter. It waits on requests and not on timers,
// because a hidden tab's timers are slowed down.
import { STATUS } from "./status.js";

/** The adapter is not there, or is a new copy that this page has not joined. */
export class Disconnected extends Error {}

/** The adapter has sent this page away. */
export class Dismissed extends Error {}

/**
 * @param {string} action @param {Record<string, string>} query @param {BodyInit} [body]
 * @returns {Promise<any>}
 */
export async function post(action, query = {}, body = undefined) {
  let status, text;
  try {
    const address = `${action}?${new URLSearchParams(query)}`;
    const response = await fetch(address, { method: "POST", body });
    [status, text] = [response.status, await response.text()];
  } catch {
    throw new Disconnected();
  }
  switch (status) {
    case STATUS.ok:
      return JSON.parse(text);
    case STATUS.forbidden:
      throw new Dismissed("The run has ended. A new run has a new address.");
    case STATUS.dismissed:
      throw new Dismissed(text);
    case STATUS.malformed:
    case STATUS.notFound:
    case STATUS.tooLarge:
      throw new Error(`The adapter refused a request: ${text}`);
    default: // a proxy on the way answers for an adapter that has gone
      throw new Disconnected();
  }
}
