// The boxes for a class expression and for an individual, with completion, and with errors where they are.

import { completing, MOST_SUGGESTIONS, suggestion } from "./completion.js";
import { fill, h, newId } from "./dom.js";
import { failure, get, Refusal } from "./server.js";

const KEYWORDS = ["and", "or", "not", "some", "only", "value", "min", "max", "exactly", "inverse", "Self"];
/** How long the typing must pause before the text is checked, in milliseconds. */
const PAUSE = 500;

/**
 * A line of text with the word at a column marked.
 * @param {string} text
 * @param {number} column Counted in characters from 1.
 */
export function marked(text, column) {
  const characters = [...text];
  const rest = characters.slice(column - 1).join("");
  const word = /^('[^']*'?|[^\s(){},]+|.)?/su.exec(rest)?.[0] ?? "";
  const before = characters.slice(0, column - 1).join("");
  return h("pre", { class: "marked" }, before, h("mark", {}, word || " "), rest.slice(word.length));
}

/**
 * The name that ends at the caret, and what stands before it.
 * @param {HTMLInputElement} input
 */
function atCaret(input) {
  const typed = input.value.slice(0, input.selectionStart ?? undefined);
  const last = [...typed.matchAll(/'(?:[^'\\]|\\.)*'?|"(?:[^"\\]|\\.)*"?|[^\s(){}[\],]+/gs)].at(-1);
  const word = last && last.index + last[0].length === typed.length ? last[0] : "";
  return { word, before: typed.slice(0, typed.length - word.length) };
}

/**
 * @param {HTMLInputElement} input
 * @param {"class" | "individual"} kind
 * @param {AbortSignal} signal
 * @param {() => void} changed
 * @returns {Promise<import("./completion.js").Suggestion[]>}
 */
async function suggest(input, kind, signal, changed) {
  const { word, before } = kind === "class" ? atCaret(input) : { word: input.value, before: "" };
  const text = word.replace(/^'|'$/g, "");
  if (!text || text.startsWith('"')) return [];
  /** @param {string} name */
  const insert = (name) => () => {
    if (kind === "class")
      input.setRangeText(`${name} `, before.length, before.length + atCaret(input).word.length, "end");
    else input.value = name;
    changed();
  };
  const isIndividual = kind === "individual" || /\bvalue\s+$|\{[^}]*$/.test(before);
  const kinds = isIndividual ? "individual" : "class,object property,data property";
  const { items } = await get("page/search", { text, kinds, limit: MOST_SUGGESTIONS }, signal);
  const keywords = isIndividual ? [] : KEYWORDS.filter((keyword) => keyword.startsWith(word));
  return [
    ...keywords.map((keyword) => ({ text: keyword, kind: "keyword", take: insert(keyword) })),
    // A field of one line cannot hold every label.
    ...items.map((entity) => suggestion(entity, insert(/\p{Cc}/u.test(entity.written) ? entity.term : entity.written))),
  ];
}

/**
 * @typedef {object} NameForm
 * @property {"class" | "individual"} kind
 * @property {string} label
 * @property {string} button
 * @property {string} [value]
 * @property {(text: string) => string} target The URL that a text without errors leads to.
 */

/** @param {NameForm} options */
export function nameForm({ kind, label, button, value = "", target }) {
  const problem = h("div", { class: "problem", id: newId() });
  const placeholder = kind === "class" ? "A class, or an expression" : "An individual";
  const input = h("input", { id: newId(), value, placeholder, required: "", "aria-describedby": problem.id });
  let pending = new AbortController();

  /**
   * Whether a column is past the end, or in the name that is being completed.
   * @param {number} column
   */
  function isUnfinished(column) {
    const before = kind === "class" ? atCaret(input).before : "";
    return column > [...(input.ariaExpanded === "true" ? before : input.value.trimEnd())].length;
  }

  /** Shows what is wrong with the text, and says whether nothing is. */
  async function check(isTyping = false) {
    pending.abort();
    const [text, { signal }] = [input.value, (pending = new AbortController())];
    try {
      if (text.trim()) await get(`page/${kind}`, { [kind]: text }, signal);
      return true;
    } catch (error) {
      const column = error instanceof Refusal && error.reason.column;
      if (signal.aborted || (isTyping && column && isUnfinished(column))) return false;
      fill(problem, column ? marked(text, column) : null, failure(error));
      input.ariaInvalid = "true";
      return false;
    }
  }

  function changed() {
    pending.abort();
    fill(problem);
    input.ariaInvalid = "false";
    const { signal } = (pending = new AbortController());
    setTimeout(() => signal.aborted || check(true), PAUSE);
  }

  input.addEventListener("input", changed);
  const field = completing(input, (signal) => suggest(input, kind, signal, changed));
  const row = h("div", { class: "row" }, field, h("button", {}, button));
  const form = h("form", { class: "name-form" }, h("label", { for: input.id }, label), row, problem);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await check()) location.hash = target(input.value.trim());
  });
  return { form, check };
}
