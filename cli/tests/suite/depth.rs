//! Deep input overflows neither the stack nor the memory of a writer.

use super::Folder;

#[test]
fn a_class_nested_ten_thousand_deep_is_explained_in_each_format() {
    let class = format!("{}:Cat{}", "ObjectComplementOf(ObjectUnionOf(:Dog ".repeat(5000), "))".repeat(5000));
    let axioms = format!("ClassAssertion({class} :a) SubClassOf(:Cat owl:Nothing) SubClassOf(:Dog owl:Nothing)");
    let folder = Folder::new().ontology("deep.ofn", &axioms);
    for format in ["text", "tsv", "json", "html"] {
        let run = folder.run(&format!("explain deep.ofn --format {format}"));
        assert!(run.status == 0 && run.out.matches("Dog").count() >= 5000, "{format}: {}", run.err);
    }
}

const LENGTH: usize = 100_000;

fn chain() -> Folder {
    let axioms: String = (0..LENGTH).map(|index| format!("SubClassOf(:C{index} :C{})\n", index + 1)).collect();
    Folder::new().ontology("chain.ofn", &axioms)
}

#[test]
fn a_long_chain_of_subclasses_is_written_in_each_format_and_queried() {
    let query = "SELECT ?c { ?c <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://x/C99999> }";
    let folder = chain().file("below.rq", query);
    let formats = ["text", "tsv", "json", "turtle", "ntriples", "functional"];
    let lines = formats.map(|format| format!("classify chain.ofn --direct --format {format}"));
    for line in lines.iter().map(String::as_str).chain(["query chain.ofn --sparql below.rq"]) {
        let run = folder.run(&format!("{line} --max-memory 1G"));
        let is_linear = (LENGTH..3 * LENGTH).contains(&run.out.lines().count());
        assert!(run.status == 0 && is_linear, "{line}: {}", run.err);
    }
}

#[cfg(unix)]
#[test]
fn the_rows_of_a_long_chain_are_not_held_in_memory() {
    let script = "set -o pipefail; abox classify chain.ofn -j 2 --max-memory 1G | head -n 1";
    chain().shell(script).gives(0, &["C0 C1"]);
}
