// Why something follows, why it does not, and the conflicts. The server writes and draws them, as it does for `abox explain`.

import { h, note } from "./dom.js";
import { drawPart, drawPlace, heading } from "./entity.js";
import { href } from "./routes.js";
import { get, later, request } from "./server.js";

/** By how much a search for more explanations raises their number. */
const GROWTH = 4;

/**
 * Makes each individual of a picture a link to its view.
 * @param {Element} node
 */
function link(node) {
  const anchor = document.createElementNS("http://www.w3.org/2000/svg", "a");
  anchor.setAttribute("href", href("open", { name: `<${node.querySelector("title")?.textContent}>` }));
  node.closest("svg")?.setAttribute("role", "group");
  node.replaceWith(anchor);
  anchor.append(node);
}

/**
 * A page of the server, without its heading. It has escaped every name, and its styles stay within a shadow tree.
 * @param {"api/explain" | "api/why-not"} route
 * @param {import("./server.js").Parameters} question
 * @param {AbortSignal} signal
 */
async function fetchPage(route, question, signal) {
  const text = await (await request(route, { ...question, format: "html" }, signal)).text();
  const page = new DOMParser().parseFromString(text, "text/html");
  const [claim, count] = [page.querySelector("h1")?.textContent ?? "", page.querySelectorAll("article").length];
  page.querySelectorAll("article a").forEach((anchor) => anchor.removeAttribute("href"));
  page.querySelectorAll(".place").forEach((cell) => cell.replaceChildren(drawPlace(cell.textContent ?? "")));
  // A blank node may be one that a counterexample made up.
  page.querySelectorAll("figure g").forEach((node) => node.textContent?.startsWith("_:") || link(node));
  const mood = route === "api/explain" ? page.body.className : "";
  const content = h("div", { class: mood }, ...page.querySelectorAll(".definitions, section"));
  const element = h("div", { class: "explanation" });
  element.attachShadow({ mode: "open" }).append(...page.querySelectorAll("style"), content);
  return { claim, count, element };
}

/**
 * The explanations that the URL's `max` asks for, with a link to more if there may be any.
 * @param {Record<string, string>} question
 * @param {import("./routes.js").Visit} visit
 * @param {{ view: string, first: number, more: string }} options
 */
async function explanations(question, { parameters, signal }, { view, first, more }) {
  const max = Number(parameters.get("max")) || first;
  const { claim, count, element } = await fetchPage("api/explain", { ...question, max }, signal);
  const further = href(view, { ...Object.fromEntries(parameters), max: String(max * GROWTH) });
  const end =
    count >= max ? h("a", { class: "button", href: further }, more) : max > first && note("There are no more.");
  return { claim, element: h("div", {}, element, count === 0 ? note("There is nothing to explain.") : end) };
}

/** @param {import("./routes.js").Visit} visit */
export function conflicts(visit) {
  const found = explanations({}, visit, { view: "", first: 10, more: "Look for more conflicts" });
  return later(found.then(({ element }) => element));
}

/**
 * Links to the individual and the class of a question.
 * @param {Record<string, string>} question
 * @param {AbortSignal} signal
 */
async function subjects({ individual, class: text }, signal) {
  if (!individual || !text) return null;
  const [who, { entity, parts }] = await Promise.all([
    get("page/individual", { individual }, signal),
    get("page/class", { class: text }, signal),
  ]);
  const what = h("a", { href: href("class", { class: text }) }, entity?.text ?? parts.map((it) => it.text).join(""));
  return note("Go to ", drawPart(who), " or to ", what);
}

/** @param {URLSearchParams} parameters */
function questionOf(parameters) {
  return Object.fromEntries([...parameters].filter(([name]) => ["individual", "class", "axiom"].includes(name)));
}

const REASONS = { first: 1, more: "Look for other reasons" };

/** @type {import("./routes.js").View} */
export async function whyView(visit) {
  const question = questionOf(visit.parameters);
  const { claim, element } = await explanations(question, visit, { view: "why", ...REASONS });
  return [heading("why?", [claim]), await subjects(question, visit.signal), element];
}

/** @type {import("./routes.js").View} */
export async function whyNotView(visit) {
  const [question, { signal }] = [questionOf(visit.parameters), visit];
  const [{ answer }, links] = await Promise.all([get("api/ask", question, signal), subjects(question, signal)]);
  if (answer === "yes") {
    const { claim, element } = await explanations(question, visit, { view: "why-not", ...REASONS });
    return [heading("why not? it is one", [claim]), links, element];
  }
  const { claim, element } = await fetchPage("api/why-not", question, signal);
  if (answer === "no") {
    const denial = { ...question, class: `not (${question.class})` };
    const reasons = await explanations(denial, visit, { view: "why-not", ...REASONS });
    return [heading("why not?", [claim]), links, reasons.element];
  }
  const open = "What is not stated is unknown, not false. Here is a case that fits all the axioms.";
  return [heading("why not?", [claim]), links, h("p", {}, open), element];
}
