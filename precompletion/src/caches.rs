//! What the engine has answered.

use std::sync::{Arc, Mutex};

use abox_kb::Concept;
use hashbrown::HashMap;

use crate::contacts::Contacts;
use crate::error::Result;
use crate::lock;
use crate::subset::Subset;

/// A cache that grows past this many entries starts again.
const CACHE_LIMIT: usize = 1 << 17;

/// An unsatisfiable subset of a question.
pub type Core = Arc<[Concept]>;

/// Something known about sets of concepts, each sorted.
#[derive(Debug)]
pub struct Cache<T>(HashMap<Box<[Concept]>, T>);

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<T: Clone> Cache<T> {
    pub fn get(&self, key: &[Concept]) -> Option<T> {
        self.0.get(key).cloned()
    }

    pub fn put(&mut self, key: &[Concept], value: T) {
        if self.0.len() >= CACHE_LIMIT {
            self.0.clear();
        }
        self.0.insert(key.into(), value);
    }

    /// Looks here, then in the shared cache, and only then computes. Also says whether it was known.
    pub fn fetch(
        &mut self,
        shared: &Mutex<Self>,
        key: &[Concept],
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<(T, bool)> {
        if let Some(known) = self.get(key) {
            return Ok((known, true));
        }
        let known = lock(shared).get(key);
        let found = match known {
            Some(known) => (known, true),
            None => (compute().inspect(|value| lock(shared).put(key, value.clone()))?, false),
        };
        self.put(key, found.0.clone());
        Ok(found)
    }
}

/// The engine's verdict on a question that can reach nominals.
pub type Witness = std::result::Result<Arc<Contacts>, Core>;

/// The result caches that all workers share.
#[derive(Debug, Default)]
pub struct Caches {
    pub subsets: Mutex<Cache<Subset>>,
    pub answers: Mutex<Cache<Option<Core>>>,
    pub witnesses: Mutex<Cache<Witness>>,
    /// The large labels that have all their consequences, and need no choice.
    pub settled: Mutex<Cache<()>>,
}
