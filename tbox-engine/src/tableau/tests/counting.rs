use abox_vocabulary::Counter::EngineAlternatives;

use super::Fixture;

#[test]
fn large_bounds_are_added_up() {
    let kb = Fixture::new("SubObjectPropertyOf(:s :r) SubObjectPropertyOf(:t :r) DisjointClasses(:A :B)");
    let (first, second) = ("s min 200000 A", "t min 300000 B");
    assert!(kb.is_satisfiable(&[first, second, "r max 500000"]));
    kb.assert_core(&[first, "s min 7 C", second, "r max 499999"], &[first, second, "r max 499999"]);
    assert!(kb.is_satisfiable(&[first, "t min 300000 C", "r max 300000"]));
    assert!(kb.count(EngineAlternatives) < 50);
}

#[test]
fn qualifiers_partition_the_successors() {
    let kb = Fixture::new("");
    assert!(kb.is_satisfiable(&["r min 1000", "r max 500 A", "r max 500 (not A)"]));
    assert!(!kb.is_satisfiable(&["r min 1001", "r max 500 A", "r max 500 (not A)"]));
    assert!(!kb.is_satisfiable(&["r min 601 (A or B or C)", "r max 200 A", "r max 200 B", "r max 200 C"]));
}

#[test]
fn a_fractional_solution_is_not_enough() {
    let kb = Fixture::new("");
    let two_of_three = "r only ((A and B and not C) or (A and C and not B) or (B and C and not A))";
    let ask = |n| {
        let [a, b, c] = ["A", "B", "C"].map(|name| format!("r exactly {n} {name}"));
        kb.is_satisfiable(&[two_of_three, &a, &b, &c])
    };
    assert!(ask(100) && !ask(101));
}

#[test]
fn the_parent_is_counted() {
    let kb = Fixture::new("");
    let child = "r some ((inverse r max 300) and (inverse r min 300 A))";
    assert!(kb.is_satisfiable(&[child]));
    assert!(!kb.is_satisfiable(&[child, "not A"]));
}

#[test]
fn a_proxy_cannot_stand_for_many_nominals() {
    let kb = Fixture::new("");
    assert!(kb.is_satisfiable(&["r min 3 {a, b, c}"]));
    assert!(!kb.is_satisfiable(&["r min 4 {a, b, c}"]));
    assert!(!kb.is_satisfiable(&["r min 3 {a, b, c}", "a: {b}"]));
}

#[test]
fn more_restrictions_than_the_arithmetic_takes_are_spelled_out() {
    let kb = Fixture::new("");
    let limits: Vec<String> = (3..80).map(|n| format!("r max {n}")).collect();
    let question: Vec<&str> = limits.iter().map(String::as_str).chain(["r min 2 A", "r min 2 B"]).collect();
    assert!(kb.is_satisfiable(&question));
    assert!(!kb.is_satisfiable(&[&question[..], &["r only (not A or not B)"]].concat()));
}

/// The individual `a` has 12 neighbours with 15 each, and those are just its `total` other neighbours.
fn product(total: u32) -> Fixture {
    Fixture::without(
        &format!(
            "InverseFunctionalObjectProperty(:r) InverseFunctionalObjectProperty(:s) InverseFunctionalObjectProperty(:t)
             SubClassOf(ObjectOneOf(:a) ObjectIntersectionOf(ObjectExactCardinality(12 :r) ObjectExactCardinality({total} :t)))
             ObjectPropertyRange(:r :A) ObjectPropertyRange(:s :B) ObjectPropertyRange(:t :B)
             SubClassOf(:A ObjectIntersectionOf(ObjectHasValue(ObjectInverseOf(:r) :a) ObjectExactCardinality(15 :s)))
             SubClassOf(:B ObjectIntersectionOf(ObjectHasValue(ObjectInverseOf(:t) :a) ObjectSomeValuesFrom(ObjectInverseOf(:s) :A)))"
        ),
        &[],
    )
}

#[test]
fn counts_multiply_around_a_nominal() {
    assert_eq!([179, 180, 181].map(|total| product(total).is_satisfiable(&["{a}"])), [false, true, false]);
}

#[test]
fn a_census_blames_what_is_assumed_of_the_nominal() {
    let kb = Fixture::without(
        "SubClassOf(:A ObjectSomeValuesFrom(:s :B)) SubClassOf(:B ObjectMaxCardinality(9 ObjectInverseOf(:s)))
         SubClassOf(:B ObjectHasValue(:t :a))",
        &[],
    );
    kb.assert_core(&["C", "r min 73 A", "a: inverse t max 8"], &["r min 73 A", "a: inverse t max 8"]);
    assert!(kb.is_satisfiable(&["r min 72 A", "a: inverse t max 8"]));
}

#[test]
fn an_enumeration_has_no_more_instances_than_members() {
    let members: String = (0..40).map(|n| format!(":o{n} ")).collect();
    let kb = Fixture::without(&format!("SubClassOf(:A ObjectOneOf({members}))"), &[]);
    assert!(kb.is_satisfiable(&["r min 40 A"]) && !kb.is_satisfiable(&["r min 41 A"]));
}

#[test]
fn exact_cardinalities_that_do_not_compete_cause_no_clash() {
    let kb = Fixture::new("");
    let exact = ["A", "B", "C", "D", "E", "F", "G", "H"].map(|name| format!("r exactly 1 {name}"));
    let question: Vec<&str> = exact.iter().map(String::as_str).chain(["r min 2"]).collect();
    assert!(kb.is_satisfiable(&question));
    assert!(kb.count(EngineAlternatives) <= 9);
}
