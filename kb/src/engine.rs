//! The trait between the ABox layer and the interchangeable TBox engines.

use rayon::prelude::*;

use crate::{Cancel, Cancelled, Concept, Construct, Logic, Role};

/// An engine's verdict on a set of concepts. There is no third: what cannot be decided is an [`EngineError`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Some element of some model of the TBox satisfies them all.
    Satisfiable,
    /// None does. The *core* is a subset of the question that is already unsatisfiable: the smaller the better, and all of it
    /// if the engine knows no better.
    Unsatisfiable(Vec<Concept>),
}

/// Why an engine gave no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EngineError {
    /// The token was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// The TBox or the question is outside the engine's logic.
    #[error("the {engine} engine does not decide {construct}")]
    Unsupported {
        /// The engine's name.
        engine: String,
        /// What it does not decide.
        construct: Construct,
    },
    /// The question needs more room than the engine allows itself.
    #[error("{0}")]
    Limit(String),
    /// The engine could not run, or broke down.
    #[error("{0}")]
    Failed(String),
}

/// One element of a [`Graph`].
#[derive(Clone, Debug, Default)]
pub struct Element {
    /// The concepts that it satisfies by obligation. It is the individual `a` exactly if `{a}` is among them.
    pub label: Vec<Concept>,
    /// Its neighbours, by their place in the graph. Each edge stands at both ends, once with the inverse role.
    pub edges: Vec<(Role, usize)>,
    /// The element whose successors it borrows, if it is blocked.
    pub blocker: Option<usize>,
}

/// A complete and clash-free completion graph. The element that satisfies the question comes first.
///
/// An element may lack its successors only if no nominal can be reached through them, and they ask nothing of it.
pub type Graph = Vec<Element>;

/// An [`Answer`] that shows how the model meets the nominals.
#[derive(Clone, Debug)]
pub enum Witnessed {
    /// The question is satisfiable. Without a graph, the caller has to assume the worst.
    Satisfiable(Option<Graph>),
    /// As [`Answer::Unsatisfiable`].
    Unsatisfiable(Vec<Concept>),
}

/// What follows from a set of concepts without a choice.
#[derive(Clone, Debug)]
pub struct Consequences {
    /// Concepts that every instance of the question satisfies, sorted. `⊥` is among them if there is no instance.
    pub concepts: Vec<Concept>,
    /// There is a model that meets no nominal, with an instance that satisfies no name outside `concepts`.
    pub complete: bool,
}

/// Decides concept satisfiability with respect to the one [`TBox`](crate::TBox) it was made for.
///
/// Many threads ask at once. An engine may leave out the nominals that its model never reaches: the ABox layer checks
/// every individual itself.
pub trait Engine: Send + Sync {
    /// The name, for messages.
    fn name(&self) -> &str;

    /// What it decides. The ABox layer asks nothing beyond it.
    fn logic(&self) -> Logic;

    /// Is the conjunction of `question` satisfiable?
    ///
    /// # Errors
    /// Soon after `cancel` is cancelled, or when the engine fails.
    fn satisfiable(&self, question: &[Concept], cancel: &Cancel) -> Result<Answer, EngineError>;

    /// Answers independent questions, in their order. By default they run in parallel.
    ///
    /// # Errors
    /// As [`Engine::satisfiable`].
    fn satisfiable_all(&self, questions: &[&[Concept]], cancel: &Cancel) -> Result<Vec<Answer>, EngineError> {
        questions.par_iter().map(|question| self.satisfiable(question, cancel)).collect()
    }

    /// As [`Engine::satisfiable`], for a question that can reach nominals. Showing the model is optional, and saves questions.
    ///
    /// # Errors
    /// As [`Engine::satisfiable`].
    #[doc(hidden)]
    fn witness(&self, question: &[Concept], cancel: &Cancel) -> Result<Witnessed, EngineError> {
        Ok(match self.satisfiable(question, cancel)? {
            Answer::Satisfiable => Witnessed::Satisfiable(None),
            Answer::Unsatisfiable(core) => Witnessed::Unsatisfiable(core),
        })
    }

    /// The deterministic consequences of `question`, if the engine can find them cheaply. This is optional, and saves questions.
    ///
    /// # Errors
    /// As [`Engine::satisfiable`].
    #[doc(hidden)]
    fn consequences(&self, _question: &[Concept], _cancel: &Cancel) -> Result<Option<Consequences>, EngineError> {
        Ok(None)
    }
}
