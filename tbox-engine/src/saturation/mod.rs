//! Consequence-based saturation of the Horn part, in the manner of Kazakov's procedure for Horn-SHIQ.
//!
//! A context depends only on its seed, never on a predecessor. So once a run has reached its fixpoint, its contexts are
//! final, and every later question of any thread shares them.
//!
//! Where disjunctions leave a context open, a second saturation guesses an alternative of each. Its conclusions do not follow,
//! but if it ends without a clash it describes a model.
//!
//! | File | Job |
//! | --- | --- |
//! | `label`, `joins`, `context` | the rules within one element |
//! | `link`, `face`, `run` | the rules between an element and its successors |
//! | `store` | the finished contexts |

mod context;
mod face;
mod joins;
mod label;
mod link;
mod run;
mod store;

use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use abox_kb::{Cancel, Cancelled, Concept, TBox};

pub use face::Face;
use joins::Joins;
use link::Seed;
use run::{Mode, Run};
use store::Store;

/// Each concept of a core costs several runs, so a core is minimised only up to this size.
const CORE_LIMIT: usize = 64;
/// Guessing stops for good when its failures outnumber twice its successes by this many.
const PATIENCE: isize = 64;
/// A failure counts once more for so much work.
const SETBACK: usize = 1 << 12;

/// The saturation of one TBox.
#[derive(Debug, Default)]
pub struct Saturation {
    joins: OnceLock<Joins>,
    certain: Store,
    guessed: Store,
    /// A run has outgrown its limit. The next would most likely do the same, so there is none.
    exhausted: AtomicBool,
    /// The failures of guessing, less twice its successes.
    setbacks: AtomicIsize,
}

fn seed_of(question: &[Concept]) -> Seed {
    let mut seed: Seed = question.iter().copied().filter(|&concept| concept != Concept::TOP).collect();
    seed.sort_unstable();
    seed.dedup();
    seed
}

impl Saturation {
    /// What follows from the question, or none if this TBox has too many contexts.
    pub fn face(&self, tbox: &TBox, question: &[Concept], cancel: &Cancel) -> Result<Option<Arc<Face>>, Cancelled> {
        cancel.check()?;
        let seed = seed_of(question);
        let known = self.certain.get(&seed);
        if known.is_some() || self.exhausted.load(Relaxed) {
            return Ok(known);
        }
        let face = Run::new(self, tbox, Mode::Certain, cancel).saturate(seed, &[])?;
        if face.is_none() {
            self.exhausted.store(true, Relaxed);
        }
        Ok(face)
    }

    /// A face that decides the question: a refuted one, or a complete one, which may rest on guesses.
    pub fn decide(&self, tbox: &TBox, question: &[Concept], cancel: &Cancel) -> Result<Option<Arc<Face>>, Cancelled> {
        match self.face(tbox, question, cancel)? {
            Some(face) if face.open && !face.is_refuted() => self.guess(tbox, question, &face, cancel),
            decided => Ok(decided),
        }
    }

    fn guess(
        &self,
        tbox: &TBox,
        question: &[Concept],
        certain: &Face,
        cancel: &Cancel,
    ) -> Result<Option<Arc<Face>>, Cancelled> {
        if self.setbacks.load(Relaxed) >= PATIENCE {
            return Ok(None);
        }
        let seed = seed_of(question);
        let mut run = Run::new(self, tbox, Mode::Guessing, cancel);
        let face = match self.guessed.get(&seed) {
            None => run.saturate(seed, certain.label.concepts())?,
            known => known,
        };
        let face = face.filter(|face| face.is_complete());
        self.setbacks.fetch_add(if face.is_some() { -2 } else { 1 + (run.work / SETBACK) as isize }, Relaxed);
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
