// A class or a class expression: its instances, and its place among the classes.

import { card, h, note } from "./dom.js";
import { annotations, axioms, drawLines, drawPart, heading, headingOf } from "./entity.js";
import { nameForm } from "./name-form.js";
import { paged } from "./paging.js";
import { href } from "./routes.js";
import { get } from "./server.js";
import { reveal } from "./tree.js";

/** @type {[string, string][]} */
const FORMS = [
  ["A and B, A or B, not A", "in both classes, in either, or certainly outside"],
  ["p some A", "has a p that is an A"],
  ["p only A", "can have no p but those in A"],
  ["p min 2 A", "has at least two; also max and exactly"],
  ["p value x", "has the individual or the literal x as a p"],
  ["inverse p some A", "is a p of some A"],
  ["p some xsd:integer[>= 18]", "has a value in a range"],
  ["'a label'", "a name with spaces goes in single quotes"],
];

/** @param {string} [value] */
export function classForm(value) {
  const target = (/** @type {string} */ text) => href("class", { class: text });
  const box = nameForm({ kind: "class", label: "Class expression", button: "Find instances", value, target });
  box.form.querySelector("button")?.classList.add("primary");
  return box;
}

function help() {
  const rows = FORMS.flatMap(([form, meaning]) => [h("dt", {}, h("code", {}, form)), h("dd", {}, meaning)]);
  return card("Manchester syntax", h("dl", {}, ...rows), note("Names are completed as you type."));
}

/** @type {import("./routes.js").View} */
export async function classView({ parameters, signal }) {
  const text = parameters.get("class") ?? "";
  const { form, check } = classForm(text);
  const found = text ? await get("page/class", { class: text }, signal).catch(() => check().then(() => null)) : null;
  if (!found) {
    form.querySelector("input")?.setAttribute("data-focus", "");
    return [heading("class expression", ["Describe what you are looking for"]), form, help()];
  }
  const { entity, parts } = found;
  if (entity) reveal(entity.iri);
  const instances = paged({
    title: "Instances",
    parameter: "page",
    load: (window) => get("page/instances", { class: text, ...window }, signal),
    draw: drawLines,
    empty: "No individual is certain to be an instance.",
  });
  const whyNot = nameForm({
    kind: "individual",
    label: "Is an individual missing?",
    button: "Why not?",
    target: (individual) => href("why-not", { individual, class: text }),
  });
  const neighbours = paged({
    title: "Hierarchy",
    parameter: "hierarchy",
    load: (window) => get("page/neighbours", { class: text, ...window }, signal),
    draw: drawLines,
  });
  const about = h("div", {}, entity && annotations(entity, signal), neighbours, entity && axioms(entity, signal));
  const title = entity ? headingOf(entity) : heading("class expression", parts.map(drawPart));
  return [title, h("div", { class: "forms" }, form, whyNot.form), h("div", { class: "columns" }, instances, about)];
}
