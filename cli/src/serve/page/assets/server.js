// Asks the server, and shows what it refuses.

import { h, waiting } from "./dom.js";
import { href } from "./routes.js";

/**
 * @typedef {object} Entity
 * @property {"class" | "object property" | "data property" | "individual"} kind
 * @property {string} text Its label, or else its local name.
 * @property {string} iri
 * @property {string} term A name that stands for it alone.
 * @property {string} written The same, but its quoted label if that does too.
 */
/** @typedef {Entity | { kind: "keyword" | "name" | "literal" | "self" | "other", text: string }} Part */
/**
 * An asserted statement with its place, or an inferred one with the parameters of its explanation.
 * @typedef {{ parts: Part[], place?: string | null, why?: Record<string, string> }} Line
 */
/** @template T @typedef {{ total: number, items: T[] }} Listing */
/** @typedef {{ entity: Entity, hasChildren: boolean }} Branch */
/** @typedef {{ property: string, value: Part, language: string | null }} Annotation */
/**
 * @typedef {object} Summary
 * @property {boolean} consistent
 * @property {boolean} takesUpdates
 * @property {string | null} ontology
 * @property {number} classes
 * @property {number} properties
 * @property {number} individuals
 * @property {number} axioms
 * @property {[string, string][]} prefixes
 */
/**
 * @typedef {{
 *   "api/ask": { answer: string },
 *   "page/annotations": Listing<Annotation>,
 *   "page/asserted": Listing<Line>,
 *   "page/axioms": Listing<Line>,
 *   "page/class": { entity: Entity | null, parts: Part[] },
 *   "page/counts": [string, number][],
 *   "page/entity": Entity | null,
 *   "page/individual": Entity,
 *   "page/inferred": Listing<Line>,
 *   "page/instances": Listing<Line>,
 *   "page/neighbours": Listing<Line>,
 *   "page/path": string[],
 *   "page/search": Listing<Entity>,
 *   "page/summary": Summary,
 *   "page/tree": Listing<Branch> & { offset: number },
 * }} Answers
 */
/** @typedef {{ manchester: string, file: string | null, line: number | null }} CitedAxiom */
/**
 * @typedef {object} Reason
 * @property {string} message
 * @property {string} [error]
 * @property {number} [line]
 * @property {number} [column]
 * @property {{ axioms: CitedAxiom[] }} [explanation]
 */
/** @typedef {Record<string, string | number>} Parameters */

export class Refusal extends Error {
  /** @param {Reason} reason */
  constructor(reason) {
    super(reason.message);
    this.reason = reason;
  }
}

/**
 * @param {string} url
 * @param {RequestInit} options
 */
export async function send(url, options) {
  const response = await fetch(url, options).catch((/** @type {unknown} */ error) => {
    throw options.signal?.aborted
      ? error
      : new Refusal({ message: "The server does not answer. Is it still running?" });
  });
  if (response.ok) return response;
  const isJson = response.headers.get("Content-Type")?.includes("json");
  throw new Refusal(isJson ? await response.json() : { message: (await response.text()) || response.statusText });
}

/**
 * @param {string} route
 * @param {Parameters} parameters
 * @param {AbortSignal} [signal]
 */
export function request(route, parameters, signal) {
  const query = new URLSearchParams(Object.entries(parameters).map(([name, value]) => [name, String(value)]));
  return send(`${route}?${query}`, { signal });
}

/**
 * @template {keyof Answers} Route
 * @param {Route} route
 * @param {Parameters} parameters
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answers[Route]>}
 */
export async function get(route, parameters, signal) {
  return (await request(route, parameters, signal)).json();
}

/** @param {unknown} error */
export function failure(error) {
  if (error instanceof Refusal && error.reason.error === "inconsistent") {
    const conflicts = h("a", { href: href("") }, "See the conflicts");
    return h("p", { class: "note" }, "The knowledge base is inconsistent, so everything follows from it. ", conflicts);
  }
  return h("p", { class: "error", role: "alert" }, error instanceof Error ? error.message : String(error));
}

/**
 * A placeholder, which gives way to the content or to the reason why there is none.
 * @param {Promise<Node>} content
 */
export function later(content) {
  const holder = h("div", {}, waiting());
  content.catch(failure).then((node) => holder.replaceChildren(node));
  return holder;
}
