// The page of `abox serve`, as a user meets it.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";

import { launch, serve, shows, visit } from "./harness.js";

const FAMILY = fileURLToPath(new URL("family.ofn", import.meta.url));
const PREFIX = "PREFIX : <http://example.org/family#>\n";
const folder = mkdtempSync(join(tmpdir(), "abox-page-"));
const servers = [];
let browser, family;

async function start(args, env) {
  servers.push(await serve(args, env));
  return servers.at(-1);
}

function file(name, axioms) {
  writeFileSync(join(folder, name), `Prefix(:=<http://example.org/family#>) Ontology(\n${axioms.join("\n")}\n)`);
  return join(folder, name);
}

const at = (view, parameters) => `#/${view}?${new URLSearchParams(parameters)}`;
const card = (page, name) => page.getByRole("region", { name, exact: true });
const statements = (page, name) => card(page, name).locator(".statement");
const branch = (page, name) => page.getByRole("treeitem", { name, exact: true }).locator("> .branch");
const title = (page, text) => shows(page.locator("h1"), [text]);
const reasons = (page) => page.locator(".explanation code");
const hasFocus = (locator) => locator.and(locator.page().locator(":focus")).waitFor();

before(async () => {
  [browser, family] = await Promise.all([launch(), start([FAMILY])]);
});

after(async () => {
  await Promise.all([browser?.close(), ...servers.map((server) => server.stop())]);
  rmSync(folder, { recursive: true });
});

test("the tree has the inferred hierarchy and counts, and leads to the instances", () =>
  visit(browser, family, "", async (page) => {
    await title(page, "The knowledge base is consistent");
    await shows(page.locator(".numbers li"), ["5 individuals", "7 classes", "5 properties", "18 axioms"]);
    await shows(page.locator(".branch"), ["Thing5", "Person4", "Man2", "Parent3", "Woman1", "Unsatisfiable0"]);
    await branch(page, "Person").locator(".twisty").click();
    await branch(page, "Man").waitFor({ state: "hidden" });
    await branch(page, "Person").locator(".twisty").click();
    await branch(page, "Parent").getByRole("link").click();
    const all = ["Thing5", "Person4", "Man2", "Parent3", "Grandparent1", "Mother1", "Woman1", "Unsatisfiable0"];
    await shows(page.locator(".branch"), all);
    await shows(statements(page, "Instances"), ["ann", "bob", "robert"]);
    await card(page, "Hierarchy").getByRole("link", { name: "Why? superclass of Grandparent" }).click();
    await title(page, "(Grandparent SubClassOf Parent) follows");
  }));

test("an unsatisfiable class is explained", () =>
  visit(browser, family, at("class", { class: "Impossible" }), async (page) => {
    await shows(page.locator("[aria-selected=true] > .branch"), ["Impossible0"]);
    await card(page, "Hierarchy").getByRole("link", { name: /^Why/ }).click();
    await title(page, "Impossible is unsatisfiable");
    assert.equal(await reasons(page).count(), 2);
  }));

test("an individual has what is asserted apart from what is inferred", () =>
  visit(browser, family, at("individual", { individual: "ann" }), async (page) => {
    const motto = String.raw`"say \"less\", do more"@en`;
    await shows(statements(page, "Asserted"), ["type Woman", `motto ${motto}`, "hasChild bob"]);
    const types = ["Person", "Parent", "Mother", "Grandparent"].map((name) => `type ${name}`);
    const others = [`saying ${motto}`, "hasChild robert", "bob hasParent ann", "robert hasParent ann"];
    await shows(statements(page, "Inferred"), [...types, ...others]);
    await page.getByRole("link", { name: "Why? type Grandparent" }).click();
    await title(page, "ann is an instance of Grandparent");
    await shows(page.locator(".explanation figure .name"), ["bob", "'Cléo Smith'", "ann"]);
    await page.reload();
    await page.locator(".explanation figure a", { hasText: "Cléo" }).click();
    await title(page, "Cléo Smith");
    await page.goBack();
    await title(page, "ann is an instance of Grandparent");
  }));

test("one click explains an inferred edge, value or equality", () =>
  visit(browser, family, "", async (page) => {
    for (const [individual, line, axiom] of [
      ["ann", "bob hasParent ann", "hasChild InverseOf hasParent"],
      ["ann", "saying", "motto SubPropertyOf saying"],
      ["bob", "same as robert", "InverseFunctional: holdsPassport"],
    ]) {
      await page.goto(family.url + at("individual", { individual }));
      await page.getByRole("link", { name: `Why? ${line}` }).click();
      await reasons(page).filter({ hasText: axiom }).waitFor();
      assert.equal(await page.locator(".explanation figure svg").count(), 1);
    }
  }));

