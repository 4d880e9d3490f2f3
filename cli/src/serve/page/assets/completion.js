// A list of suggestions under a text field. The arrow keys choose one, Enter or Tab takes it, and Escape closes the list.

import { fill, h, newId } from "./dom.js";
import { namespaceOf } from "./entity.js";

/** @typedef {{ text: string, kind: string, detail?: Node | null, take: () => void }} Suggestion */

/** How long the typing must pause before the server is asked, in milliseconds. */
const PAUSE = 120;
export const MOST_SUGGESTIONS = 8;

/**
 * @param {import("./server.js").Entity} entity
 * @param {() => void} take
 * @returns {Suggestion}
 */
export function suggestion(entity, take) {
  return { text: entity.text, kind: entity.kind, detail: namespaceOf(entity), take };
}

/**
 * @param {HTMLInputElement} input
 * @param {(signal: AbortSignal) => Promise<Suggestion[]>} suggest
 * @returns {HTMLElement} The field with its list.
 */
export function completing(input, suggest) {
  const list = h("ul", { role: "listbox", id: newId(), "aria-label": "Suggestions", tabindex: "-1", hidden: "" });
  const attributes = { role: "combobox", "aria-autocomplete": "list", "aria-controls": list.id, spellcheck: "false" };
  for (const [name, value] of Object.entries(attributes)) input.setAttribute(name, value);
  [input.autocomplete, input.autocapitalize] = ["off", "off"];
  /** @type {Suggestion[]} */
  let shown = [];
  let [chosen, pending] = [-1, new AbortController()];

  /** @param {number} place */
  function choose(place) {
    chosen = place;
    [...list.children].forEach((option, index) => (option.ariaSelected = String(index === place)));
    input.setAttribute("aria-activedescendant", list.children[place]?.id ?? "");
  }

  /** @param {Suggestion} one */
  function option(one) {
    const name = h("span", {}, h("bdi", {}, one.text), one.detail);
    const element = h("li", { role: "option", id: newId() }, name, h("span", { class: "kind" }, one.kind));
    element.addEventListener("click", () => take(one));
    return element;
  }

  /** @param {Suggestion[]} suggestions */
  function show(suggestions) {
    shown = suggestions;
    fill(list, ...shown.map(option));
    [list.hidden, input.ariaExpanded] = [shown.length === 0, String(shown.length > 0)];
    choose(-1);
  }

  function close() {
    pending.abort();
    show([]);
  }

  /** @param {Suggestion} one */
  function take(one) {
    close();
    one.take();
  }

  input.addEventListener("input", () => {
    pending.abort();
    choose(-1);
    const { signal } = (pending = new AbortController());
    setTimeout(async () => {
      // The field works without suggestions, and reports a failure when it is submitted.
      const found = signal.aborted ? [] : await suggest(signal).catch(() => []);
      if (!signal.aborted) show(found);
    }, PAUSE);
  });
  input.addEventListener("keydown", (event) => {
    const one = shown[chosen];
    if (shown.length > 0 && event.key === "ArrowDown") choose((chosen + 1) % shown.length);
    else if (shown.length > 0 && event.key === "ArrowUp") choose((chosen < 1 ? shown.length : chosen) - 1);
    else if (one && (event.key === "Enter" || event.key === "Tab")) take(one);
    else if (event.key === "Enter" || event.key === "Escape") return close();
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", close);
  // The field keeps the focus while a suggestion is clicked.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  close();
  return h("div", { class: "completing" }, input, list);
}
