//! The assignment of one node. A literal is a concept, and its negation is the complement.

use abox_kb::{Concept, Id};

use super::clauses::ClauseId;

/// What holds of every element stands at level 0, and stays from node to node. The node's assumptions and what follows from
/// them stand at this level, and its decisions above.
pub const ASSUMED: u32 = 1;

/// The number that a concept shares with its complement.
pub fn variable(concept: Concept) -> usize {
    concept.index() >> 1
}

/// Why a literal is true.
#[derive(Clone, Copy, Debug, Default)]
pub enum Reason {
    /// It is an axiom, an assumption or a decision.
    #[default]
    Given,
    /// This true literal implies it.
    Implied(Concept),
    /// The other literals of the clause are false.
    Clause(ClauseId),
}

#[derive(Debug, Default)]
pub struct Trail {
    /// The true literals, oldest first.
    literals: Vec<Concept>,
    /// Where each level above 0 starts.
    starts: Vec<usize>,
    propagated: usize,
    /// By concept.
    truth: Vec<bool>,
    /// By variable.
    causes: Vec<(u32, Reason)>,
}

impl Trail {
    pub fn grow(&mut self, concepts: usize) {
        self.truth.resize(concepts, false);
        self.causes.resize(concepts / 2, Default::default());
    }

    #[inline]
    pub fn is_true(&self, literal: Concept) -> bool {
        self.truth[literal.index()]
    }

    #[inline]
    pub fn is_false(&self, literal: Concept) -> bool {
        self.is_true(!literal)
    }

    pub fn is_open(&self, literal: Concept) -> bool {
        !self.is_true(literal) && !self.is_false(literal)
    }

    pub fn level(&self) -> u32 {
        self.starts.len() as u32
    }

    pub fn level_of(&self, literal: Concept) -> u32 {
        self.causes[variable(literal)].0
    }

    pub fn reason(&self, literal: Concept) -> Reason {
        self.causes[variable(literal)].1
    }

    pub fn literals(&self) -> &[Concept] {
        &self.literals
    }

    pub fn open_level(&mut self) {
        self.starts.push(self.literals.len());
    }

    /// Makes a literal true, unless it is false.
    #[inline]
    pub fn assign(&mut self, literal: Concept, reason: Reason) -> Result<(), Conflict> {
        if self.is_false(literal) {
            return Err(Conflict { literal, reason });
        }
        if !self.is_true(literal) {
            self.truth[literal.index()] = true;
            self.causes[variable(literal)] = (self.level(), reason);
            self.literals.push(literal);
        }
        Ok(())
    }

    /// The oldest literal whose consequences have not been drawn.
    pub fn dequeue(&mut self) -> Option<Concept> {
        self.literals.get(self.propagated).copied().inspect(|_| self.propagated += 1)
    }

    /// Takes back the levels above `level`.
    pub fn backtrack(&mut self, level: u32, undone: impl FnMut(Concept)) {
        if let Some(&start) = self.starts.get(level as usize) {
            self.starts.truncate(level as usize);
            self.truncate(start, undone);
        }
    }

    /// Takes back level 0 as well.
    pub fn clear(&mut self) {
        self.starts.clear();
        self.truncate(0, drop);
    }

    fn truncate(&mut self, length: usize, mut undone: impl FnMut(Concept)) {
        for literal in self.literals.drain(length..) {
            self.truth[literal.index()] = false;
            undone(literal);
        }
        self.propagated = self.propagated.min(length);
    }
}

/// A literal that is false, and a reason for it to be true.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub literal: Concept,
    pub reason: Reason,
}
