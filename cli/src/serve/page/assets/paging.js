// Long lists, a page at a time. The page's number is in the URL.

import { card, figure, fill, h, note, waiting } from "./dom.js";
import { current, remember } from "./routes.js";
import { failure } from "./server.js";

const PAGE = 25;

/**
 * @template T
 * @typedef {object} List
 * @property {string} title
 * @property {string} parameter The parameter of the URL that has the page's number.
 * @property {(window: { offset: number, limit: number }) => Promise<import("./server.js").Listing<T>>} load
 * @property {(items: T[]) => Node} draw
 * @property {string} [empty] What stands for no items. Without it, an empty list is not shown.
 */

/**
 * @template T
 * @param {List<T>} list
 */
export function paged({ title, parameter, load, draw, empty }) {
  const [body, count, range] = [h("div", {}, waiting()), h("span", { class: "count" }), h("span", { role: "status" })];
  const [previous, next] = [h("button", {}, "Previous"), h("button", {}, "Next")];
  const number = h("input", { type: "number", min: "1", "aria-label": "Page" });
  const last = h("span");
  const pager = h("nav", { class: "pager", "aria-label": `Pages of ${title}`, hidden: "" });
  pager.append(range, previous, h("span", {}, number, last), next);
  const section = card(title, body, pager);
  section.firstElementChild?.append(count);
  let [page, pages, latest] = [1, Infinity, 0];

  /** @param {number} wanted */
  async function show(wanted) {
    const turn = ++latest;
    page = Math.min(Math.max(Math.trunc(wanted) || 1, 1), pages, 2 ** 31);
    const offset = (page - 1) * PAGE;
    try {
      const { total, items } = await load({ offset, limit: PAGE });
      if (turn !== latest) return;
      pages = Math.max(Math.ceil(total / PAGE), 1);
      if (page > pages) return await show(pages);
      fill(body, total ? draw(items) : note(empty));
      [section.hidden, pager.hidden] = [!total && !empty, pages === 1];
      [count.textContent, last.textContent, number.value] = [figure(total), ` of ${figure(pages)}`, String(page)];
      range.textContent = `${figure(offset + 1)}–${figure(offset + items.length)}`;
      // A button that is truly disabled would lose the focus.
      [previous.ariaDisabled, next.ariaDisabled] = [String(page === 1), String(page === pages)];
    } catch (error) {
      if (turn === latest) fill(body, failure(error));
    }
  }

  /** @param {number} wanted */
  function turnTo(wanted) {
    show(wanted);
    remember({ [parameter]: page > 1 ? String(page) : "" });
  }

  previous.addEventListener("click", () => turnTo(page - 1));
  next.addEventListener("click", () => turnTo(page + 1));
  number.addEventListener("change", () => turnTo(number.valueAsNumber));
  show(Number(current().parameters.get(parameter)));
  return section;
}

/**
 * Loads the pages of a list that is already here.
 * @template T
 * @param {T[]} all
 * @returns {List<T>["load"]}
 */
export function slices(all) {
  return async ({ offset, limit }) => ({ total: all.length, items: all.slice(offset, offset + limit) });
}
