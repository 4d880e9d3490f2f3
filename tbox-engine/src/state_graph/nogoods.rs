//! The cores of unsatisfiable states and prestates. Each watches two of its concepts, and refutes the last one left.

use abox_kb::Concept;

use super::table::Table;
use super::trail::{Clash, Trail};

/// When there are this many cores of prestates, the longer half is forgotten.
const PRESTATE_LIMIT: usize = 1 << 14;
/// The memory that a core takes beside its concepts, in concepts.
const OVERHEAD: usize = 14;

/// What a core refutes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refuted {
    /// The search ends only because it never returns to such a state, so the core has to stay.
    State,
    Prestate,
}

#[derive(Debug)]
struct Nogood {
    /// The first two are watched.
    concepts: Box<[Concept]>,
    refuted: Refuted,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    nogood: u32,
    /// Another of its concepts. While that is false, the core is of no concern.
    other: Concept,
}

#[derive(Debug, Default)]
pub struct Nogoods {
    all: Vec<Nogood>,
    watches: Table<Vec<Watch>>,
    /// The cores that are a single concept.
    empty: Table<bool>,
    prestates: usize,
    size: usize,
}

impl Nogoods {
    /// The first two concepts must be those that cease to hold first.
    pub fn insert(&mut self, concepts: Vec<Concept>, refuted: Refuted) {
        if self.prestates >= PRESTATE_LIMIT {
            self.forget();
        }
        self.watch(Nogood { concepts: concepts.into(), refuted });
    }

    fn watch(&mut self, nogood: Nogood) {
        match *nogood.concepts {
            [] => {}
            [only] => *self.empty.at(only) = true,
            [first, second, ..] => {
                let place = self.all.len() as u32;
                self.watches.at(first).push(Watch { nogood: place, other: second });
                self.watches.at(second).push(Watch { nogood: place, other: first });
                self.prestates += usize::from(nogood.refuted == Refuted::Prestate);
                self.size += nogood.concepts.len() + OVERHEAD;
                self.all.push(nogood);
            }
        }
    }

    /// Forgets the longer half of the cores of prestates.
    pub fn forget(&mut self) {
        let mut all = std::mem::take(&mut self.all);
        all.iter().flat_map(|nogood| &nogood.concepts[..2]).for_each(|&concept| self.watches.at(concept).clear());
        all.sort_by_key(|nogood| (nogood.refuted == Refuted::Prestate, nogood.concepts.len()));
        all.truncate(all.len() - self.prestates.div_ceil(2));
        (self.prestates, self.size) = (0, 0);
        all.into_iter().for_each(|nogood| self.watch(nogood));
    }

    /// Whether the concept is known to be unsatisfiable by itself.
    pub fn refutes(&self, concept: Concept) -> bool {
        *self.empty.get(concept)
    }

    /// Draws the consequences of a concept that has come to hold.
    pub fn notice(&mut self, held: Concept, trail: &mut Trail) -> Result<(), Clash> {
        if self.refutes(held) {
            return Err(vec![held]);
        }
        let mut next = 0;
        while let Some(&Watch { nogood, other }) = self.watches.get(held).get(next) {
            next += 1;
            if trail.holds(!other) {
                continue;
            }
            let concepts = &mut self.all[nogood as usize].concepts;
            if concepts[0] == held {
                concepts.swap(0, 1);
            }
            if let Some(free) = (2..concepts.len()).find(|&place| !trail.holds(concepts[place])) {
                concepts.swap(1, free);
                next -= 1;
                self.watches.at(held).swap_remove(next);
                self.watches.at(concepts[1]).push(Watch { nogood, other: concepts[0] });
            } else {
                trail.infer(!concepts[0], concepts[1..].iter().copied())?;
            }
        }
        Ok(())
    }

    /// The memory in use, in concepts.
    pub fn size(&self) -> usize {
        self.size
    }
}
