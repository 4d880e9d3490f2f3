// An individual: what is asserted of it, apart from what is inferred.

import { h } from "./dom.js";
import { annotations, drawLines, headingOf } from "./entity.js";
import { nameForm } from "./name-form.js";
import { paged } from "./paging.js";
import { href } from "./routes.js";
import { get } from "./server.js";

/** @type {import("./routes.js").View} */
export async function individualView({ parameters, signal, summary }) {
  const individual = parameters.get("individual") ?? "";
  const entity = await get("page/individual", { individual }, signal);
  const asserted = paged({
    title: "Asserted",
    parameter: "asserted",
    load: (window) => get("page/asserted", { individual, ...window }, signal),
    draw: drawLines,
    empty: "Nothing is asserted of this individual.",
  });
  const inferred = paged({
    title: "Inferred",
    parameter: "inferred",
    load: (window) => get("page/inferred", { individual, ...window }, signal),
    draw: drawLines,
    empty: "No further class, relation or value follows.",
  });
  const whyNot = nameForm({
    kind: "class",
    label: "Did you expect it in another class?",
    button: "Why not?",
    target: (text) => href("why-not", { individual, class: text }),
  });
  inferred.classList.add("inferred");
  return [
    headingOf(entity),
    summary.consistent && whyNot.form,
    h("div", { class: "columns" }, h("div", {}, asserted, annotations(entity, signal)), inferred),
  ];
}
