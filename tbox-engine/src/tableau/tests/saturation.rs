use abox_kb::{Cancel, Consequences, Engine};
use abox_vocabulary::Counter;

use super::Fixture;

fn consequences(kb: &Fixture, question: &[&str]) -> Consequences {
    kb.engine.consequences(&kb.concepts(question), &Cancel::default()).unwrap().unwrap()
}

#[test]
fn functional_roles_merge_siblings_and_predecessors() {
    let kb = Fixture::without(
        "FunctionalObjectProperty(:r) SubClassOf(ObjectSomeValuesFrom(:r ObjectIntersectionOf(:A :B)) :C)",
        &[],
    );
    for question in [&["r some A", "r some B"][..], &["inverse r some (r some C)"]] {
        let found = consequences(&kb, question);
        assert!(found.complete && found.concepts.contains(&kb.concept("C")));
    }
}

#[test]
fn what_is_unsettled_below_is_not_complete() {
    let kb = Fixture::without("", &[]);
    for filler in
        ["A or B", "{a}", "(s min 3) and (s max 3) and (s some B)", "(inverse r max 1) and (inverse r min 2 A)"]
    {
        assert!(!consequences(&kb, &[&format!("t some (r some ({filler}))")]).complete, "{filler}");
    }
    assert!(consequences(&kb, &["r some (not A or B)", "s min 5", "s max 5", "p value 1"]).complete);
}

#[test]
fn a_clash_has_a_minimal_core() {
    let kb = Fixture::without("SubClassOf(ObjectSomeValuesFrom(:r :A) :C)", &[]);
    kb.assert_core(
        &["not B", "r some D", "not C", "not E", "r only A", "s some A"],
        &["r some D", "not C", "r only A"],
    );
    assert_eq!(kb.count(Counter::Saturated), 1);
}

#[test]
fn the_search_borrows_the_saturated_successors() {
    let kb = Fixture::without("SubClassOf(:A ObjectSomeValuesFrom(:r :A)) FunctionalObjectProperty(:r)", &[]);
    assert!(kb.is_satisfiable(&["B or C", "{a}", "r some A"]));
    assert_eq!(kb.count(Counter::SatCacheHits), 1);
    assert!(!kb.is_satisfiable(&["B or C", "not A", "inverse r some A"]));
}

#[test]
fn a_rule_fires_whichever_premise_comes_last() {
    let kb = Fixture::without(
        "SubClassOf(ObjectIntersectionOf(:A :B :C) :D) SubClassOf(ObjectIntersectionOf(:A :B) :E)
         SubClassOf(ObjectIntersectionOf(:A :F) :E)",
        &[],
    );
    for last in ["A", "B", "C"] {
        let returned = format!("r some (inverse r only {last})");
        let mut question: Vec<&str> = ["A", "B", "C"].into_iter().filter(|&name| name != last).collect();
        assert!(!consequences(&kb, &question).concepts.contains(&kb.concept("D")));
        question.push(&returned);
        assert!(consequences(&kb, &question).concepts.contains(&kb.concept("D")), "{last}");
    }
}

#[test]
fn a_guess_gives_a_model_but_no_consequence() {
    let kb = Fixture::without(
        "SubClassOf(ObjectSomeValuesFrom(:r :A) :D) SubClassOf(ObjectSomeValuesFrom(:r :B) :E) DisjointClasses(:A :C)",
        &[],
    );
    assert!(kb.is_satisfiable(&["r some (A or B)"]));
    assert_eq!(kb.count(Counter::Saturated), 1);
    let found = consequences(&kb, &["r some (A or B)"]);
    assert!(!found.complete && !["D", "E"].iter().any(|name| found.concepts.contains(&kb.concept(name))));
    // One of the two makes the guess fail.
    assert!(kb.is_satisfiable(&["r some (A or B)", "not D"]) && kb.is_satisfiable(&["r some (A or B)", "not E"]));
    assert!(!kb.is_satisfiable(&["r some (A or B)", "not D", "not E"]));
}
