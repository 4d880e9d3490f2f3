//! Keys whose values lie at the end of a path, or have to be chosen.

use crate::support::entails;

fn are_same(axioms: &str) -> bool {
    let key = "HasKey(:A (:t) ()) TransitiveObjectProperty(:t) ClassAssertion(:A :a) ClassAssertion(:A :b)";
    entails(&format!("{key} {axioms}"), "SameIndividual(:a :b)")
}

#[test]
fn a_key_follows_a_transitive_property() {
    let edges = "ObjectPropertyAssertion(:t :a :x) ObjectPropertyAssertion(:t :b :y)";
    assert!(!are_same(edges));
    assert!(are_same(&format!("{edges} ObjectPropertyAssertion(:t :x :y)")));
    assert!(are_same(&format!("{edges} SameIndividual(:x :y)")));
}

#[test]
fn the_path_may_be_anonymous_but_its_end_may_not() {
    assert!(are_same("SubClassOf(:A ObjectSomeValuesFrom(:t ObjectHasValue(:t :x)))"));
    assert!(!are_same("ObjectPropertyAssertion(:t :a _:x) ObjectPropertyAssertion(:t :b _:x)"));
}

#[test]
fn the_shared_value_may_depend_on_a_case() {
    let either = "ClassAssertion(ObjectSomeValuesFrom(:t ObjectOneOf(:x :y)) :a) ObjectPropertyAssertion(:t :b :x)";
    assert!(!are_same(either));
    assert!(are_same(&format!("{either} ObjectPropertyAssertion(:t :x :y)")));
}

/// So many instances of a class whose key has some value in the range.
fn numbered(range: &str, count: usize) -> (String, String) {
    let names: Vec<String> = (0..count).map(|number| format!(":i{number}")).collect();
    let members: String = names.iter().map(|name| format!("ClassAssertion(:N {name}) ")).collect();
    (format!("HasKey(:N () (:p)) SubClassOf(:N DataSomeValuesFrom(:p {range})) {members}"), names.join(" "))
}

#[test]
fn different_individuals_take_different_values_of_a_finite_range() {
    let letters = r#"DatatypeRestriction(xsd:string xsd:pattern "[A-Z]{3}")"#;
    for (range, count) in [("xsd:short", 300), ("xsd:byte", 256), (letters, 100)] {
        let (axioms, names) = numbered(range, count);
        assert!(entails(&format!("{axioms} DifferentIndividuals({names})"), "ClassAssertion(:N :i0)"));
        assert!(!entails(&axioms, "SameIndividual(:i0 :i1)"));
    }
}

#[test]
fn individuals_merge_when_the_values_run_out() {
    let axioms = numbered("xsd:boolean", 60).0 + "DifferentIndividuals(:i0 :i1)";
    assert!(!entails(&axioms, "SameIndividual(:i0 :i2)"));
    assert!(entails(&format!("{axioms} DifferentIndividuals(:i1 :i2)"), "SameIndividual(:i0 :i2)"));
}
