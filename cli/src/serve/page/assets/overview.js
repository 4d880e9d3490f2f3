// The first view: what is loaded and where to begin, or the conflicts if it is inconsistent.

import { classForm } from "./class-view.js";
import { card, figure, h } from "./dom.js";
import { heading } from "./entity.js";
import { conflicts } from "./explanation.js";
import { href } from "./routes.js";

/** @param {import("./server.js").Summary} summary */
function numbers(summary) {
  const names = /** @type {const} */ (["individuals", "classes", "properties", "axioms"]);
  return h(
    "ul",
    { class: "numbers" },
    ...names.map((name) => h("li", {}, h("b", {}, figure(summary[name])), ` ${name}`)),
  );
}

function guide() {
  const [everything, sparql] = [href("class", { class: "owl:Thing" }), href("sparql")];
  const steps = [
    ["Choose a class in the tree to see its instances, or list ", h("a", { href: everything }, "all individuals"), "."],
    ["Open an individual to see what is asserted of it, and what is inferred."],
    ["Whatever is inferred has a ", h("span", { class: "why" }, "why?"), ", which shows the axioms behind it."],
    ["If you miss an answer, ask ", h("b", {}, "Why not?"), " in the view of the class or of the individual."],
    ["For anything else, write ", h("a", { href: sparql }, "SPARQL"), ". Its answers include what is inferred."],
  ];
  return card("Where to begin", h("ol", {}, ...steps.map((step) => h("li", {}, ...step))));
}

/** @param {import("./server.js").Summary} summary */
function programs({ takesUpdates }) {
  const endpoint = h("code", {}, new URL("sparql", document.baseURI).href);
  const updates = takesUpdates ? "It takes updates." : "It takes no updates, since the server has no journal.";
  const description = h("a", { href: "openapi.json" }, "OpenAPI description");
  return card(
    "From a program",
    h("p", {}, "The SPARQL endpoint is ", endpoint, ". ", updates),
    h("p", {}, "The JSON routes have an ", description, "."),
  );
}

/** @type {import("./routes.js").View} */
export async function overview(visit) {
  const { summary } = visit;
  const iri = summary.ontology ?? undefined;
  if (summary.consistent) {
    const title = heading("overview", ["The knowledge base is consistent"], iri);
    return [title, numbers(summary), classForm().form, guide(), programs(summary)];
  }
  const advice = h(
    "p",
    {},
    "The axioms of each conflict cannot hold together. Take away or correct one axiom of each",
    summary.takesUpdates
      ? ", in the files or with DELETE DATA in SPARQL."
      : " in the files, and start the server again.",
  );
  return [heading("conflicts", ["The knowledge base is inconsistent"], iri), advice, conflicts(visit)];
}
