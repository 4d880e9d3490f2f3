//! Unknown datatypes and literals, against every reading over a few values.

use super::{one_of, range, value};
use crate::{Bound, DataRoles, Outcome, Restriction, Value, ValueSet, solve};
use abox_vocabulary::{Cancel, DataProperty, Id};

/// A datatype, and two of its literals.
struct Reading(ValueSet, [Value; 2]);

/// Properties have no values but the first three.
const VALUES: [&str; 4] = ["1", "2", "3", "4"];

fn readings() -> impl Iterator<Item = Reading> {
    (0..16).flat_map(|bits| {
        let members: Vec<_> = (0..4).filter(|place| bits >> place & 1 == 1).map(|place| VALUES[place]).collect();
        let pairs = members.iter().flat_map(|a| members.iter().map(move |b| [value(a), value(b)]));
        pairs.map(|literals| Reading(one_of(&members), literals)).collect::<Vec<_>>()
    })
}

fn draw_value(random: &mut fastrand::Rng, reading: &Reading) -> Value {
    let place = random.usize(..5);
    reading.1.get(place).cloned().unwrap_or_else(|| value(VALUES[place - 2]))
}

fn draw_set(random: &mut fastrand::Rng, reading: &Reading, depth: u8) -> ValueSet {
    match random.u8(..if depth == 0 { 3 } else { 6 }) {
        0 => reading.0.clone(),
        1 => ValueSet::singleton(draw_value(random, reading)),
        2 => ValueSet::all(),
        3 => draw_set(random, reading, depth - 1).complement(),
        4 => draw_set(random, reading, depth - 1).union(&draw_set(random, reading, depth - 1)),
        _ => draw_set(random, reading, depth - 1).intersection(&draw_set(random, reading, depth - 1)),
    }
}

/// Solves the problem that the seed stands for, or only the part of it that `core` lists.
fn run(seed: u64, reading: &Reading, core: Option<&Outcome>) -> Outcome {
    let random = &mut fastrand::Rng::with_seed(seed);
    let [p, q, wide] = [2, 3, 4].map(DataProperty::from_index);
    let disjoint = if seed.is_multiple_of(3) { vec![vec![p, q]] } else { Vec::new() };
    let roles = DataRoles::new(5, &[(p, wide), (q, wide)], &disjoint);
    let mut drawn = vec![(Bound::AtMost(0), wide, one_of(&VALUES[..3]).complement())];
    for _ in 0..random.usize(1..5) {
        let bound = if random.bool() { Bound::AtLeast(random.u32(1..3)) } else { Bound::AtMost(random.u32(..2)) };
        drawn.push((bound, [p, q, wide][random.usize(..3)], draw_set(random, reading, 2)));
    }
    let mut values: Vec<_> =
        (0..random.usize(..4)).map(|_| ([p, q][random.usize(..2)], draw_value(random, reading))).collect();
    let mut all: Vec<_> =
        drawn.iter().map(|&(bound, property, ref set)| Restriction { bound, property, set }).collect();
    if let Some(Outcome::Unsatisfiable { restrictions, values: asserted }) = core {
        all = restrictions.iter().map(|&place| all[place]).collect();
        values = asserted.iter().map(|&place| values[place].clone()).collect();
    }
    solve(&roles, &all, &values, &Cancel::default()).unwrap()
}

#[test]
fn the_solver_fails_just_if_every_reading_does() {
    let open = Reading(range("ex:t", &[]), [value("a^^ex:t"), value("b^^ex:t")]);
    let readings: Vec<_> = readings().collect();
    for seed in 0..3000 {
        let outcome = run(seed, &open, None);
        let is_met = readings.iter().any(|it| matches!(run(seed, it, Some(&outcome)), Outcome::Satisfiable(_)));
        assert_eq!(matches!(outcome, Outcome::Satisfiable(_)), is_met, "seed {seed}");
    }
}

#[test]
fn a_long_enumeration_is_flat() {
    let literals = (0..50_000).map(|number| ValueSet::singleton(value(&format!("{number}^^ex:t"))));
    let set = ValueSet::union_of(literals.collect());
    assert!(set.contains(&value("7^^ex:t")) && set.minus(&range("ex:t", &[])).is_empty());
    assert!(!set.contains(&value("7")) && set.may_contain(&value("7")));
}
