// The class tree. A level is fetched when it is opened, a page at a time, and its counts come after it.

import { byId, figure, fill, h, waiting } from "./dom.js";
import { hrefOf } from "./entity.js";
import { failure, get } from "./server.js";

const PAGE = 50;
const FIRST_LEVELS = 4;
const ITEM = "[role=treeitem]";
const OWL = "http://www.w3.org/2002/07/owl#";

/** Settles when the top of the tree is there. */
let planted = Promise.resolve();
/** Cancels the counts of a tree that is replaced. */
let counting = new AbortController();
/** Counts the selections, so that a slow one gives way to a later one. */
let selections = 0;

/** @param {HTMLElement} item */
function groupOf(item) {
  return /** @type {HTMLElement | null} */ (item.querySelector(":scope > ul"));
}

/**
 * @param {HTMLElement} group
 * @param {string} iri
 */
function itemOf(group, iri) {
  return /** @type {HTMLElement[]} */ ([...group.children]).find((item) => item.dataset.iri === iri);
}

/** @param {import("./server.js").Branch} branch */
function drawBranch({ entity, hasChildren }) {
  const text = entity.iri === `${OWL}Nothing` ? "Unsatisfiable" : entity.text;
  const name = h("a", { href: hrefOf(entity), title: entity.iri, tabindex: "-1" }, h("bdi", {}, text));
  const row = h("div", { class: "branch" }, h("span", { class: "twisty" }), name, h("span", { class: "count" }, "…"));
  const item = h("li", { role: "treeitem", tabindex: "-1", "aria-label": text, "data-iri": entity.iri }, row);
  if (hasChildren) item.ariaExpanded = "false";
  if (entity.iri === `${OWL}Nothing`) item.className = "unsatisfiable";
  return item;
}

/**
 * @param {HTMLElement[]} items
 * @param {import("./server.js").Parameters} level
 */
async function count(items, level) {
  const counts = new Map(await get("page/counts", level, counting.signal).catch(() => []));
  for (const item of items) {
    const [number, place] = [counts.get(item.dataset.iri ?? ""), item.querySelector(".count")];
    place?.replaceChildren(number === undefined ? "?" : figure(number));
    place?.classList.toggle("none", !number);
    item.setAttribute("aria-description", number === undefined ? "not counted" : `${number} instances`);
  }
}

/**
 * A page of a level, with an item for the pages before it or after it, or for both.
 * @param {Record<string, string>} level
 * @param {import("./server.js").Parameters} where
 * @param {"before" | "after" | "both"} sides
 */
async function fetchPage(level, where, sides) {
  const { total, offset, items } = await get("page/tree", { ...level, ...where, limit: PAGE });
  const [branches, rest] = [items.map(drawBranch), total - offset - items.length];
  count(branches, { ...level, offset, limit: PAGE });
  /** @type {(text: string, from: number, side: "before" | "after") => HTMLLIElement} */
  const more = (text, from, side) => {
    const item = h("li", { role: "treeitem", tabindex: "-1" }, h("div", { class: "branch more" }, text));
    const load = async () => {
      const page = await fetchPage(level, { offset: from }, side).catch((error) => [failure(error)]);
      item.replaceWith(...page);
      focus(page.at(side === "after" ? 0 : -1));
    };
    item.addEventListener("click", load, { once: true });
    return item;
  };
  if (sides !== "after" && offset > 0) branches.unshift(more(`${figure(offset)} before…`, offset - PAGE, "before"));
  if (sides !== "before" && rest > 0) branches.push(more(`${figure(rest)} more…`, offset + PAGE, "after"));
  return branches;
}

/**
 * @param {HTMLElement} item
 * @param {string} [around] A child that must be shown.
 */
async function open(item, around) {
  const group = groupOf(item) ?? item.appendChild(h("ul", { role: "group" }));
  item.ariaExpanded = "true";
  if (around ? itemOf(group, around) : group.hasChildNodes()) return group;
  fill(group, waiting());
  const page = fetchPage({ parent: item.dataset.iri ?? "" }, around ? { around } : {}, "both");
  fill(group, ...(await page.catch((error) => [failure(error)])));
  return group;
}

