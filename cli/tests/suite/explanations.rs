//! Explanations as rows, as a diagnostic, as JSON and as a page.

use std::collections::BTreeSet;

use quick_xml::Reader;
use quick_xml::events::Event;
use serde_json::json;

use super::Folder;

/// Three conflicts of one pattern.
fn dirty() -> Folder {
    let owner = |name| format!("ObjectPropertyAssertion(:owns :{name} :x{name}) ClassAssertion(:Rock :x{name})\n");
    let schema =
        "ObjectPropertyRange(:owns :C1)\nDisjointClasses(:C1 :Rock) AnnotationAssertion(rdfs:label :C1 \"a pet\")\n";
    Folder::new().ontology("dirty.ofn", &(schema.to_owned() + &["ann", "bob", "cy"].map(owner).concat()))
}

#[test]
fn a_diagnostic_shows_one_explanation_of_each_pattern() {
    let text = dirty().run("explain dirty.ofn --max all --format text").out;
    let lines: Vec<_> = text.lines().collect();
    assert!(lines[0].starts_with("conflict 1: 4 axioms about ") && lines[0].ends_with(" cannot all hold"), "{text}");
    assert!(lines[1..5].contains(&"  dirty.ofn:3 | owns Range 'a pet'"), "{text}");
    assert_eq!(lines[5], "              = so the knowledge base is inconsistent");
    assert!(lines[6].starts_with("              = 2 more like this, about "), "{text}");
    assert_eq!(lines[7..], ["", "found 3 conflicts of 1 pattern"]);
}

#[test]
fn a_diagnostic_states_its_conclusion() {
    let explain = |question: &str| Folder::new().run(&format!("explain pets.ofn --format text{question}")).out;
    assert!(
        explain(" --individual tom --class Animal")
            .starts_with("reason 1: tom is an instance of Animal, by 3 axioms\n")
    );
    assert!(explain(" --class Chimera").starts_with("reason 1: Chimera is unsatisfiable, by 2 axioms\n"));
    assert_eq!(explain(""), "nothing to explain: the knowledge base is consistent\n");
}

#[test]
fn json_has_every_explanation() {
    let folder = dirty();
    let all = folder.json("explain dirty.ofn --max all");
    assert_eq!(all["conclusion"], json!({"kind": "inconsistent"}));
    let numbers = all["explanations"].as_array().unwrap().iter().map(|each| json!([each["number"], each["pattern"]]));
    assert_eq!(numbers.collect::<Vec<_>>(), [json!([1, 1]), json!([2, 1]), json!([3, 1])]);
    let axiom = json!({"file": "pets.ofn", "line": 6, "functional": "ClassAssertion(<Cat> <tom>)", "manchester": "tom Type Cat"});
    let expected = json!({
        "conclusion": {"kind": "instance", "individual": "tom", "class": {"functional": "<Cat>", "manchester": "Cat"}},
        "explanations": [{"number": 1, "pattern": 1, "individuals": ["tom"], "axioms": [axiom]}],
    });
    assert_eq!(folder.json("explain pets.ofn --individual tom --class Cat"), expected);
}

/// The name of each element and attribute in the body of a page, which is well-formed XML, and all its text.
fn body(page: &str) -> (Vec<String>, String) {
    let mut reader = Reader::from_str(&page[page.find("<body").unwrap()..page.rfind("</html>").unwrap()]);
    let (mut names, mut text) = (Vec::new(), String::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                let keys = tag.attributes().map(|attribute| attribute.unwrap().key).chain([tag.name()]);
                names.extend(keys.map(|key| String::from_utf8(key.0.into()).unwrap()));
            }
            Event::Text(part) => text += &part.unescape().unwrap(),
            Event::Eof => return (names, text),
            _ => {}
        }
    }
}

#[test]
fn the_page_draws_each_conflict_and_needs_nothing_else() {
    let folder = dirty();
    folder.run("explain dirty.ofn --max all --output why.html").gives(0, &[]);
    let page = folder.read("why.html");
    let (names, text) = body(&page);
    let count = |name| names.iter().filter(|each| *each == name).count();
    assert_eq!(["section", "details", "figure", "rect", "script", "src"].map(count), [1, 1, 3, 6, 0, 0]);
    assert!(text.contains("2 more like this") && text.contains("owns Range 'a pet'dirty.ofn:3"), "{text}");
    assert_eq!(
        page.matches("href=").count() + page.matches("url(").count(),
        page.matches("href=\"#").count() + page.matches("url(#").count()
    );
}