test("what is inferred of a blank node is explained too", async () => {
  const server = await start([FAMILY, file("blank.ofn", ["ObjectPropertyAssertion(:hasChild :ann _:someone)"])]);
  await visit(browser, server, at("individual", { individual: "ann" }), async (page) => {
    await card(page, "Asserted").getByRole("link", { name: /^_:/ }).click();
    await page.getByRole("link", { name: "Why? hasParent ann" }).click();
    await reasons(page).filter({ hasText: "hasChild InverseOf hasParent" }).waitFor();
  });
});

test("a non-answer has a why not", () =>
  visit(browser, family, "", async (page) => {
    for (const [individual, claim, detail] of [
      ["'Cléo Smith'", "'Cléo Smith' need not be an instance of Mother", "'Cléo Smith' is not"],
      ["bob", "bob cannot be an instance of Mother", "Man DisjointWith Woman"],
      ["ann", "ann is an instance of Mother", "ann Type Woman"],
    ]) {
      await page.goto(family.url + at("class", { class: "Mother" }));
      await page.getByLabel("Is an individual missing?").fill(individual);
      await page.getByRole("button", { name: "Why not?" }).click();
      await title(page, claim);
      await reasons(page).filter({ hasText: detail }).first().waitFor();
    }
  }));

test("a class expression is completed, and its errors are marked in place", () =>
  visit(browser, family, "#/class", async (page) => {
    const box = page.getByRole("combobox", { name: "Class expression" });
    await hasFocus(box);
    for (const [typed, offered] of [
      ["hasch", "hasChild"],
      ["val", "value"],
      ["clé", "Cléo Smith"],
    ]) {
      await page.keyboard.type(typed);
      await page.getByRole("option").first().filter({ hasText: offered }).waitFor();
      await page.keyboard.press("ArrowDown");
      await page.keyboard.press("Enter");
    }
    assert.equal(await box.inputValue(), "hasChild value 'Cléo Smith' ");
    await page.keyboard.press("Enter");
    await shows(statements(page, "Instances"), ["bob", "robert"]);
    await box.fill("hasChild value 'Cléo Smith' and Womn or Man");
    await shows(page.locator(".problem mark"), ["Womn"]);
    assert.match(await page.getByRole("alert").textContent(), /did you mean Woman/);
    assert.equal(await box.getAttribute("aria-invalid"), "true");
  }));

test("the keyboard reaches the search, the tree and an explanation", () =>
  visit(browser, family, "", async (page) => {
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await title(page, "The knowledge base is consistent");
    await press("/");
    await page.keyboard.type("SMITH");
    await shows(page.getByRole("option"), ["Cléo Smithindividual"]);
    await press("Enter");
    await shows(statements(page, "Results"), ["Cléo Smithhttp://example.org/family#p3"]);
    await branch(page, "Man").waitFor();
    await press("/", "Tab", "ArrowDown", "ArrowLeft", "ArrowRight", "ArrowRight", "Enter");
    await title(page, "Man");
    await hasFocus(page.getByRole("treeitem", { name: "Man", exact: true }));
    await shows(statements(page, "Instances"), ["bob", "robert"]);
    await press("ArrowLeft", "ArrowLeft");
    await branch(page, "Man").waitFor({ state: "hidden" });
    // Two boxes with their buttons, bob, robert, and then the latter's explanation.
    await press(...Array(7).fill("Tab"), "Enter");
    await title(page, "robert is an instance of Man");
  }));

test("the SPARQL box answers, and marks an error", () =>
  visit(browser, family, "#/sparql", async (page) => {
    const run = async (query) => {
      await page.getByRole("textbox", { name: "SPARQL" }).fill(PREFIX + query);
      await page.keyboard.press("Control+Enter");
    };
    await page.getByRole("button", { name: "Run" }).click();
    await page.getByRole("cell", { name: ":Grandparent" }).waitFor();
    await run("ASK { :ann a :Mother }");
    await shows(card(page, "Answer").locator("p"), ["Yes."]);
    await run("CONSTRUCT { ?x a :Mother } { ?x a :Mother }");
    await card(page, "Triples").getByText("family#ann>").waitFor();
    await run("SELECT ?x { ?x a ] }");
    await page.locator(".problem mark").waitFor();
    await run("SELECT ?x { ?x a :Grandparent }");
    await shows(page.getByRole("cell"), [":ann"]);
    await page.reload();
    await page.getByRole("link", { name: ":ann" }).click();
    await title(page, "ann");
  }));

test("an update runs only on request, needs its token, and is refused with the conflict", async () => {
  const server = await start([FAMILY, "--journal", join(folder, "changes.rdfp")], { ABOX_TOKEN: "a-long-test-token" });
  const label = '<http://www.w3.org/2000/01/rdf-schema#label> "Dora"';
  const query = `${PREFIX}INSERT DATA { :p4 a :Woman; ${label} }`;
  await visit(browser, server, at("sparql", { query }), async (page) => {
    const [posts, button] = [[], page.getByRole("button", { name: "Run the update" })];
    page.on("request", (request) => request.method() === "POST" && posts.push(request));
    await page.reload();
    await button.waitFor();
    await shows(branch(page, "Person"), ["Person4"]);
    assert.equal(posts.length, 0);
    await button.click();
    await page.getByLabel("Token").fill("a-long-test-token");
    await button.click();
    await shows(branch(page, "Person"), ["Person5"]);
    await page.getByRole("textbox", { name: "SPARQL" }).fill(`${PREFIX}INSERT DATA { :ann a :Man }`);
    await button.click();
    await statements(page, "Refused").filter({ hasText: "Man DisjointWith Woman" }).waitFor();
    await page.goto(server.url + at("class", { class: "Woman" }));
    await shows(statements(page, "Instances"), ["ann", "Dora"]);
  });
});

