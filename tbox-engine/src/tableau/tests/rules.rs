use abox_kb::{Answer, Cancel, Cancelled, Engine, Property};

use super::Fixture;

#[test]
fn pairwise_blocking_allows_only_infinite_models() {
    let kb = Fixture::new("SubObjectPropertyOf(:s :r) TransitiveObjectProperty(:r) FunctionalObjectProperty(:s)");
    let step = "(inverse s some (A and s some (not A)))";
    assert!(!kb.is_satisfiable(&["not A", step, &format!("inverse r only {step}")]));
    assert!(kb.is_satisfiable(&["not A", "inverse s some A", "inverse r only (inverse s some A)"]));
}

#[test]
fn universals_follow_chains() {
    let kb = Fixture::new("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r)");
    assert!(!kb.is_satisfiable(&["r some (s some (s some A))", "r only (not A)"]));
    assert!(kb.is_satisfiable(&["s some (r some A)", "r only (not A)"]));
}

#[test]
fn loops_and_merged_edges_respect_disjoint_roles() {
    let kb = Fixture::new(
        "AsymmetricObjectProperty(:r) DisjointObjectProperties(:s :t) SubObjectPropertyOf(:s :u) SubObjectPropertyOf(:t :u)",
    );
    assert!(!kb.is_satisfiable(&["r Self"]));
    assert!(!kb.is_satisfiable(&["s some A", "t some B", "u max 1"]));
    assert!(!kb.is_satisfiable(&["{a}", "s value a", "not (u Self)"]));
    assert!(kb.is_satisfiable(&["s Self", "t some B", "u max 2"]));
}

#[test]
fn data_restrictions_give_a_core() {
    let kb = Fixture::new("FunctionalDataProperty(:p) DataPropertyDomain(:p :A)");
    kb.assert_core(&["p value 1", "B", "p some xsd:integer[> 1]"], &["p value 1", "p some xsd:integer[> 1]"]);
    kb.assert_core(&["p value 1", "not A"], &["p value 1", "not A"]);
}

#[test]
fn a_deep_concept_needs_no_deep_stack() {
    for kb in [Fixture::new(""), Fixture::without("", &[])] {
        let (concepts, role) = (kb.engine.tbox.concepts(), <Property as abox_kb::Id>::from_index(2).role());
        let name = kb.concept("A");
        let some = (0..20_000).fold(name, |inner, _| concepts.some(role, inner));
        let all = (0..20_000).fold(!kb.concept("A or B"), |inner, _| concepts.all(role, inner));
        assert_eq!(kb.answer(&[some]), Answer::Satisfiable);
        assert_eq!(kb.answer(&[some, name, all]), Answer::Unsatisfiable(vec![some, all]));
    }
}

#[test]
fn a_cancelled_question_has_no_answer() {
    let cancel = Cancel::default();
    cancel.cancel();
    for kb in [Fixture::new(""), Fixture::without("", &[])] {
        assert_eq!(kb.engine.satisfiable(&kb.concepts(&["A"]), &cancel), Err(Cancelled.into()));
    }
}
