//! The smallest knowledge bases that once got a wrong answer.

use abox_kb::Optimisation;
use abox_tests::Case;

use crate::support::{reasoner, without};

/// The question follows, whether its check starts from the kept precompletion or from scratch.
fn assert_entailed(axioms: &str, question: &str) {
    let case = Case { axioms: vec![axioms.into()], questions: vec![question.into()] }.load();
    for settings in [without(&[]), without(&[Optimisation::Msc]), without(&[Optimisation::LocalRepair])] {
        let reasoner = reasoner(&case.ontology, &settings).unwrap();
        assert!(reasoner.is_consistent());
        assert!(reasoner.entails(&case.questions[0]).unwrap(), "without {:?}", settings.without);
    }
}

#[test]
fn an_edge_to_a_nominal_outlasts_the_equality_that_stood_for_it() {
    assert_entailed(
        "ClassAssertion(ObjectOneOf(:o :other) :b) ObjectPropertyAssertion(:r :a :b)
         ClassAssertion(ObjectUnionOf(ObjectHasValue(:r :o) ObjectHasValue(:s :o)) :a)
         ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(:r) :A) :o)
         ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(:s) :A) :o)",
        "ClassAssertion(:A :a)",
    );
    assert_entailed(
        "ClassAssertion(ObjectOneOf(:o :other) :b) ObjectPropertyAssertion(:r :a :b)
         ClassAssertion(ObjectAllValuesFrom(:r :A) :a) ClassAssertion(ObjectUnionOf(:B :C) :a)
         SubClassOf(ObjectUnionOf(:B :C) ObjectHasValue(:r :o))",
        "ClassAssertion(:A :o)",
    );
}

#[test]
fn an_anonymous_individual_becomes_a_key_value_when_it_equals_a_named_one() {
    assert_entailed(
        "HasKey(:A (:r) ()) ClassAssertion(:A :a) ClassAssertion(:A :b) ClassAssertion(:B :b)
         ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:r :b _:x) ClassAssertion(ObjectOneOf(:o :other) _:x)",
        "ClassAssertion(:B :a)",
    );
    assert_entailed(
        "HasKey(owl:Thing (:r) ()) ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:r :b _:x)
         ClassAssertion(ObjectOneOf(:o :other) _:x)",
        "SameIndividual(:a :b)",
    );
}

#[test]
fn a_key_value_that_is_taken_back_is_chosen_again() {
    assert_entailed(
        r#"HasKey(:A () (:p)) ClassAssertion(:A :a) DifferentIndividuals(:a :b :c)
         ObjectPropertyAssertion(:r :z :b) ObjectPropertyAssertion(:r :z :c)
         DataPropertyAssertion(:p :b "1") DataPropertyAssertion(:p :c "2")
         ClassAssertion(DataSomeValuesFrom(:p DataOneOf("1" "2")) :a)
         SubClassOf(:B DataHasValue(:p "1")) SubClassOf(:C DataHasValue(:p "2"))"#,
        "ClassAssertion(ObjectSomeValuesFrom(:r ObjectComplementOf(:A)) :z)",
    );
}

#[test]
fn a_key_finds_its_partner_by_whichever_value_is_rarest() {
    let others: String = (0..20)
        .map(|n| format!(r#"ClassAssertion(:A :i{n}) DataPropertyAssertion(:p :i{n} "common") ObjectPropertyAssertion(:r :i{n} :v{n})"#))
        .collect();
    assert_entailed(
        &format!(
            r#"HasKey(:A (:r) (:p)) {others}
             ClassAssertion(:A :a) ClassAssertion(DataHasValue(:p "common") :a) ObjectPropertyAssertion(:r :a :v7)"#
        ),
        "SameIndividual(:a :i7)",
    );
}
