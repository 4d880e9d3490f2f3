//! Keys whose values lie at the end of a path.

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
