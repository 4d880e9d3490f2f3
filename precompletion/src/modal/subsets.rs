//! Splits a label into its smallest independent subsets, by the ≈ relation of Tessaris, Horrocks and Gough, "Evaluating a
//! modular Abox algorithm": two existentials belong together if an at-most restriction counts the successors of both.

use std::sync::Arc;

use abox_kb::{Concept, Optimisation, Role};
use smallvec::SmallVec;

use super::{Modal, Verifier};
use crate::caches::Cache;
use crate::error::Result;
use crate::label::LabelBuf;
use crate::lock;
use crate::schema::Schema;
use crate::subset::{Subset, role_of};

pub type Subsets = Arc<[Arc<Subset>]>;

/// The subsets of whole labels. Labels that differ only in what no successor hears of share an entry.
#[derive(Debug, Default)]
pub struct Splits {
    /// The roles of the successors so far, and a mask of the restrictions on them.
    roles: Vec<Role>,
    mask: Option<LabelBuf>,
    /// By the existentials, and then the restrictions on those roles.
    known: Cache<Subsets>,
    key: Vec<Concept>,
}

impl Splits {
    fn get(&mut self, modal: &Modal) -> Option<Subsets> {
        self.key.clear();
        self.key.extend_from_slice(&modal.existentials);
        modal.restrictions_in(self.mask.as_ref()?, &mut self.key);
        self.known.get(&self.key)
    }

    /// Keeps the subsets of the label that was looked for last, unless its key has left out a role of theirs.
    fn put(&mut self, schema: &Schema, subsets: &Subsets) {
        let known = self.roles.len();
        for &role in subsets.iter().flat_map(|subset| &subset.roles) {
            self.roles.extend((!self.roles.contains(&role)).then_some(role));
        }
        if self.roles.len() > known {
            (self.mask, self.known) = (schema.masks.restricting(&self.roles), Cache::default());
        } else if self.mask.is_some() {
            self.known.put(&self.key, Arc::clone(subsets));
        }
    }
}

impl Verifier {
    /// The independent subsets of a label.
    pub fn split(&mut self, schema: &Schema, modal: &Modal) -> Result<Subsets> {
        let subsets = match self.splits.get(modal) {
            Some(known) => known,
            None => self.partition(schema, modal).inspect(|subsets| self.splits.put(schema, subsets))?,
        };
        self.subsets_seen += subsets.len();
        Ok(subsets)
    }

    fn partition(&mut self, schema: &Schema, modal: &Modal) -> Result<Subsets> {
        let mut subsets = Vec::<Arc<Subset>>::new();
        let width = if schema.uses(Optimisation::ModalVerification) { 1 } else { usize::MAX };
        for existentials in modal.existentials.chunks(width) {
            let mut subset = self.subset(schema, existentials, modal)?;
            while !subset.at_most.is_empty()
                && let Some(other) =
                    subsets.iter().position(|other| other.at_most.iter().any(|shared| subset.at_most.contains(shared)))
            {
                let mut joined = [&subsets.swap_remove(other).existentials[..], &subset.existentials].concat();
                joined.sort_unstable();
                subset = self.subset(schema, &joined, modal)?;
            }
            subsets.push(subset);
        }
        Ok(subsets.into())
    }

    /// The existentials with the restrictions that apply to them. Each restriction can widen the roles, and so bring in more.
    fn subset(&mut self, schema: &Schema, existentials: &[Concept], modal: &Modal) -> Result<Arc<Subset>> {
        let tbox = &*schema.tbox;
        let mut roles = SmallVec::<[Role; 4]>::new();
        for role in existentials.iter().filter_map(|&concept| role_of(tbox, concept)) {
            if !roles.contains(&role) {
                roles.push(role);
            }
        }
        loop {
            self.key.clear();
            self.key.extend_from_slice(existentials);
            modal.restrictions(schema, &roles, &mut self.key);
            let subset = self.subsets.get(&self.key).unwrap_or_else(|| {
                let known = lock(&schema.caches.subsets).get(&self.key);
                let subset = known.unwrap_or_else(|| {
                    let subset = Subset::analyse(tbox, existentials, &self.key[existentials.len()..]);
                    schema.relevance.note(tbox, &subset.roles, &subset.returns);
                    lock(&schema.caches.subsets).put(&self.key, subset.clone());
                    subset
                });
                // Each worker has its own copy, so that no two threads share a reference count.
                let subset = Arc::new(subset);
                self.subsets.put(&self.key, Arc::clone(&subset));
                subset
            });
            if subset.roles.iter().all(|role| roles.contains(role)) {
                return Ok(subset);
            }
            schema.settings.cancel.check()?;
            roles = subset.roles.iter().copied().collect();
        }
    }
}
