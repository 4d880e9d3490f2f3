//! Questions on which the depth-first search alone is lost.

use abox_kb::Answer;
use abox_vocabulary::Counter;

use super::Fixture;

#[test]
fn a_clash_at_the_individuals_is_not_found_anew_in_every_subtree() {
    let kb = Fixture::new(
        "SubClassOf(ObjectAllValuesFrom(ObjectInverseOf(:s) ObjectMaxCardinality(3 :r :B))
            ObjectIntersectionOf(ObjectHasValue(ObjectInverseOf(:t) :b) ObjectMaxCardinality(1 :s :A)))
         SubClassOf(:A ObjectOneOf(:a :c))
         EquivalentClasses(:B ObjectSomeValuesFrom(:s ObjectAllValuesFrom(ObjectInverseOf(:r) :C)))
         DisjointUnion(:A ObjectAllValuesFrom(:s :A) ObjectAllValuesFrom(:r ObjectOneOf(:b :c)))
         SubObjectPropertyOf(:r ObjectInverseOf(:t))
         SubClassOf(ObjectMaxCardinality(1 :r :A) ObjectIntersectionOf(ObjectExactCardinality(1 :r :B) ObjectMaxCardinality(1 :r)))",
    );
    let question = kb.concepts(&["b: B", "b: r min 2 A", "a: not A", "c: not A"]);
    assert_ne!(kb.answer(&question), Answer::Satisfiable);
    assert!(kb.is_satisfiable(&["b: B", "a: A", "c: A"]));
    assert!(kb.count(Counter::EngineAlternatives) < 100_000);
}

#[test]
fn counting_over_a_symmetric_role_ends() {
    let kb = Fixture::new(
        "EquivalentClasses(:B ObjectMaxCardinality(1 :s ObjectSomeValuesFrom(ObjectInverseOf(:s) ObjectComplementOf(:C))))
         EquivalentClasses(:C ObjectOneOf(:a :b))
         SubObjectPropertyOf(ObjectInverseOf(:s) :r) SubObjectPropertyOf(:r :s)
         ObjectPropertyDomain(:r
            ObjectUnionOf(ObjectSomeValuesFrom(ObjectInverseOf(:s) :D) ObjectAllValuesFrom(ObjectInverseOf(:s) :B)))
         DisjointUnion(:A ObjectIntersectionOf(ObjectMaxCardinality(2 ObjectInverseOf(:s) :D) ObjectAllValuesFrom(:r :B))
            ObjectExactCardinality(1 :s ObjectMinCardinality(2 :r ObjectComplementOf(:A))))",
    );
    let question = ["C", "r only C", "B", "not D", "not A", "r some D", "r max 1 (not A)", "r only (r max 1 (not A))"];
    assert!(kb.is_satisfiable(&question));
    assert!(kb.count(Counter::EngineAlternatives) < 100_000);
}

#[test]
fn a_long_first_turn_is_kept_while_it_answers() {
    let choices: String = (0..3000).map(|n| format!("SubClassOf(:A ObjectUnionOf(:X{n} :Y{n}))")).collect();
    let kb = Fixture::new(&format!("{choices} SubClassOf(:A ObjectSomeValuesFrom(:r :B))"));
    assert!(kb.is_satisfiable(&["A"]));
    let restarts = kb.count(Counter::EngineRestarts);
    assert!(restarts > 0 && kb.is_satisfiable(&["A", "C"]));
    assert_eq!(kb.count(Counter::EngineRestarts), restarts);
}
