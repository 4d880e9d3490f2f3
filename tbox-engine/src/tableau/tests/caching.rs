use abox_kb::Optimisation::{EngineBackjumping, PreciseCaching, Saturation};
use abox_vocabulary::Counter::{EngineAlternatives, EngineBackjumps, SatCacheHits, UnsatCacheHits};

use super::Fixture;

#[test]
fn the_cache_holds_the_subset_of_steigmillers_figure_2() {
    let kb = Fixture::new("");
    let (some, all) = ("r some (A and r some (inverse r only B))", "r only (not B)");
    kb.assert_core(&[some, all, "C or D"], &[some, all]);
    assert_eq!(kb.count(UnsatCacheHits), 0);
    let subset = ["not B", "r some (inverse r only B)"];
    kb.assert_core(&["E", subset[0], subset[1], "s some F"], &subset);
    assert_eq!(kb.count(UnsatCacheHits), 1);
}

#[test]
fn precise_caching_prunes_steigmillers_figure_3() {
    let question = [
        "r some (s some (A and B))",
        "(E and r only C) or (F and r only C)",
        "(G and r only (s only (not A))) or (H and r only (s only (not A)))",
    ];
    let (precise, whole) = (Fixture::new(""), Fixture::without("", &[Saturation, PreciseCaching]));
    precise.assert_core(&question, &[question[0], question[2]]);
    assert!(!whole.is_satisfiable(&question));
    assert!(precise.count(UnsatCacheHits) > 0 && whole.count(UnsatCacheHits) > 0);
    assert!(precise.count(EngineAlternatives) < whole.count(EngineAlternatives));
}

#[test]
fn backjumping_skips_unrelated_choices() {
    let choices: Vec<String> = (1..9).map(|n| format!("(s max {n} A) or (t max {n} B)")).collect();
    let question: Vec<&str> =
        choices.iter().map(String::as_str).chain(["r some (A and B)", "r only (not A)"]).collect();
    let (jumping, plain) = (Fixture::new(""), Fixture::without("", &[Saturation, EngineBackjumping]));
    assert!(!jumping.is_satisfiable(&question) && !plain.is_satisfiable(&question));
    assert_eq!(jumping.count(EngineAlternatives), 8);
    assert!(plain.count(EngineAlternatives) > 8);
    jumping.is_satisfiable(&["(r only (not B)) or C", "D or E", "r some (A and B)"]);
    assert!(jumping.count(EngineBackjumps) > 0);
}

#[test]
fn a_cached_model_is_used_only_where_nothing_comes_back() {
    let kb = Fixture::new(
        "SubClassOf(:A ObjectSomeValuesFrom(:s ObjectAllValuesFrom(ObjectInverseOf(:s) ObjectAllValuesFrom(ObjectInverseOf(:r) :B))))",
    );
    assert!(kb.is_satisfiable(&["t some A"]));
    assert!(kb.is_satisfiable(&["u some A"]) && kb.is_satisfiable(&["r some A", "B"]));
    assert_eq!(kb.count(SatCacheHits), 2);
    assert!(!kb.is_satisfiable(&["r some A", "not B"]));
}

#[test]
fn a_cached_model_may_not_count_its_parent() {
    let kb = Fixture::new(
        "SubClassOf(:A ObjectIntersectionOf(ObjectMaxCardinality(1 ObjectInverseOf(:r)) ObjectSomeValuesFrom(ObjectInverseOf(:r) :B)))",
    );
    assert!(kb.is_satisfiable(&["s some A"]));
    assert!(!kb.is_satisfiable(&["r some A", "not B"]));
}

#[test]
fn a_label_that_rests_on_an_open_ancestor_is_not_cached() {
    let rules = ["ObjectSomeValuesFrom(:r :B)", "ObjectSomeValuesFrom(:s :C)"];
    for order in [[0, 1], [1, 0]] {
        let kb = Fixture::new(&format!(
            "SubClassOf(:A {}) SubClassOf(:A {}) SubClassOf(:B ObjectSomeValuesFrom(:r :A))
             SubClassOf(:C ObjectSomeValuesFrom(:t owl:Thing)) SubClassOf(:C ObjectAllValuesFrom(:t owl:Nothing))
             SubClassOf(:D ObjectSomeValuesFrom(:t :C))",
            rules[order[0]],
            rules[order[1]].replace(":C", ":D")
        ));
        assert!(!kb.is_satisfiable(&["u some A"]));
        assert!(!kb.is_satisfiable(&["u some B"]));
    }
}

#[test]
fn nothing_is_cached_across_a_nominal() {
    let kb = Fixture::new("SubClassOf(:A ObjectSomeValuesFrom(:r ObjectIntersectionOf(:B ObjectOneOf(:a))))");
    assert!(kb.is_satisfiable(&["s some (s some A)"]));
    assert!(!kb.is_satisfiable(&["s some (s some A)", "a: not B"]));
    assert!(kb.is_satisfiable(&["s some (s some A)"]));
}

#[test]
fn a_node_is_blocked_early_only_where_nothing_comes_back() {
    let kb = Fixture::new(
        "SubClassOf(:A ObjectIntersectionOf(ObjectHasValue(:u :a) ObjectUnionOf(:C :D) ObjectSomeValuesFrom(:s :E)))
         SubClassOf(:E ObjectAllValuesFrom(ObjectInverseOf(:s) ObjectAllValuesFrom(ObjectInverseOf(:r) :B)))",
    );
    assert!(kb.is_satisfiable(&["t some A", "s some A"]));
    assert_eq!(kb.count(EngineAlternatives), 1);
    assert!(!kb.is_satisfiable(&["t some A", "r some A", "s some A", "not B"]));
}
