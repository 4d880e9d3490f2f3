// A property: its axioms, and the ways to what it relates.

import { h } from "./dom.js";
import { annotations, axioms, headingOf } from "./entity.js";
import { href } from "./routes.js";
import { get } from "./server.js";

/** @type {import("./routes.js").View} */
export async function propertyView({ parameters, signal }) {
  const name = parameters.get("property") ?? "";
  const entity = await get("page/entity", { name, kinds: "object property,data property" }, signal);
  if (!entity) throw new Error(`No property has the name ${name}.`);
  const subjects = `${entity.term} some ${entity.kind === "data property" ? "rdfs:Literal" : "owl:Thing"}`;
  const query = `SELECT ?subject ?object {\n  ?subject <${entity.iri}> ?object\n}\nLIMIT 1000`;
  const ways = h(
    "p",
    { class: "row" },
    h("a", { class: "button", href: href("class", { class: subjects }) }, "Find the individuals that have it"),
    h("a", { class: "button", href: href("sparql", { query }) }, "List its pairs in SPARQL"),
  );
  return [headingOf(entity), ways, annotations(entity, signal), axioms(entity, signal)];
}
