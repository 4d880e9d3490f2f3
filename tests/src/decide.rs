//! The two procedures together.

use abox_kb::Axiom;

use crate::problem::Problem;
use crate::{finite, tableau};

/// The most elements that a finite model is sought with.
const LARGEST_MODEL: usize = 6;

impl Problem {
    /// Whether there is a model, if the tableau can tell.
    pub fn by_tableau(&self) -> Option<bool> {
        tableau::decide(self)
    }

    /// Whether there is a model with a few elements.
    pub fn has_small_model(&self) -> bool {
        (1..=LARGEST_MODEL).any(|size| finite::has_model(self, size))
    }

    /// Whether every model satisfies `axiom`, if either procedure can tell.
    pub fn entails(&self, axiom: &Axiom) -> Option<bool> {
        let mut denied = self.clone();
        let counterexample = denied.counterexample(axiom);
        denied.axioms.extend(counterexample);
        // Most questions have a counterexample with an element for each name, and that is the quickest to find.
        if finite::has_model(&denied, self.named.max(2)) {
            return Some(false);
        }
        denied.by_tableau().or_else(|| denied.has_small_model().then_some(true)).map(|satisfiable| !satisfiable)
    }
}
