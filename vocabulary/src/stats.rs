//! The counters behind `--stats`.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::named::named;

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
