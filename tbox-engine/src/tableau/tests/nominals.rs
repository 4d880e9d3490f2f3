use abox_kb::{Cancel, Engine, Witnessed};

use super::Fixture;

#[test]
fn the_core_names_what_is_assumed_of_a_nominal() {
    let kb = Fixture::new("");
    kb.assert_core(&["b: A", "r value a", "a: A", "a: B", "r only (not A)"], &["r value a", "a: A", "r only (not A)"]);
}

#[test]
fn a_nominal_bounds_an_endless_chain() {
    let kb = Fixture::new(
        "SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:r :A) ObjectHasValue(:s :a))) InverseFunctionalObjectProperty(:r)",
    );
    assert!(kb.is_satisfiable(&["A", "inverse r only (not A)"]));
    assert!(kb.is_satisfiable(&["A", "a: inverse s max 4"]));
    assert!(!kb.is_satisfiable(&["A", "inverse r only (not A)", "a: inverse s max 4"]));
}

#[test]
fn merging_into_a_nominal_ends() {
    let kb = Fixture::new(
        "SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:r :A) ObjectHasValue(:s :a)))
         SubClassOf(:A ObjectAllValuesFrom(ObjectInverseOf(:r) ObjectAllValuesFrom(ObjectInverseOf(:r) ObjectOneOf(:b))))",
    );
    assert!(kb.is_satisfiable(&["A", "a: inverse s max 5"]));
}

#[test]
fn the_witness_starts_at_the_root_and_has_each_edge_at_both_ends() {
    let kb = Fixture::new("SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:r :A) ObjectHasValue(:s :a)))");
    let question = kb.concepts(&["{b}", "t some A", "c: B"]);
    let Ok(Witnessed::Satisfiable(Some(graph))) = kb.engine.witness(&question, &Cancel::default()) else { panic!() };
    assert!(question.iter().all(|concept| graph[0].label.contains(concept)));
    assert_eq!(graph.iter().filter(|element| element.label.contains(&kb.concept("{a}"))).count(), 1);
    assert_eq!(graph.iter().filter(|element| element.blocker.is_some()).count(), 1);
    for (place, element) in graph.iter().enumerate() {
        assert!(element.edges.iter().all(|&(role, to)| graph[to].edges.contains(&(role.inverse(), place))));
    }
}

#[test]
fn a_nominal_is_none_of_those_that_a_large_merged_label_denies() {
    let members: String = (0..100).map(|n| format!(":o{n} ")).collect();
    let kb = Fixture::new(&format!(
        "SubClassOf(:A ObjectComplementOf(ObjectOneOf({members}))) SubClassOf(:B ObjectOneOf(:o1 :o2))
         SubClassOf(:C ObjectOneOf(:o1 :c)) SubClassOf(:D ObjectUnionOf(ObjectOneOf(:a) ObjectOneOf(:b)))"
    ));
    let successor = "r some (A and D)";
    assert!(kb.is_satisfiable(&[successor, "a: C", "b: B"]));
    assert!(!kb.is_satisfiable(&[successor, "a: B", "b: B"]));
    assert!(!kb.is_satisfiable(&[successor, "a: C", "b: C", "c: B"]));
}
