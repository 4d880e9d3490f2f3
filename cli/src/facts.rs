//! The answer to `realize --properties`. It can be far larger than the knowledge base, so it is found while it is written.

use std::io;

use abox_kb::Individual;
use abox_precompletion::{Error, Facts, Reasoner, StatedFacts};

use crate::failure::Failure;

/// How many individuals the first batch has, and any at most.
const FIRST: usize = 1 << 12;
const MOST: usize = 1 << 15;
/// A batch after the first is sized to have about so many facts.
const FACTS: usize = 1 << 20;

pub type Batch = [(Individual, Facts)];

pub struct AllFacts<'a> {
    reasoner: &'a Reasoner,
    stated: Option<StatedFacts>,
    /// It is found at once, so that a small answer is whole before any of it is written.
    first: Box<Batch>,
}

impl<'a> AllFacts<'a> {
    /// With `only_new`, what an axiom states is left out.
    pub fn new(reasoner: &'a Reasoner, only_new: bool) -> Result<Self, Error> {
        let ontology = reasoner.ontology();
        let this = Self { reasoner, stated: only_new.then(|| StatedFacts::new(ontology)), first: Box::default() };
        Ok(Self { first: this.find(ontology.names.named_individuals().take(FIRST))?, ..this })
    }

    fn find(&self, subjects: impl Iterator<Item = Individual>) -> Result<Box<Batch>, Error> {
        let subjects = Vec::from_iter(subjects);
        let row = |(&subject, mut facts)| {
            self.stated.iter().for_each(|stated| stated.remove_from(subject, &mut facts));
            (subject, facts)
        };
        Ok(subjects.iter().zip(self.reasoner.facts_of_each(&subjects)?).map(row).collect())
    }

    /// Hands over the facts of every named individual, in order. One batch is written while the next is found.
    pub fn write(&self, mut write: impl FnMut(&Batch) -> io::Result<()> + Send) -> io::Result<()> {
        let ontology = self.reasoner.ontology();
        let (mut rest, mut later) = (ontology.names.named_individuals().skip(FIRST), None::<Box<Batch>>);
        loop {
            let batch = later.as_ref().unwrap_or(&self.first);
            if batch.is_empty() {
                return Ok(());
            }
            let count: usize =
                batch.iter().map(|(_, it)| 1 + it.related.len() + it.values.len() + it.same_as.len()).sum();
            let subjects = rest.by_ref().take((FACTS / count.div_ceil(batch.len())).clamp(1, MOST));
            let (written, next) = rayon::join(|| write(batch), || self.find(subjects));
            written?;
            later = Some(next.map_err(|error| Failure::reasoning(&error, ontology).in_writing())?);
        }
    }
}
