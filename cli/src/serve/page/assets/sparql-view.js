// The SPARQL box. A query in the URL is run at once, and an update only when the user says so.

import { fill, h, waiting } from "./dom.js";
import { heading } from "./entity.js";
import { remember } from "./routes.js";
import { Refusal, send } from "./server.js";
import { drawAnswer, drawRefusal } from "./sparql-results.js";
import { plant } from "./tree.js";

/** @type {[string, string][]} */
const STANDARD = [
  ["rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"],
  ["rdfs", "http://www.w3.org/2000/01/rdf-schema#"],
  ["owl", "http://www.w3.org/2002/07/owl#"],
  ["xsd", "http://www.w3.org/2001/XMLSchema#"],
];
/** How many prefixes the first query declares. */
const MOST_PREFIXES = 8;
const ACCEPT = "application/sparql-results+json, application/n-triples, application/json;q=0.9";
const UPDATES = ["INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY"];

/** @param {Map<string, string>} prefixes */
function example(prefixes) {
  const valid = [...prefixes].filter(([prefix]) => /^([a-z][\w-]*)?$/i.test(prefix) && prefix !== "xml");
  const lines = valid.slice(0, MOST_PREFIXES).map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}>\n`);
  return `${lines.join("")}\nSELECT ?individual ?class {\n  ?individual a owl:Thing, ?class\n}\nLIMIT 100`;
}

/** @param {string} text */
function isUpdate(text) {
  const words = text.replace(/<[^<>\s]*>|#.*/g, " ").replace(/\bPREFIX\s*[^\s:]*:|\bBASE\b/gi, " ");
  return UPDATES.includes(/\w+/.exec(words)?.[0].toUpperCase() ?? "");
}

/** @type {import("./routes.js").View} */
export async function sparqlView({ parameters, signal, summary }) {
  const [prefixes, given] = [new Map([...STANDARD, ...summary.prefixes]), parameters.get("query")];
  const box = h("textarea", { "aria-label": "SPARQL", spellcheck: "false", rows: "12" }, given ?? example(prefixes));
  const [button, stop] = [h("button", { class: "primary" }), h("button", { type: "button", hidden: "" }, "Stop")];
  const token = h("input", { type: "password", "aria-label": "Token", placeholder: "Token", hidden: "" });
  const hint = h("span", { class: "note" }, h("kbd", {}, "Ctrl"), " ", h("kbd", {}, "Enter"));
  const [form, output] = [h("form", {}, box, h("p", { class: "row" }, button, stop, token, hint)), h("div")];
  let running = new AbortController();

  /** @param {"query" | "update"} operation */
  async function run(operation) {
    running.abort();
    const [text, own] = [box.value, (running = new AbortController())];
    const headers = { Accept: ACCEPT, ...(token.value && { Authorization: `Bearer ${token.value}` }) };
    const body = new URLSearchParams({ [operation]: text });
    fill(output, waiting());
    stop.hidden = operation === "update";
    try {
      const response = await send("sparql", {
        method: "POST",
        headers,
        body,
        // Else the browser would ask for the token in a dialog of its own, as a user name and a password.
        credentials: operation === "update" ? "omit" : "same-origin",
        signal: AbortSignal.any([signal, own.signal]),
      });
      const warning = response.headers.get("Abox-Warning");
      fill(output, warning && h("p", { class: "warning" }, warning), await drawAnswer(response, prefixes));
      if (operation === "update") plant();
    } catch (error) {
      if (own !== running) return;
      if (error instanceof Refusal && error.reason.error === "token") token.hidden = false;
      fill(output, !own.signal.aborted && drawRefusal(error, text));
    }
    stop.hidden = true;
  }

  const relabel = () => (button.textContent = isUpdate(box.value) ? "Run the update" : "Run");
  box.addEventListener("input", relabel);
  box.addEventListener(
    "keydown",
    (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && button.click(),
  );
  stop.addEventListener("click", () => running.abort());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    remember({ query: box.value, page: "" });
    run(isUpdate(box.value) ? "update" : "query");
  });
  relabel();
  if (!given) box.setAttribute("data-focus", "");
  else if (!isUpdate(given)) run("query");
  const title = summary.takesUpdates ? "Query or update the knowledge base" : "Query the knowledge base";
  return [heading("SPARQL", [title]), form, output];
}
