//! Splits a label into its smallest independent subsets, by the ≈ relation of Tessaris, Horrocks and Gough, "Evaluating a
//! modular Abox algorithm": two existentials belong together if an at-most restriction counts the successors of both.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use abox_kb::{Concept, Form, Optimisation, Reach, Role, TBox};
use smallvec::SmallVec;

use super::{Cache, Modal, Verifier};
use crate::error::Result;
use crate::label::LabelBuf;
use crate::schema::{Schema, lock};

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

/// Existentials whose successors must be found together, with what restricts them, and their reachability analysis.
#[derive(Clone, Debug)]
pub struct Subset {
    pub existentials: Vec<Concept>,
    pub restrictions: Vec<Concept>,
    pub at_most: Vec<Concept>,
    /// The roles that the edge to a successor can have.
    pub roles: Vec<Role>,
    /// What a successor can push back, sorted.
    pub returns: Vec<Concept>,
    pub meets_nominals: bool,
    /// An at-most restriction at either end of the edge counts it.
    pub counted: bool,
    pub passed: Passed,
}

/// The last few sets of returns, as bits, that were enough for a subset's successors. So is every larger set.
#[derive(Debug)]
pub struct Passed([AtomicU64; 4]);

impl Passed {
    /// The highest bit is left to mark an empty place.
    pub const BITS: usize = 63;

    pub fn covers(&self, satisfied: u64) -> bool {
        self.0.iter().any(|enough| enough.load(Relaxed) & !satisfied == 0)
    }

    pub fn add(&self, satisfied: u64) {
        self.0.iter().fold(satisfied, |newer, place| place.swap(newer, Relaxed));
    }
}

impl Default for Passed {
    fn default() -> Self {
        Self([u64::MAX; 4].map(AtomicU64::new))
    }
}

impl Clone for Passed {
    fn clone(&self) -> Self {
        Self(self.0.each_ref().map(|place| place.load(Relaxed).into()))
    }
}

fn role_of(tbox: &TBox, restriction: Concept) -> Option<Role> {
    match *tbox.form(restriction) {
        Form::AtLeast(_, role, _) | Form::AtMost(_, role, _) => Some(role),
        _ => None,
    }
}

/// What a restriction can put into the label of a neighbour with one of the roles.
fn passed_on<'a>(tbox: &'a TBox, restriction: Concept, roles: &'a [Role]) -> impl Iterator<Item = Concept> {
    let covers = move |wide: Role| roles.iter().any(|&role| tbox.roles().is_sub(role, wide));
    let qualifier = match *tbox.form(restriction) {
        Form::AtMost(_, role, qualifier) if covers(role) => Some([qualifier, !qualifier]),
        _ => None,
    };
    let steps = tbox.concepts().transitions(restriction).iter().filter(move |step| covers(step.0));
    steps.map(|step| step.1).chain(qualifier.into_iter().flatten())
}

impl Subset {
    fn analyse(tbox: &TBox, existentials: &[Concept], restrictions: &[Concept]) -> Self {
        let (mut reach, mut roles) = (Reach::new(tbox), Vec::new());
        for &existential in existentials {
            if let Form::AtLeast(_, role, filler) = *tbox.form(existential) {
                reach.extend([filler]);
                roles.extend((!roles.contains(&role)).then_some(role));
            }
        }
        let returns = loop {
            roles.iter().for_each(|&role| reach.extend_by_edge(role));
            reach.extend(restrictions.iter().flat_map(|&restriction| passed_on(tbox, restriction, &roles)));
            let (wider, returns) = reach.returns(&roles);
            if std::mem::replace(&mut roles, wider).len() == roles.len() {
                break returns;
            }
        };
        let leads_back = |counted| roles.iter().any(|role| tbox.roles().is_sub(role.inverse(), counted));
        let counts_back = |&it: &Concept| matches!(*tbox.form(it), Form::AtMost(_, counted, _) if leads_back(counted));
        let at_most: Vec<Concept> =
            restrictions.iter().copied().filter(|&concept| role_of(tbox, concept).is_some()).collect();
        Self {
            existentials: existentials.to_vec(),
            restrictions: restrictions.to_vec(),
            counted: !at_most.is_empty() || reach.concepts().iter().any(counts_back),
            meets_nominals: reach.nominals().next().is_some(),
            at_most,
            roles,
            returns,
            passed: Passed::default(),
        }
    }

    /// Whether counting could make the individual its own successor. That takes a self restriction.
    pub fn may_loop(&self, tbox: &TBox) -> bool {
        self.counted && tbox.concepts().has_self_loops()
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
