//! The switches of a run.

use crate::named::named;
use crate::{Cancel, Progress, Stats};

named! {
    /// An optimisation that can be switched off. No answer depends on it.
    Optimisation {
        /// Turn general axioms into rules that fire only where their premises hold.
        Absorption = "absorption",
        /// Expand a defined name only where it or its negation occurs.
        LazyUnfolding = "lazy-unfolding",
        /// Go back to the latest choice that a clash among individuals depends on.
        Backjumping = "backjumping",
        /// Ask the engine each question once.
        ResultCaching = "result-caching",
        /// Verify an individual's label before making choices for the next individual.
        EarlyDetection = "early-detection",
        /// Ask the engine about the independent modal subsets of a label, one by one.
        ModalVerification = "modal-verification",
        /// Learn each core as a clause that holds at every individual.
        Lemmas = "lemmas",
        /// Do the work on a label once for all the individuals that have it.
        SharedLabels = "shared-labels",
        /// Answer instance checks from the most specific concept where that is enough.
        Msc = "msc",
        /// Rule out candidates by the precompletions already found.
        ModelPruning = "model-pruning",
        /// Start an instance check from the kept precompletion, not from scratch.
        LocalRepair = "local-repair",
        /// Go back to the latest choice that a clash inside the engine depends on.
        EngineBackjumping = "engine-backjumping",
        /// Remember unsatisfiable sets of concepts in the engine.
        UnsatCache = "unsat-cache",
        /// Cache just the concepts that clashed and retrieve subsets, not whole labels.
        PreciseCaching = "precise-caching",
        /// Remember satisfiable sets of concepts in the engine.
        SatCache = "sat-cache",
        /// Derive the consequences of the Horn part in the engine before it builds a model.
        Saturation = "saturation",
        /// Keep what a failed successor teaches the learning engine for every later node.
        UnsatLearning = "unsat-learning",
        /// Reuse the labels that the learning engine has found satisfiable.
        SatLearning = "sat-learning",
        /// Reuse the labels in the learning engine that still rest on an unfinished node.
        OpenLearning = "open-learning",
        /// Solve number restrictions in the engine as inequalities, not by making and merging successors.
        Arithmetic = "arithmetic",
        /// Interrupt a slow search in the engine to try other orders, and to look for a small model.
        Restarts = "restarts",
    }
}

/// How to reason.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Different names denote different individuals.
    pub unique_names: bool,
    /// Go on without the axioms that are outside OWL 2 DL.
    pub ignore_unsupported: bool,
    /// The optimisations that are switched off.
    pub without: Vec<Optimisation>,
    /// Stops the work.
    pub cancel: Cancel,
    /// Where the work is counted.
    #[doc(hidden)]
    pub stats: Stats,
    /// Where the work says how far it has come.
    #[doc(hidden)]
    pub progress: Progress,
}

impl Settings {
    /// Whether an optimisation is on.
    #[doc(hidden)]
    pub fn uses(&self, optimisation: Optimisation) -> bool {
        !self.without.contains(&optimisation)
    }
}
