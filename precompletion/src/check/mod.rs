//! The conditions on one individual that are more than clauses: counting, identity, data values, keys, and the successors that
//! its existentials need. A check reads the model and reports ground clauses that the model violates.

mod counting;
mod data;
mod identity;
mod keys;
mod nominals;
mod successors;
mod watches;

use abox_kb::Individual;
pub use watches::Watches;

use crate::error::Result;
use crate::fact::{Clauses, Literal};
use crate::label::LabelRef;
use crate::model::{Edge, Equals, View};
use crate::rules::Rules;
use crate::verify::{Modal, Verifier};

/// More neighbours than an at-most restriction allows, and too many to list every pair that could merge.
#[derive(Debug)]
pub struct Crowd {
    pub premises: Vec<Literal>,
    pub members: Vec<Individual>,
}

/// What a check found.
#[derive(Debug, Default)]
pub struct Findings {
    pub clauses: Clauses,
    pub crowd: Option<Crowd>,
    /// The engine refuted a label.
    pub refuted: bool,
}

impl Findings {
    pub fn is_empty(&self) -> bool {
        self.clauses.is_empty() && self.crowd.is_none()
    }

    pub fn clear(&mut self) {
        self.clauses.clear();
        (self.crowd, self.refuted) = (None, false);
    }
}

/// The individual being checked. Equal individuals have equal labels, so the check of one holds for all.
struct Subject<'a> {
    individual: Individual,
    equals: Equals,
    label: LabelRef<'a>,
    modal: Modal,
}

impl Subject<'_> {
    /// The edges of the individual and of its equals.
    fn edges(&self, view: View<'_>, wanted: impl Fn(abox_kb::Role) -> bool, mut visit: impl FnMut(Edge)) {
        self.equals.members().for_each(|member| view.edges(member, &wanted, &mut visit));
    }

    /// Why an edge is the individual's.
    fn premises(&self, edge: Edge) -> impl Iterator<Item = Literal> {
        self.equals.path(edge.source).chain(edge.premise())
    }
}

/// Runs checks for one worker.
pub struct Checker<'a> {
    pub view: View<'a>,
    pub verifier: &'a mut Verifier,
    pub rules: &'a mut Rules,
    pub watches: &'a mut Watches,
    pub found: &'a mut Findings,
}

impl<'a> Checker<'a> {
    fn subject(&self, individual: Individual) -> Subject<'a> {
        let label = self.view.label(individual);
        Subject {
            individual,
            equals: self.view.equals(individual),
            label,
            modal: Modal::of(self.view.base.schema, label),
        }
    }

    /// Checks an individual. The dearer checks wait until the cheaper ones, which they rely on, find nothing.
    pub fn individual(&mut self, individual: Individual) -> Result<()> {
        self.check(individual, true)
    }

    /// Checks just what involves the individual's named neighbours and values, for the sake of what that forces.
    pub fn named_neighbours(&mut self, individual: Individual) -> Result<()> {
        self.check(individual, false)
    }

    fn check(&mut self, individual: Individual, whole: bool) -> Result<()> {
        let subject = self.subject(individual);
        self.ground_concepts(&subject);
        self.disjoint_roles(&subject);
        let tallies = self.count(&subject);
        self.data(&subject)?;
        if self.found.is_empty() {
            self.successors(&subject, &tallies, whole)?;
        }
        if self.found.is_empty() && whole {
            self.keys(&subject)?;
        }
        Ok(())
    }
}
