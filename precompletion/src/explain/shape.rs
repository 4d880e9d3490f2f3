//! What is left of some assertions without the names of their individuals and their literals.

use std::hash::{DefaultHasher, Hash, Hasher};

use abox_kb::{Axiom, Id, Individual};
use abox_vocabulary::Slot;
use hashbrown::HashMap;

use super::catalogue::{Catalogue, Item};

/// How many edges away an individual's surroundings still tell it from another.
const DEPTH: usize = 32;

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The digest of an assertion with blanks, and the individuals that fill them.
fn blank(mut axiom: Axiom) -> (u64, Vec<Individual>) {
    let mut members = Vec::new();
    axiom.visit(&mut |slot| {
        if let Slot::Individual(individual) = slot {
            members.push(std::mem::replace(individual, Individual::from_index(0)));
        }
    });
    let form = match axiom {
        Axiom::DataPropertyAssertion(property, ..) => digest((true, property)),
        Axiom::NegativeDataPropertyAssertion(property, ..) => digest((false, property)),
        Axiom::SameIndividual(_) => return (SAME, members),
        Axiom::DifferentIndividuals(_) => return (DIFFERENT, members),
        _ => digest(axiom),
    };
    (form, members)
}

/// The forms of the assertions whose individuals have no order.
const SAME: u64 = 0;
const DIFFERENT: u64 = 1;

/// A digest that no renaming and no reordering changes, by colour refinement.
pub fn shape(catalogue: &Catalogue, assertions: &[Item]) -> u64 {
    let forms: Vec<_> = assertions.iter().map(|&item| blank(catalogue.axiom(item))).collect();
    let (mut colours, mut whole) = (HashMap::<Individual, u64>::new(), 0);
    for _ in 0..=assertions.len().min(DEPTH) {
        let mut next = HashMap::<Individual, u64>::new();
        whole = 0;
        for &(form, ref members) in &forms {
            let places =
                || members.iter().enumerate().map(|(place, member)| (if form > DIFFERENT { place } else { 0 }, member));
            let filled =
                places().map(|(place, member)| digest((place, colours.get(member)))).fold(form, u64::wrapping_add);
            for (place, &member) in places() {
                let colour = next.entry(member).or_default();
                *colour = colour.wrapping_add(digest((filled, place)));
            }
            whole = digest(filled).wrapping_add(whole);
        }
        colours = next;
    }
    whole
}
