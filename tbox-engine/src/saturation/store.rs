//! The finished contexts, which all threads share.

use std::sync::{Arc, PoisonError, RwLock};

use abox_kb::Concept;
use hashbrown::HashMap;

use super::face::Face;
use super::link::Seed;

/// A store starts afresh when it holds about this many concepts.
const CAPACITY: usize = 1 << 25;

#[derive(Debug, Default)]
struct Finished {
    faces: HashMap<Seed, Arc<Face>>,
    weight: usize,
}

#[derive(Debug, Default)]
pub struct Store(RwLock<Finished>);

impl Store {
    pub fn get(&self, seed: &[Concept]) -> Option<Arc<Face>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).faces.get(seed).cloned()
    }

    pub fn extend(&self, contexts: impl ExactSizeIterator<Item = (Seed, Arc<Face>)>) {
        if contexts.len() == 0 {
            return;
        }
        let mut finished = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if finished.weight > CAPACITY {
            *finished = Finished::default();
        }
        for (seed, face) in contexts {
            finished.weight += 64 + face.size() + face.steps.len() + 8 * face.limits.len();
            finished.faces.insert(seed, face);
        }
    }
}
