// Entities, and the statements about them.

import { h } from "./dom.js";
import { paged } from "./paging.js";
import { href } from "./routes.js";
import { get } from "./server.js";

/** @import { Annotation, Entity, Line, Part } from "./server.js" */

/** @param {Entity} entity */
export function hrefOf({ kind, term }) {
  if (kind === "class") return href("class", { class: term });
  return kind === "individual" ? href("individual", { individual: term }) : href("property", { property: term });
}

/**
 * What tells an entity from others of its name, if there are any.
 * @param {Entity} entity
 */
export function namespaceOf({ iri, term, text }) {
  if (!term.startsWith("<") || text === iri) return null;
  const namespace = iri.endsWith(text) ? iri.slice(0, -text.length) : iri;
  return h("bdi", { class: "namespace" }, namespace.replace(/^https?:\/\/(www\.)?/, ""));
}

/** @param {Part} part */
export function drawPart(part) {
  const text = h("bdi", {}, part.text);
  if ("iri" in part) return h("a", { href: hrefOf(part), title: part.iri, "data-kind": part.kind }, text);
  if (part.kind === "name") return h("a", { href: href("open", { name: part.text }) }, text);
  return part.kind === "other" ? part.text : h("span", { class: part.kind }, text);
}

/** @param {string} place A file and a line. The folder is left to the tooltip. */
export function drawPlace(place) {
  return h("span", { class: "place", title: place }, place.replace(/^.*[/\\]/, ""));
}

/** @param {Line} line */
function drawLine({ parts, place, why }) {
  const individual = parts.filter((part) => "iri" in part).findLast((entity) => entity.kind === "individual");
  const statement = h("span", { class: "statement" }, ...parts.map(drawPart), individual && namespaceOf(individual));
  const label = `Why? ${parts.map((part) => part.text).join("")}`;
  const source = why
    ? h("a", { class: "why", href: href("why", why), "aria-label": label, title: "Inferred. Show the reason." }, "why?")
    : drawPlace(place ?? "asserted");
  return h("li", {}, statement, source);
}

/** @param {Line[]} lines */
export function drawLines(lines) {
  return h("ul", { class: "lines" }, ...lines.map(drawLine));
}

/**
 * @param {string} kind
 * @param {import("./dom.js").Child[]} title
 * @param {string} [iri]
 */
export function heading(kind, title, iri) {
  const address = iri && h("p", { class: "iri" }, h("bdi", {}, iri));
  return h("header", { class: "heading" }, h("p", { class: "kind" }, kind), h("h1", {}, ...title), address);
}

/** @param {Entity} entity */
export function headingOf({ kind, text, iri }) {
  return heading(kind, [h("bdi", {}, text)], iri);
}

/** @param {Annotation} annotation */
function drawAnnotation({ property, value, language }) {
  const tag = language && h("span", { class: "namespace" }, language);
  return [h("dt", {}, property), h("dd", {}, drawPart(value), tag)];
}

/**
 * @param {Entity} entity
 * @param {AbortSignal} signal
 */
export function annotations({ iri }, signal) {
  return paged({
    title: "Annotations",
    parameter: "annotations",
    load: (window) => get("page/annotations", { iri, ...window }, signal),
    draw: (items) => h("dl", {}, ...items.flatMap(drawAnnotation)),
  });
}

/**
 * @param {Entity} entity
 * @param {AbortSignal} signal
 */
export function axioms({ iri }, signal) {
  return paged({
    title: "Axioms",
    parameter: "axioms",
    load: (window) => get("page/axioms", { iri, ...window }, signal),
    draw: drawLines,
  });
}