test("an inconsistent knowledge base opens on its conflicts", async () => {
  const server = await start([FAMILY, file("clash.ofn", ["ClassAssertion(:Man :ann)"])]);
  await visit(browser, server, "", async (page) => {
    await title(page, "The knowledge base is inconsistent");
    await shows(reasons(page), ["ann Type Man", "ann Type Woman", "Man DisjointWith Woman"]);
    await page.locator(".explanation figure a").click();
    await statements(page, "Asserted").filter({ hasText: "type Man" }).waitFor();
    await card(page, "Inferred").getByRole("link", { name: "See the conflicts" }).click();
    await title(page, "The knowledge base is inconsistent");
  });
});

test("long lists and long levels of the tree are paged", async () => {
  const numbers = Array.from({ length: 120 }, (_, index) => String(index).padStart(3, "0"));
  const axioms = numbers.flatMap((number) => [
    `SubClassOf(:C${number} :All)`,
    `ClassAssertion(:C${number} :i${number})`,
  ]);
  const server = await start([file("many.ofn", axioms)]);
  const named = (prefix, from, to, suffix = "") => numbers.slice(from, to).map((number) => prefix + number + suffix);
  await visit(browser, server, at("class", { class: "All" }), async (page) => {
    await shows(statements(page, "Instances"), named("i", 0, 25));
    await card(page, "Instances").getByRole("button", { name: "Next" }).click();
    await shows(statements(page, "Instances"), named("i", 25, 50));
    await page.reload();
    await shows(statements(page, "Instances"), named("i", 25, 50));
    await card(page, "Instances").getByLabel("Page", { exact: true }).fill("99");
    await page.keyboard.press("Enter");
    await shows(statements(page, "Instances"), named("i", 100, 120));
    await page.goto(server.url + at("class", { class: "C077" }));
    await shows(page.locator(".branch"), ["Thing120", "All120", "50 before…", ...named("C", 50, 100, "1"), "20 more…"]);
    await page.getByText("20 more…").click();
    await page.getByText("50 before…").click();
    await shows(page.locator(".branch"), ["Thing120", "All120", ...named("C", 0, 120, "1")]);
  });
});

test("labels stay text whatever they hold", async () => {
  const [kind, one, link] = [
    "<img src=x onerror=alert(1)>",
    "</title></svg><script>alert('2')</script>",
    '"><iframe>&lt;',
  ];
  const labels = Object.entries({ Kind: kind, one, link, "javascript:alert(3)": "<u>" });
  const subject = (name) => (name.includes(":") ? `<${name}>` : `:${name}`);
  const axioms = [
    "ObjectPropertyDomain(:link :Kind)",
    "ObjectPropertyAssertion(:link :one <javascript:alert(3)>)",
    ...labels.map(([name, label]) => `AnnotationAssertion(rdfs:label ${subject(name)} ${JSON.stringify(label)})`),
  ];
  const server = await start([file("hostile.ofn", axioms)]);
  await visit(browser, server, "", async (page) => {
    const isClean = async () => {
      assert.equal(await page.locator("body :is(script, iframe, u, img[src=x], a[href^=javascript])").count(), 0);
    };
    await branch(page, kind).getByRole("link").click();
    await title(page, kind);
    await shows(statements(page, "Instances"), [one]);
    await shows(card(page, "Annotations").locator("dd"), [kind]);
    await isClean();
    await statements(page, "Instances").getByRole("link").click();
    await shows(statements(page, "Asserted"), [`${link} <u>javascript:alert(3)`]);
    await isClean();
    await page.getByRole("link", { name: /^Why/ }).click();
    await shows(reasons(page).filter({ hasText: "Domain" }), [`'${link}' Domain '${kind}'`]);
    await isClean();
    await page.goto(server.url + at("why-not", { individual: "<javascript:alert(3)>", class: "Kind" }));
    await title(page, `'<u>' need not be an instance of '${kind}'`);
    await page.getByRole("combobox", { name: "Search" }).fill("<script");
    await shows(page.getByRole("option").locator("bdi"), [one]);
    await isClean();
    await page.goto(server.url + at("sparql", { query: `SELECT ?x { BIND(${JSON.stringify(one)} AS ?x) }` }));
    await shows(page.getByRole("cell"), [one]);
    await isClean();
  });
});
