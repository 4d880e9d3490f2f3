//! What is refused, and what the messages say.

use crate::Folder;

const PARTS: &str =
    "TransitiveObjectProperty(:has) ObjectPropertyAssertion(:has :a :b) ObjectPropertyAssertion(:has :b :c)
    ClassAssertion(:C :c) EquivalentClasses(:Whole ObjectMinCardinality(1 :has :C))
    ClassAssertion(ObjectExactCardinality(0 :has :D) :a) SubClassOf(:C ObjectMinCardinality(0 :has))";

#[test]
fn counting_to_one_needs_no_simple_property() {
    let folder = Folder::new().ontology("parts.ofn", PARTS);
    folder.run("instances parts.ofn --class Whole").gives(0, &["a", "b"]);
    folder.run("instances parts.ofn --class has~max~0~D").gives(0, &["a", "b", "c"]);
    for count in ["min~2", "max~1", "exactly~1"] {
        let refused = folder.run(&format!("instances parts.ofn --class has~{count}")).gives(3, &[]).says("to mend it");
        assert!(!refused.err.contains("--ignore-unsupported"));
    }
}

#[test]
fn refusals_are_grouped_by_cause_and_say_what_to_do() {
    let counts = (1..=20).map(|n| format!("SubClassOf(:C ObjectMaxCardinality({n} :has))\n"));
    let values = (1..=10).map(|n| format!("DataPropertyAssertion(:p :a \"no {n}\"^^xsd:int)\n"));
    let folder = Folder::new().ontology("parts.ofn", PARTS).ontology("counts.ofn", &counts.collect::<String>());
    let folder = folder.ontology("values.ofn", &values.collect::<String>());
    folder.run("check values.ofn").gives(2, &[]).says("correct the literal").says("--ignore-unsupported");
    let check = |flags: &str| folder.run(&format!("check parts.ofn counts.ofn values.ofn{flags}"));
    let refused = check("").gives(3, &[]).says("--ignore-unsupported goes on without these 30 axioms");
    for run in [refused, check(" --ignore-unsupported").gives(0, &["consistent"])] {
        let run = run.says("and 19 more with this cause").says("and 9 more with this cause");
        assert_eq!(run.err.matches("to mend it").count(), 2);
    }
    check(" --ignore-unsupported -v").says("counts.ofn:22");
}
