//! The assertions around some individuals, in ever wider circles.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use abox_kb::Individual;
use hashbrown::HashSet;

use super::catalogue::{Catalogue, Item};

/// Lists the assertions that are connected to the centres, some more than once. The `n`th assertion of an individual is about
/// `log n` further away than the individual, so a hub does not crowd out what lies behind its lesser neighbours.
pub struct Circles<'a> {
    catalogue: &'a Catalogue,
    /// The distance of an individual's next assertion, the individual, and that assertion's place in its row.
    next: BinaryHeap<Reverse<(u32, Individual, usize)>>,
    reached: HashSet<Individual>,
}

impl<'a> Circles<'a> {
    pub fn new(catalogue: &'a Catalogue) -> Self {
        Self { catalogue, next: BinaryHeap::new(), reached: HashSet::new() }
    }

    pub fn reach(&mut self, individual: Individual, distance: u32) {
        if self.reached.insert(individual) {
            self.next.push(Reverse((distance, individual, 0)));
        }
    }
}

impl Iterator for Circles<'_> {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        loop {
            let Reverse((distance, individual, place)) = self.next.pop()?;
            if let Some(&item) = self.catalogue.about(individual).get(place) {
                self.next.push(Reverse((distance + u32::from((place + 1).is_power_of_two()), individual, place + 1)));
                self.catalogue.individuals(item).into_iter().for_each(|other| self.reach(other, distance + 1));
                return Some(item);
            }
        }
    }
}
