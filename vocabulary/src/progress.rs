//! How far the work has come, for whoever watches it from another thread.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// The current phase of the work, and its steps. Clones share them.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    phase: Mutex<&'static str>,
    done: AtomicU64,
    expected: AtomicU64,
}

impl Progress {
    /// Starts a phase, with no steps expected yet.
    pub fn begin(&self, phase: &'static str) {
        *self.0.phase.lock().unwrap_or_else(PoisonError::into_inner) = phase;
        self.0.done.store(0, Relaxed);
        self.0.expected.store(0, Relaxed);
    }

    /// Expects more steps in this phase.
    pub fn expect(&self, steps: usize) {
        self.0.expected.fetch_add(steps as u64, Relaxed);
    }

    /// Counts steps as done.
    pub fn advance(&self, steps: usize) {
        self.0.done.fetch_add(steps as u64, Relaxed);
    }

    /// The phase, the steps done, and the steps expected. None are expected where their number is not known.
    pub fn read(&self) -> (&'static str, u64, u64) {
        (
            *self.0.phase.lock().unwrap_or_else(PoisonError::into_inner),
            self.0.done.load(Relaxed),
            self.0.expected.load(Relaxed),
        )
    }
}
