//! The individuals whose turn in the first search is still to come. Their choices and checks can wait.

use std::ops::Range;
use std::sync::Arc;

use abox_kb::{Id, Individual};

/// What a turn may take for granted at its individual.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Trust {
    /// The rules that leave no choice hold there.
    #[default]
    Propagation,
    /// Any rule may be broken, since threads have changed the model without seeing each other.
    Nothing,
}

/// Turns go by index, in waves. In a wave, each worker has one block of them.
#[derive(Debug, Default)]
pub struct Waiting {
    /// By individual: it gets a turn. The list may be short.
    open: Arc<[bool]>,
    wave: usize,
    /// The part of its block that this worker has begun.
    taken: Range<usize>,
    pub trust: Trust,
}

impl Waiting {
    /// `wave` and `block` are the first individuals of each.
    pub fn new(open: Arc<[bool]>, wave: Individual, block: Individual, trust: Trust) -> Self {
        Self { open, wave: wave.index(), taken: block.index()..block.index(), trust }
    }

    #[inline]
    pub fn contains(&self, individual: Individual) -> bool {
        let index = individual.index();
        index >= self.wave && !self.taken.contains(&index) && self.open.get(index) == Some(&true)
    }

    pub fn begin(&mut self, individual: Individual) {
        self.taken.end = individual.index() + 1;
    }

    /// Joint questions wait until every individual has had its turn.
    pub fn is_over(&self) -> bool {
        self.open.is_empty()
    }
}
