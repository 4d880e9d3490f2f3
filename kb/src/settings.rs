//! What both layers share while they work: switches, counters and the cancellation token.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// Defines an enum whose variants have names on the command line.
macro_rules! named {
    ($(#[$doc:meta])* $name:ident { $($(#[doc = $help:literal])+ $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name { $($(#[doc = $help])+ $variant,)* }

        impl $name {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }

            /// What it is, in a sentence.
            #[doc(hidden)]
            pub fn help(self) -> &'static str {
                match self { $(Self::$variant => concat!($($help),+).trim_ascii(),)* }
            }
        }
    };
}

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

named! {
    /// Something that a run counts.
    Counter {
        /// General axioms turned into rules.
        Absorbed = "absorbed-axioms",
        /// Names that are unfolded lazily in both polarities.
        LazyNames = "lazy-names",
        /// Distinct labels after propagation.
        Labels = "distinct-labels",
        /// Questions that the engine was asked.
        EngineCalls = "engine-calls",
        /// Questions answered from the result cache.
        CacheHits = "cache-hits",
        /// Independent subsets that labels were split into.
        ModalSubsets = "modal-subsets",
        /// Labels refuted before a precompletion was complete.
        EarlyClashes = "early-clashes",
        /// Cores learned as clauses for every individual.
        Lemmas = "lemmas",
        /// Alternatives tried at individuals.
        Alternatives = "alternatives",
        /// Clashes at individuals.
        Clashes = "clashes",
        /// Clashes at individuals that skipped at least one choice.
        Backjumps = "backjumps",
        /// Instance checks decided by the deterministic label.
        ByLabel = "checks-by-label",
        /// Instance checks decided by a precompletion already found.
        ByModel = "checks-by-model",
        /// Instance checks decided by the most specific concept.
        ByMsc = "checks-by-msc",
        /// Instance checks decided by a search.
        ByRepair = "checks-by-repair",
        /// Alternatives tried in the engine.
        EngineAlternatives = "engine-alternatives",
        /// Clashes in the engine that skipped at least one choice.
        EngineBackjumps = "engine-backjumps",
        /// Searches that the engine started because its first was slow.
        EngineRestarts = "engine-restarts",
        /// Hits in the engine's unsatisfiability cache.
        UnsatCacheHits = "unsat-cache-hits",
        /// Hits in the engine's satisfiability cache.
        SatCacheHits = "sat-cache-hits",
        /// Questions that the engine settled by saturation alone.
        Saturated = "saturated-questions",
        /// Clauses that the learning engine learned from failed successors.
        UnsatLearned = "unsat-learned",
        /// Nodes that the learning engine spared by a satisfiable label.
        SatReused = "sat-reused",
        /// Nodes that the learning engine spared by a label that was still open.
        OpenReused = "open-reused",
        /// Clauses and labels that the learning engine forgot.
        Forgotten = "forgotten",
    }
}

/// The counters of a run. Clones share them. Hot loops count locally and add once.
#[derive(Clone, Debug)]
pub struct Stats(Arc<[AtomicU64]>);

impl Default for Stats {
    fn default() -> Self {
        Self(Counter::ALL.iter().map(|_| AtomicU64::new(0)).collect())
    }
}

impl Stats {
    /// Adds to a counter.
    pub fn add(&self, counter: Counter, amount: u64) {
        if amount > 0 {
            self.0[counter as usize].fetch_add(amount, Relaxed);
        }
    }

    /// Reads a counter.
    pub fn get(&self, counter: Counter) -> u64 {
        self.0[counter as usize].load(Relaxed)
    }
}

/// The work was stopped through its [`Cancel`] token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// Stops work from another thread. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Asks all work that holds this token to stop.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Fails once the token is cancelled. Cheap enough for inner loops.
    #[inline]
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.0.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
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
    pub progress: crate::Progress,
}

impl Settings {
    /// Whether an optimisation is on.
    #[doc(hidden)]
    pub fn uses(&self, optimisation: Optimisation) -> bool {
        !self.without.contains(&optimisation)
    }
}