#[test]
fn hostile_names_stay_text() {
    let explain = |name: &str, file: &str, format: &str| {
        let (label, symbol) = (name.replace('"', "\\\""), name.replace(['<', '>'], ""));
        let axioms = format!(
            r#"ObjectPropertyAssertion(:r :a <x:{symbol}>) ObjectPropertyDomain(:r :C) DataPropertyAssertion(:p :a "{label}")
            SubClassOf(:C DataMaxCardinality(0 :p)) AnnotationAssertion(rdfs:label :a "{label}")
            AnnotationAssertion(rdfs:label :r "{label}") AnnotationAssertion(rdfs:label :C "{label}")"#
        );
        let folder = Folder::new().ontology(file, &axioms);
        folder
            .command("explain --format")
            .args([format, file])
            .output()
            .map(|run| String::from_utf8(run.stdout))
            .unwrap()
            .unwrap()
    };
    let hostile = "<script>x</script>\" onload='y' &amp;\u{1b}[2J\u{9b}\u{202e}\r";
    let file = if cfg!(unix) { "<img src=x>\u{1b}.ofn" } else { "a&b.ofn" };
    let [page, text] = ["html", "text"].map(|format| explain(hostile, file, format));
    let markup = |page: &str| BTreeSet::from_iter(body(page).0);
    assert_eq!(markup(&page), markup(&explain("tame", "tame.ofn", "html")));
    for shown in [&body(&page).1, &text] {
        assert!(
            shown.contains("<script>x</script>") && shown.contains(r"&amp;\u{1b}[2J\u{9b}\u{202e}\u{d}"),
            "{shown}"
        );
        assert!(!shown.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\r']));
    }
}

/// The lines of each explanation, sorted.
fn explained(folder: &Folder, arguments: &str) -> Vec<Vec<u32>> {
    let run = folder.run(&format!("explain {arguments}"));
    let mut all: Vec<Vec<u32>> = Vec::new();
    for row in run.out.lines().map(|row| row.split('\t').collect::<Vec<_>>()) {
        all.resize(row[0].parse().unwrap(), Vec::new());
        all.last_mut().unwrap().push(row[1].rsplit(':').next().unwrap().parse().unwrap());
    }
    assert_eq!(run.status, i32::from(all.is_empty()), "{run:?}");
    all.iter_mut().for_each(|lines| lines.sort_unstable());
    all.sort();
    all
}

#[test]
fn explain_lists_each_error_at_a_hub() {
    let axioms = "DisjointClasses(:Town :Person)\nObjectPropertyRange(:knows :Person)\nClassAssertion(:Town :hub)\n\
        ObjectPropertyAssertion(:knows :a :hub)\nObjectPropertyAssertion(:in :b :hub)\nObjectPropertyAssertion(:knows :c :hub)";
    let folder = Folder::new().ontology("hub.ofn", axioms);
    assert_eq!(explained(&folder, "hub.ofn").len(), 1);
    assert_eq!(explained(&folder, "hub.ofn --max all"), [[3, 4, 5, 6], [3, 4, 5, 8]]);
    assert!(
        folder.run("explain hub.ofn").out.contains("1\thub.ofn:5\tClassAssertion(<http://x/Town> <http://x/hub>)\n")
    );
    assert!(folder.run("check hub.ofn").err.contains("a clash at http://x/hub; `abox explain` says why"));
}

#[test]
fn explain_justifies_instances_and_unsatisfiable_classes() {
    let folder = Folder::new();
    assert_eq!(explained(&folder, "pets.ofn --individual rex --class Animal"), [[4, 4, 4, 6]]);
    assert_eq!(explained(&folder, "pets.ofn --class Chimera --max all"), [[4, 5]]);
    for nothing in ["pets.ofn", "pets.ofn --class Cat", "pets.ofn --individual rex --class Cat"] {
        assert!(explained(&folder, nothing).is_empty());
    }
    for bad in ["--max 0", "--individual rex"] {
        assert_eq!(folder.run(&format!("explain pets.ofn {bad}")).status, 2);
    }
}

#[test]
fn explain_honours_unique_names_and_ignored_axioms() {
    let axioms = "FunctionalObjectProperty(:r)\nObjectPropertyAssertion(:r :a :b)\nObjectPropertyAssertion(:r :a :c)\n\
        TransitiveObjectProperty(:t)\nIrreflexiveObjectProperty(:t)\nObjectPropertyAssertion(:t :a :a)";
    let folder = Folder::new().ontology("two.ofn", axioms);
    assert!(explained(&folder, "two.ofn --ignore-unsupported").is_empty());
    assert_eq!(explained(&folder, "two.ofn --ignore-unsupported --unique-names --max all"), [[3, 4, 5]]);
}
