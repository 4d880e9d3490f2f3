//! The naive procedure itself: its two halves check each other.

use abox_tests::{Case, Problem, random_case};

use crate::logics::{SHIF, SHIQ, SHQD, SROIQD};

fn problem(axioms: &[&str]) -> Problem {
    let case = Case { axioms: axioms.iter().map(|&axiom| axiom.into()).collect(), ..Case::default() };
    Problem::new(&case.load().ontology, false)
}

#[test]
fn the_tableau_and_the_model_finder_agree() {
    for logic in [SHIF, SHIQ, SHQD, SROIQD] {
        let (mut refuted, mut large) = (0, 0);
        for seed in 0..150 {
            let case = random_case(logic, seed);
            let problem = Problem::new(&case.load().ontology, seed % 2 == 0);
            match (problem.by_tableau(), problem.has_small_model()) {
                (Some(false), true) => panic!("the tableau refutes what has a model:\n{case}"),
                (Some(false), false) => refuted += 1,
                (Some(true), false) => large += 1,
                _ => {}
            }
        }
        assert!((15..100).contains(&refuted), "{refuted} refuted in {logic:?}");
        assert!(large <= 2, "{large} models of the tableau have no small counterpart in {logic:?}");
    }
}

#[test]
fn pairwise_blocking_finds_an_infinite_model() {
    let endless = problem(&[
        "InverseFunctionalObjectProperty(:r)",
        "SubClassOf(owl:Thing ObjectSomeValuesFrom(:r owl:Thing))",
        "ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(:r) owl:Nothing) :a)",
    ]);
    assert_eq!((endless.by_tableau(), endless.has_small_model()), (Some(true), false));
}

#[test]
fn there_are_two_booleans() {
    for (count, expected) in [(2, true), (3, false)] {
        let problem = problem(&[&format!("ClassAssertion(DataMinCardinality({count} :d xsd:boolean) :a)")]);
        assert_eq!((problem.by_tableau(), problem.has_small_model()), (Some(expected), expected));
    }
}

#[test]
fn shrinking_keeps_only_what_fails() {
    let axioms = ["SubClassOf(:B :C)", "ClassAssertion(ObjectIntersectionOf(:A ObjectComplementOf(owl:Thing)) :a)"];
    let case = Case { axioms: axioms.map(Into::into).into(), ..Case::default() };
    let smallest = case.shrink(|case| Problem::new(&case.load().ontology, false).by_tableau() == Some(false));
    assert_eq!(smallest.axioms, ["ClassAssertion(owl:Nothing :a)"]);
}
