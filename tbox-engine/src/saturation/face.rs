//! What a context shows to its predecessors, and to those who ask.

use abox_kb::{Concept, Form, Role, TBox};

use super::label::Label;
use super::link::Demand;

/// An at-most restriction, with the successors that take up its room.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limit {
    pub bound: u32,
    pub role: Role,
    pub qualifier: Concept,
    /// The successor that `≤ 1` is known to count. A predecessor that it counts too is that successor.
    pub sole: Option<Demand>,
    /// How many other successors it may count.
    pub load: u64,
}

impl Limit {
    pub fn taken(&self) -> u64 {
        self.load + u64::from(self.sole.is_some())
    }

    /// Whether it holds even if it counts a predecessor too.
    pub fn has_room(&self) -> bool {
        self.taken() < u64::from(self.bound)
    }
}

/// All that a predecessor sees of a context.
#[derive(Debug, Default)]
pub struct Face {
    pub label: Label,
    /// The transitions of the universals in the label.
    pub steps: Vec<(Role, Concept)>,
    pub limits: Vec<Limit>,
    /// Something here or below is unsettled, so the contexts may not describe a model.
    pub open: bool,
    /// The label may hold more than follows from the seed.
    pub guessed: bool,
}

impl Face {
    #[inline]
    pub fn has(&self, concept: Concept) -> bool {
        self.label.has(concept)
    }

    /// How many concepts it has.
    pub fn size(&self) -> usize {
        self.label.concepts().len()
    }

    pub fn is_refuted(&self) -> bool {
        self.label.is_refuted()
    }

    /// Whether the contexts from here on describe a model.
    pub fn is_complete(&self) -> bool {
        !self.open && !self.is_refuted()
    }

    /// The label of a finished context.
    pub fn sorted_label(&self) -> Vec<Concept> {
        self.label.concepts().to_vec()
    }

    /// Whether the concept is false in the model that the contexts describe. It has no nominal, and no name that is not derived.
    pub fn lacks(&self, tbox: &TBox, concept: Concept) -> bool {
        self.has(!concept)
            || matches!(tbox.form(concept), Form::Name(_) | Form::Onward(..) | Form::Nominal(_)) && !self.has(concept)
    }

    /// Gives up what only a growing context needs.
    pub(super) fn finished(mut self) -> Self {
        self.label.finish();
        self.steps.shrink_to_fit();
        self
    }
}
