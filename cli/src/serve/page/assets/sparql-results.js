// What the SPARQL endpoint answers: a table, a yes or a no, a graph, the outcome of an update, or a refusal.

import { card, figure, h, note } from "./dom.js";
import { drawPlace } from "./entity.js";
import { marked } from "./name-form.js";
import { paged, slices } from "./paging.js";
import { href } from "./routes.js";
import { failure, Refusal } from "./server.js";

/** @typedef {{ type: string, value: string, datatype?: string, "xml:lang"?: string }} Term */
/** @typedef {{ head: { vars: string[] }, results: { bindings: Record<string, Term>[] } }} Solutions */
/** @typedef {Solutions | { boolean: boolean } | { added: number, retracted: number, absent: number }} Answer */

/**
 * @param {string} iri
 * @param {Map<string, string>} prefixes
 */
function shortened(iri, prefixes) {
  const namespace = iri.replace(/[^#/]*$/, "");
  const prefix = [...prefixes].find((known) => known[1] === namespace);
  return prefix ? `${prefix[0]}:${iri.slice(namespace.length)}` : iri;
}

/**
 * @param {Term | undefined} term
 * @param {Map<string, string>} prefixes
 */
function cell(term, prefixes) {
  if (!term) return h("td");
  const { type, value, datatype, "xml:lang": language } = term;
  if (type === "bnode") return h("td", {}, `_:${value}`);
  if (type === "uri") {
    const name = h("bdi", {}, shortened(value, prefixes));
    return h("td", {}, h("a", { href: href("open", { name: `<${value}>` }), title: value }, name));
  }
  const tag = language ?? (datatype && shortened(datatype, prefixes));
  return h("td", {}, h("bdi", { class: "literal" }, value), tag && h("span", { class: "namespace" }, tag));
}

/**
 * @param {Solutions} solutions
 * @param {Map<string, string>} prefixes
 */
function table({ head: { vars }, results: { bindings } }, prefixes) {
  /** @param {Record<string, Term>} row */
  const drawRow = (row) => h("tr", {}, ...vars.map((name) => cell(new Map(Object.entries(row)).get(name), prefixes)));
  const head = () => h("thead", {}, h("tr", {}, ...vars.map((name) => h("th", { scope: "col" }, `?${name}`))));
  return paged({
    title: "Results",
    parameter: "page",
    load: slices(bindings),
    draw: (rows) => h("div", { class: "wide" }, h("table", {}, head(), h("tbody", {}, ...rows.map(drawRow)))),
    empty: "Nothing that is entailed matches.",
  });
}

/**
 * @param {Response} response
 * @param {Map<string, string>} prefixes
 */
export async function drawAnswer(response, prefixes) {
  if (!response.headers.get("Content-Type")?.includes("json")) {
    return paged({
      title: "Triples",
      parameter: "page",
      load: slices((await response.text()).split("\n").filter(Boolean)),
      draw: (lines) => h("pre", {}, lines.join("\n")),
      empty: "The graph is empty.",
    });
  }
  /** @type {Answer} */
  const answer = await response.json();
  if ("results" in answer) return table(answer, prefixes);
  if ("boolean" in answer) return card("Answer", h("p", {}, answer.boolean ? "Yes." : "No: this is not entailed."));
  const { added, retracted, absent } = answer;
  return card(
    "Updated",
    h("p", { role: "status" }, `Axioms added: ${figure(added)}. Retracted: ${figure(retracted)}.`),
    absent > 0 && note(`Not asserted, and so not deleted: ${figure(absent)}.`),
  );
}

/** @param {import("./server.js").CitedAxiom} axiom */
function cited({ manchester, file, line }) {
  return h("li", {}, h("code", { class: "statement" }, manchester), file && drawPlace(`${file}:${line}`));
}

/**
 * @param {unknown} error
 * @param {string} text The request that was refused.
 */
export function drawRefusal(error, text) {
  if (!(error instanceof Refusal)) return failure(error);
  const { line, column, explanation } = error.reason;
  if (explanation) {
    const list = h("ul", { class: "lines" }, ...explanation.axioms.map(cited));
    // The further lines of the message are those axioms.
    const message = h("p", { class: "error", role: "alert" }, error.message.replace(/:?\n.*/s, ""));
    return card("Refused", message, note("These axioms cannot hold together:"), list);
  }
  const faulty = line && text.split("\n")[line - 1];
  return h("div", { class: "problem" }, faulty && column ? marked(faulty, column) : null, failure(error));
}
