use super::*;
use crate::Bound::{self, AtLeast, AtMost};
use crate::{DataRoles, Outcome, Restriction, solve};
use abox_vocabulary::{Cancel, DataProperty, Id};

fn property(index: usize) -> DataProperty {
    DataProperty::from_index(index + 2)
}

fn roles(count: usize, sub: &[(usize, usize)], disjoint: &[(usize, usize)]) -> DataRoles {
    let sub: Vec<_> = sub.iter().map(|&(p, q)| (property(p), property(q))).collect();
    let disjoint: Vec<_> = disjoint.iter().map(|&(p, q)| vec![property(p), property(q)]).collect();
    DataRoles::new(count + 2, &sub, &disjoint)
}

fn run(roles: &DataRoles, restrictions: &[(Bound, usize, &ValueSet)], values: &[(usize, Value)]) -> Outcome {
    let restrictions: Vec<_> =
        restrictions.iter().map(|&(bound, p, set)| Restriction { bound, property: property(p), set }).collect();
    let values: Vec<_> = values.iter().map(|(p, value)| (property(*p), value.clone())).collect();
    solve(roles, &restrictions, &values, &Cancel::default()).unwrap()
}

fn core(restrictions: &[usize], values: &[usize]) -> Outcome {
    Outcome::Unsatisfiable { restrictions: restrictions.to_vec(), values: values.to_vec() }
}

#[test]
fn large_bounds_are_met_by_arithmetic() {
    let roles = roles(3, &[(0, 2), (1, 2)], &[]);
    let (all, low, high) = (ValueSet::all(), closed("int", "1", "1000000"), closed("int", "600001", "2000000"));
    let with =
        |most| run(&roles, &[(AtLeast(900_000), 0, &low), (AtLeast(900_000), 1, &high), (AtMost(most), 2, &all)], &[]);
    assert_eq!(with(1_399_999), core(&[0, 1, 2], &[]));
    assert!(matches!(with(1_400_000), Outcome::Satisfiable(listed) if listed.len() == 128));
    assert_eq!(run(&roles, &[(AtLeast(1000), 0, &all), (AtMost(500), 0, &all)], &[]), core(&[0, 1], &[]));
}

#[test]
fn forced_values_are_listed_and_fresh_ones_are_not() {
    let roles = roles(4, &[(0, 2), (3, 2)], &[(0, 1)]);
    let (all, booleans, int) = (ValueSet::all(), range("boolean", &[]), range("int", &[]));
    let listed = |text| Outcome::Satisfiable(vec![(property(0), value(text))]);
    assert_eq!(run(&roles, &[(AtLeast(1), 0, &int)], &[]), Outcome::Satisfiable(Vec::new()));
    assert_eq!(run(&roles, &[(AtLeast(3), 0, &booleans)], &[]), core(&[0], &[]));
    assert_eq!(run(&roles, &[(AtLeast(1), 0, &booleans)], &[(1, value("0^^boolean"))]), listed("1^^boolean"));
    assert_eq!(run(&roles, &[(AtLeast(1), 0, &int), (AtMost(1), 2, &all)], &[(3, value("7"))]), listed("7"));
}

#[test]
fn a_fractional_solution_is_not_enough() {
    // An odd cycle of disjoint properties, two values each, needs five values; with one value each it needs three.
    let roles = roles(5, &[], &[(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]);
    for (each, values, satisfiable) in [(1, "2", false), (1, "3", true), (2, "5", true), (1001, "2502", false)] {
        let set = closed("int", "1", values);
        let restrictions: Vec<_> = (0..5).map(|p| (AtLeast(each), p, &set)).collect();
        assert_eq!(matches!(run(&roles, &restrictions, &[]), Outcome::Satisfiable(_)), satisfiable);
    }
}

const PROPERTIES: usize = 4;
const UNIVERSE: usize = 3;

/// A problem over a small universe. Sets of values are bit masks.
#[derive(Clone, Debug)]
struct Small {
    sub: Vec<(usize, usize)>,
    disjoint: Vec<(usize, usize)>,
    restrictions: Vec<(Bound, usize, u32)>,
    values: Vec<(usize, usize)>,
}

impl Small {
    fn holds(&self, has: [u32; PROPERTIES]) -> bool {
        self.sub.iter().all(|&(p, q)| has[p] & !has[q] == 0)
            && self.disjoint.iter().all(|&(p, q)| has[p] & has[q] == 0)
            && self.values.iter().all(|&(p, value)| has[p] >> value & 1 == 1)
            && self.restrictions.iter().all(|&(bound, p, set)| match bound {
                AtLeast(least) => (has[p] & set).count_ones() >= least,
                AtMost(most) => (has[p] & set).count_ones() <= most,
            })
    }

    fn is_satisfiable(&self) -> bool {
        let extension = |bits: u32| std::array::from_fn(|p| bits >> (p * UNIVERSE) & ((1 << UNIVERSE) - 1));
        (0..1 << (PROPERTIES * UNIVERSE)).any(|bits| self.holds(extension(bits)))
    }

    fn random(random: &mut fastrand::Rng) -> Self {
        let mut pairs = |most: usize, second: usize| -> Vec<_> {
            (0..random.usize(..=most)).map(|_| (random.usize(..PROPERTIES), random.usize(..second))).collect()
        };
        let (sub, mut disjoint, values) = (pairs(4, PROPERTIES), pairs(2, PROPERTIES), pairs(2, UNIVERSE));
        disjoint.retain(|(p, q)| p != q);
        let restriction = |_| {
            let bounds = [AtLeast(1), AtLeast(1), AtLeast(1), AtLeast(2), AtMost(0), AtMost(1), AtMost(1), AtMost(2)];
            let set = random.u32(..1 << UNIVERSE) | random.u32(..1 << UNIVERSE);
            (bounds[random.usize(..bounds.len())], random.usize(..PROPERTIES), set)
        };
        Self { restrictions: (0..6).map(restriction).collect(), sub, disjoint, values }
    }
}

#[test]
fn the_solver_agrees_with_brute_force() {
    let texts = ["1", "2", "a"];
    let universe = texts.map(value);
    let subset = |mask: u32| (0..UNIVERSE).filter(|i| mask >> i & 1 == 1).map(|i| texts[i]).collect::<Vec<_>>();
    let sets: Vec<_> = (0..1 << UNIVERSE).map(|mask| one_of(&subset(mask))).collect();
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..20_000 {
        let small = Small::random(&mut random);
        let roles = roles(PROPERTIES, &small.sub, &small.disjoint);
        let restrictions: Vec<_> = small.restrictions.iter().map(|&(b, p, set)| (b, p, &sets[set as usize])).collect();
        let values: Vec<_> = small.values.iter().map(|&(p, i)| (p, universe[i].clone())).collect();
        match run(&roles, &restrictions, &values) {
            Outcome::Satisfiable(mut all) => {
                all.extend(values.into_iter().map(|(p, value)| (property(p), value)));
                let bit = |value| 1 << universe.iter().position(|other| other == value).unwrap();
                let has = std::array::from_fn(|q| {
                    all.iter().filter(|(p, _)| roles.is_sub(*p, property(q))).fold(0, |mask, (_, v)| mask | bit(v))
                });
                assert!(small.holds(has), "{small:?}");
            }
            Outcome::Unsatisfiable { restrictions, values } => {
                let restrictions = restrictions.iter().map(|i| small.restrictions[*i]).collect();
                let values = values.iter().map(|i| small.values[*i]).collect();
                assert!(!Small { restrictions, values, ..small.clone() }.is_satisfiable(), "{small:?}");
            }
        }
    }
}
