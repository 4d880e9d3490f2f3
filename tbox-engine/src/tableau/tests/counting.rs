use abox_kb::Counter::EngineAlternatives;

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