/**
 * Makes an item the one that the Tab key reaches.
 * @param {HTMLElement} item
 */
function rove(item) {
  byId("tree").querySelector("[tabindex='0']")?.setAttribute("tabindex", "-1");
  item.tabIndex = 0;
}

/** @param {Element | null | undefined} item */
function focus(item) {
  if (!(item instanceof HTMLElement)) return;
  rove(item);
  item.focus({ preventScroll: true });
  item.firstElementChild?.scrollIntoView({ block: "nearest" });
}

/** @param {MouseEvent} event */
function click({ target }) {
  const item = target instanceof Element && target.closest(".branch")?.parentElement;
  if (!item) return;
  focus(item);
  if (item.ariaExpanded === "false") open(item);
  else if (item.ariaExpanded && target.matches(".twisty")) item.ariaExpanded = "false";
}

/** @param {KeyboardEvent} event */
function press(event) {
  const item = event.target;
  if (!(item instanceof HTMLElement) || !item.matches(ITEM) || event.altKey) return;
  const shown = [...byId("tree").querySelectorAll(ITEM)].filter(
    (it) => !it.parentElement?.closest("[aria-expanded=false]"),
  );
  const [place, isOpen] = [shown.indexOf(item), item.ariaExpanded === "true"];
  /** @type {Record<string, () => unknown>} */
  const keys = {
    ArrowDown: () => focus(shown[place + 1]),
    ArrowUp: () => focus(shown[place - 1]),
    Home: () => focus(shown[0]),
    End: () => focus(shown.at(-1)),
    ArrowRight: () => (isOpen ? focus(item.querySelector(ITEM)) : item.ariaExpanded && open(item)),
    ArrowLeft: () => (isOpen ? (item.ariaExpanded = "false") : focus(item.parentElement?.closest(ITEM))),
    Enter: () => (item.querySelector("a") ?? item).click(),
  };
  if (event.key in keys) event.preventDefault();
  keys[event.key]?.();
}

async function grow() {
  const tree = h("ul", { role: "tree", "aria-labelledby": "tree-title" }, ...(await fetchPage({}, {}, "both")));
  tree.addEventListener("click", click);
  tree.addEventListener("keydown", press);
  fill(byId("tree"), tree);
  let item = itemOf(tree, `${OWL}Thing`);
  if (item) rove(item);
  // An only child is opened too, so that there is something to choose from.
  for (let depth = 0; item?.ariaExpanded && depth < FIRST_LEVELS; depth++) {
    const { children } = await open(item);
    item = children.length === 1 ? /** @type {HTMLElement} */ (children[0]) : undefined;
  }
}

/** Draws the tree anew. */
export function plant() {
  counting.abort();
  counting = new AbortController();
  fill(byId("tree"), waiting("Classifying…"));
  planted = grow().catch((error) => fill(byId("tree"), failure(error)));
}

export function deselect() {
  selections++;
  byId("tree")
    .querySelectorAll("[aria-selected]")
    .forEach((item) => item.removeAttribute("aria-selected"));
}

/**
 * Opens the way to a class.
 * @param {string} iri
 */
async function find(iri) {
  await planted;
  const [root = "", ...below] = await get("page/path", { to: iri }).catch(() => []);
  const tree = /** @type {HTMLElement | null} */ (byId("tree").querySelector("[role=tree]"));
  let item = tree && itemOf(tree, root);
  for (const next of below) item &&= itemOf(await open(item, next), next);
  return item;
}

/**
 * Selects a class. One that stands in several places is selected where the user chose it.
 * @param {string} iri
 */
export async function reveal(iri) {
  const [turn, chosen] = [selections, document.activeElement];
  const item = chosen instanceof HTMLElement && chosen.dataset.iri === iri ? chosen : await find(iri);
  if (!item || turn !== selections) return;
  item.ariaSelected = "true";
  rove(item);
  item.firstElementChild?.scrollIntoView({ block: "nearest" });
}
