// Starts the page, and draws the view that the URL names.

import { classView } from "./class-view.js";
import { byId, fill, waiting } from "./dom.js";
import { heading } from "./entity.js";
import { whyNotView, whyView } from "./explanation.js";
import { individualView } from "./individual-view.js";
import { overview } from "./overview.js";
import { propertyView } from "./property-view.js";
import { current, href } from "./routes.js";
import { openView, searchView, setUpSearch } from "./search.js";
import { failure, get } from "./server.js";
import { sparqlView } from "./sparql-view.js";
import { deselect, plant } from "./tree.js";

const VIEWS = new Map([
  ["", overview],
  ["class", classView],
  ["individual", individualView],
  ["open", openView],
  ["property", propertyView],
  ["search", searchView],
  ["sparql", sparqlView],
  ["why", whyView],
  ["why-not", whyNotView],
]);

const main = byId("view");
let visit = new AbortController();

/** @param {AbortSignal} signal */
async function content(signal) {
  const { view, parameters } = current();
  const draw = VIEWS.get(view);
  if (!draw) throw new Error("This URL names no view.");
  const summary = await get("page/summary", {}, signal);
  return draw({ parameters, signal, summary });
}

async function show() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  for (const link of byId("views").querySelectorAll("a")) {
    link.ariaCurrent = link.hash === href(current().view) ? "page" : null;
  }
  deselect();
  // Whoever walks the tree stays in it.
  if (!byId("tree").contains(document.activeElement)) main.focus({ preventScroll: true });
  fill(main, waiting());
  const children = await content(signal).catch((error) => [heading("error", ["This cannot be shown"]), failure(error)]);
  if (signal.aborted) return;
  fill(main, ...children);
  document.title = [main.querySelector("h1")?.textContent, "abox"].filter(Boolean).join(" · ");
  const field = main.querySelector("[data-focus]");
  if (field instanceof HTMLElement && document.activeElement === main) field.focus();
}

byId("skip").addEventListener("click", () => main.focus());
window.addEventListener("hashchange", show);
setUpSearch(byId("search"));
plant();
show();
