//! What a consistency check notes when it runs for the sake of an explanation.

use std::sync::{Mutex, MutexGuard};

use abox_kb::Individual;

use crate::fact::{Fact, Literal};
use crate::label::Label;
use crate::lock;

/// A step of the deterministic phase, counted from 1.
pub type Time = u32;

/// The individuals in a clause or a refutation. The first is the one at which it was found.
pub type Site = Vec<Individual>;

/// The individuals that a fact is about. They are the same one for a membership.
pub fn ends(fact: Fact) -> [Individual; 2] {
    match fact {
        Fact::Member(individual, _) => [individual; 2],
        Fact::Edge(first, _, second) | Fact::Same(first, second) | Fact::Takes(first, _, second) => [first, second],
    }
}

pub fn site(first: Individual, facts: impl Iterator<Item = Fact>) -> Site {
    let mut site: Site = facts.flat_map(ends).filter(|&other| other != first).collect();
    site.sort_unstable();
    site.dedup();
    site.insert(0, first);
    site
}

/// A check that keeps a record goes on past a clash. The individual there keeps the label that it had.
#[derive(Debug, Default)]
pub struct Record {
    pub now: Time,
    /// Each label that an individual has had, and since when.
    pub history: Vec<(Individual, (Time, Label))>,
    /// The facts that a survey found to be forced.
    pub forced: Vec<(Fact, Time, Site)>,
    pub clashes: Vec<Site>,
    /// It took the search to find them.
    pub is_searched: bool,
    /// The search stops at this many clashes.
    pub wanted: usize,
}

impl Record {
    /// Notes the facts that a clause, violated at an individual, forces.
    pub fn force(&mut self, individual: Individual, clause: &[Literal], facts: &[Fact]) {
        let site = || site(individual, clause.iter().map(|literal| literal.fact));
        self.forced.extend(facts.iter().map(|&fact| (fact, self.now, site())));
    }
}

/// The observer that the phases are handed. It keeps a record only for an explanation.
#[derive(Debug, Default)]
pub struct Recorder(Option<Mutex<Record>>);

impl Recorder {
    /// One that records up to `wanted` clashes of the search.
    pub fn new(wanted: usize) -> Self {
        Self(Some(Mutex::new(Record { wanted, ..Record::default() })))
    }

    pub fn record(&self) -> Option<MutexGuard<'_, Record>> {
        self.0.as_ref().map(lock)
    }

    pub fn has_clashed(&self) -> bool {
        self.record().is_some_and(|record| !record.clashes.is_empty())
    }

    /// Whether it holds the one clash that is wanted. Of several, some may be the echo of another.
    pub fn has_all_clashes(&self) -> bool {
        self.record().is_some_and(|record| record.wanted == 1 && !record.clashes.is_empty())
    }

    pub fn finish(self) -> Record {
        self.record().map(|mut record| std::mem::take(&mut *record)).unwrap_or_default()
    }
}
