//! Checks that a chosen equality makes true or false from afar.

use crate::support::entails;

#[test]
fn a_has_value_does_not_rest_on_a_chosen_equality() {
    let axioms = "ClassAssertion(ObjectOneOf(:o :p) :b) ObjectPropertyAssertion(:r :x :b)
        ClassAssertion(ObjectAllValuesFrom(:r :A) :x) ClassAssertion(ObjectUnionOf(:B :C) :x)
        SubClassOf(ObjectUnionOf(:B :C) ObjectHasValue(:r :o))";
    assert!(entails(axioms, "ClassAssertion(:A :o)"));
}

#[test]
fn an_anonymous_key_value_counts_once_it_is_merged_with_a_name() {
    let axioms = "HasKey(owl:Thing (:r) ()) ObjectPropertyAssertion(:r :a _:v) ObjectPropertyAssertion(:r :b _:v)
        ClassAssertion(ObjectOneOf(:m :n) _:v)";
    assert!(entails(axioms, "SameIndividual(:a :b)"));
}
