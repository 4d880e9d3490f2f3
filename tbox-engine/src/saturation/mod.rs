//! Consequence-based saturation of the Horn part, in the manner of Kazakov's procedure for Horn-SHIQ.
//!
//! A context depends only on its seed, never on a predecessor. So once a run has reached its fixpoint, its contexts are
//! final, and every later question of any thread shares them.

mod context;
mod run;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, PoisonError, RwLock};

use abox_kb::{Cancel, Cancelled, Concept, TBox};
use hashbrown::HashMap;

pub use context::Face;
use context::Seed;
use run::Run;

/// The store starts afresh when it holds about this many concepts.
const CAPACITY: usize = 1 << 25;
/// Each concept of a core costs several runs, so a core is minimised only up to this size.
const CORE_LIMIT: usize = 64;

#[derive(Debug, Default)]
struct Finished {
    faces: HashMap<Seed, Arc<Face>>,
    weight: usize,
}

/// The finished contexts.
#[derive(Debug, Default)]
struct Store(RwLock<Finished>);

impl Store {
    fn get(&self, seed: &[Concept]) -> Option<Arc<Face>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).faces.get(seed).cloned()
    }

    fn extend(&self, contexts: impl ExactSizeIterator<Item = (Seed, Arc<Face>)>) {
        if contexts.len() == 0 {
            return;
        }
        let mut finished = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if finished.weight > CAPACITY {
            *finished = Finished::default();
        }
        for (seed, face) in contexts {
            finished.weight += 64 + face.label.len() + face.steps.len() + 8 * face.limits.len();
            finished.faces.insert(seed, face);
        }
    }
}

/// The saturation of one TBox.
#[derive(Debug, Default)]
pub struct Saturation {
    store: Store,
    /// A run has outgrown its limit. The next would most likely do the same, so there is none.
    exhausted: AtomicBool,
}

impl Saturation {
    /// What follows from the question, or none if this TBox has too many contexts.
    pub fn face(&self, tbox: &TBox, question: &[Concept], cancel: &Cancel) -> Result<Option<Arc<Face>>, Cancelled> {
        cancel.check()?;
        let mut seed: Vec<Concept> = question.iter().copied().filter(|&concept| concept != Concept::TOP).collect();
        seed.sort_unstable();
        seed.dedup();
        let known = self.store.get(&seed);
        if known.is_some() || self.exhausted.load(Relaxed) {
            return Ok(known);
        }
        // A longer question is hardly ever the seed of a successor.
        let face = Run::new(tbox, &self.store, cancel).saturate(&seed, seed.len() <= 1)?;
        if face.is_none() {
            self.exhausted.store(true, Relaxed);
        }
        Ok(face)
    }

    /// A part of a refuted question that saturation refutes. It is minimal, unless it is large.
    ///
    /// The last concept of the shortest refuted prefix is needed, and the rest are sought before it. Every question kept on
    /// the way is one that was refuted.
    pub fn core(&self, tbox: &TBox, question: &[Concept], cancel: &Cancel) -> Result<Vec<Concept>, Cancelled> {
        let (mut core, mut rest) = (Vec::new(), question);
        let is_refuted = |core: &[Concept], prefix: &[Concept]| {
            Ok(self.face(tbox, &[core, prefix].concat(), cancel)?.is_some_and(|face| face.is_refuted()))
        };
        while !rest.is_empty() && !is_refuted(&core, &[])? {
            if core.len() == CORE_LIMIT {
                core.extend(rest.iter().rev());
                break;
            }
            let (mut too_short, mut enough) = (0, rest.len());
            while enough - too_short > 1 {
                let middle = too_short.midpoint(enough);
                if is_refuted(&core, &rest[..middle])? { enough = middle } else { too_short = middle }
            }
            core.push(rest[enough - 1]);
            rest = &rest[..enough - 1];
        }
        core.reverse();
        Ok(core)
    }
}
