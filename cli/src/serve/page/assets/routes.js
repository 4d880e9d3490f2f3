// The URL of each view: `#/view?parameters`.

/**
 * What a view is drawn from. The signal fires when the user leaves it, which cancels its questions.
 * @typedef {{ parameters: URLSearchParams, signal: AbortSignal, summary: import("./server.js").Summary }} Visit
 */
/** @typedef {(visit: Visit) => Promise<import("./dom.js").Child[]>} View */

/**
 * @param {string} view
 * @param {Record<string, string> | URLSearchParams} parameters
 */
export function href(view, parameters = {}) {
  const query = String(new URLSearchParams(parameters));
  return `#/${view}${query && "?"}${query}`;
}

export function current() {
  const [, view = "", query = ""] = /^#\/([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  return { view, parameters: new URLSearchParams(query) };
}

/**
 * Puts a change within the view into the URL and the history, without drawing the view again.
 * @param {Record<string, string>} changes An empty value takes its parameter away.
 */
export function remember(changes) {
  const { view, parameters } = current();
  for (const [name, value] of Object.entries(changes)) {
    if (value) parameters.set(name, value);
    else parameters.delete(name);
  }
  if (href(view, parameters) !== location.hash) history.pushState(null, "", href(view, parameters));
}
