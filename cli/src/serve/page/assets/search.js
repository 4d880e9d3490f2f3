// Finding an entity: the box at the top, the list of results, and the way from a name to its view.

import { completing, MOST_SUGGESTIONS, suggestion } from "./completion.js";
import { h, note } from "./dom.js";
import { drawPart, heading, hrefOf } from "./entity.js";
import { paged } from "./paging.js";
import { href } from "./routes.js";
import { get } from "./server.js";

/** @param {HTMLElement} form */
export function setUpSearch(form) {
  const label = "Search by name or label";
  const input = h("input", { "aria-label": label, placeholder: label, "aria-keyshortcuts": "/" });
  /** @param {AbortSignal} signal */
  async function suggest(signal) {
    if (!input.value.trim()) return [];
    const { items } = await get("page/search", { text: input.value, limit: MOST_SUGGESTIONS }, signal);
    return items.map((entity) => suggestion(entity, () => (location.hash = hrefOf(entity))));
  }
  form.append(completing(input, suggest), h("kbd", { "aria-hidden": "true" }, "/"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (input.value.trim()) location.hash = href("search", { text: input.value });
  });
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}

/** @param {import("./server.js").Entity} entity */
function drawResult(entity) {
  const name = h("span", { class: "statement" }, drawPart(entity), h("bdi", { class: "namespace" }, entity.iri));
  return h("li", {}, name, h("span", { class: "place" }, entity.kind));
}

/** @type {import("./routes.js").View} */
export async function searchView({ parameters, signal }) {
  const text = parameters.get("text") ?? "";
  const results = paged({
    title: "Results",
    parameter: "page",
    load: (window) => get("page/search", { text, ...window }, signal),
    draw: (items) => h("ul", { class: "lines" }, ...items.map(drawResult)),
    empty: "No name or label has this text in it.",
  });
  return [heading("search", [h("bdi", {}, text)]), results];
}

/**
 * Leads on to the view of a name whose kind is not known.
 * @type {import("./routes.js").View}
 */
export async function openView({ parameters, signal }) {
  const name = parameters.get("name") ?? "";
  const entity = await get("page/entity", { name }, signal);
  if (!entity) return [heading("name", [h("bdi", {}, name)]), note("This is no class, property or individual here.")];
  location.replace(hrefOf(entity));
  return [];
}
