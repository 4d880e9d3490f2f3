//! The labels that can stand in for a new node: the satisfiable ones and the open ones.

use std::hash::BuildHasher;
use std::sync::Arc;

use abox_kb::{Concept, Construct, Form, Role, TBox};
use hashbrown::{DefaultHashBuilder, HashMap};
use smallvec::SmallVec;

/// A look-up among the satisfiable labels tries this many of the latest.
const PROBES: usize = 32;

/// The complete label of a node. Its successors ask nothing of it that it lacks.
#[derive(Debug)]
pub struct Model {
    /// Sorted.
    label: Box<[Concept]>,
    /// The members that are existentials, with their roles and fillers.
    pub existentials: Vec<(Concept, Role, Concept)>,
    /// The members that are universals, once for each of their transitions.
    transitions: Vec<(Concept, Role, Concept)>,
}

impl Model {
    /// Fails if the label needs a construct beyond SHI(D).
    pub fn new(tbox: &TBox, concepts: &[Concept]) -> Result<Self, Construct> {
        let (mut existentials, mut transitions) = (Vec::new(), Vec::new());
        for &concept in concepts {
            match *tbox.form(concept) {
                Form::AtLeast(1, role, filler) => existentials.push((concept, role, filler)),
                Form::All(..) | Form::Onward(..) => {
                    transitions
                        .extend(tbox.concepts().transitions(concept).iter().map(|step| (concept, step.0, step.1)));
                }
                Form::AtLeast(..) | Form::AtMost(..) => return Err(Construct::Counting),
                Form::Nominal(_) | Form::NotNominal(_) | Form::At(..) => return Err(Construct::Nominals),
                Form::SelfLoop(_) | Form::NotSelfLoop(_) => return Err(Construct::SelfLoops),
                Form::DataAtLeast(..) | Form::DataAtMost(..) => {}
                Form::Top | Form::Bottom | Form::And(_) | Form::Or(_) => {}
                Form::Name(_) | Form::NotName(_) | Form::NotOnward(..) => {}
                ref form => unreachable!("{form:?} is newer than this engine, which pins its version of abox-kb"),
            }
        }
        let mut label: Box<[Concept]> = concepts.into();
        label.sort_unstable();
        Ok(Self { label, existentials, transitions })
    }

    pub fn has(&self, concept: Concept) -> bool {
        self.label.binary_search(&concept).is_ok()
    }

    /// What it asks of a `role` neighbour: pairs of a universal and the concept that this passes on.
    pub fn passes(&self, tbox: &TBox, role: Role) -> impl Iterator<Item = (Concept, Concept)> {
        self.transitions.iter().filter(move |step| tbox.roles().is_sub(role, step.1)).map(|step| (step.0, step.2))
    }
}

/// A node that has no label yet.
pub struct Request<'a> {
    /// What its label has to hold. Sorted, and never empty.
    pub seeds: Vec<Concept>,
    /// Its parent, and the role that leads there.
    pub parent: Option<(&'a Model, Role)>,
}

impl Request<'_> {
    /// What `model` would push back that the parent lacks, as in [`Model::passes`].
    pub fn unmet(&self, tbox: &TBox, model: &Model) -> impl Iterator<Item = (Concept, Concept)> {
        let unmet = move |(parent, up): (_, Role)| {
            model.passes(tbox, up).filter(move |&(_, concept)| !Model::has(parent, concept))
        };
        self.parent.into_iter().flat_map(unmet)
    }

    /// Whether a copy of `model` can be this node. The test is the same for blocking and for caching, and it makes both
    /// sound with inverse roles: whatever comes from further down is already in the label.
    pub fn is_met_by(&self, tbox: &TBox, model: &Model) -> bool {
        self.seeds.iter().all(|&seed| model.has(seed)) && self.unmet(tbox, model).next().is_none()
    }
}

/// A stack of models that can be searched for a superset.
#[derive(Debug, Default)]
pub struct Shelf {
    models: Vec<Arc<Model>>,
    /// The places of the models that hold a concept, ascending.
    holders: HashMap<Concept, SmallVec<[u32; 4]>>,
}

impl Shelf {
    pub fn len(&self) -> usize {
        self.models.len()
    }

    pub fn push(&mut self, model: Arc<Model>) {
        let place = self.models.len() as u32;
        model.label.iter().for_each(|&concept| self.holders.entry(concept).or_default().push(place));
        self.models.push(model);
    }

    pub fn truncate(&mut self, length: usize) {
        for model in self.models.drain(length..) {
            for concept in &model.label {
                self.holders.get_mut(concept).and_then(SmallVec::pop);
            }
        }
    }

    /// The place of a model that meets the request, among the latest `probes` that hold its rarest seed.
    pub fn find(&self, tbox: &TBox, request: &Request, probes: usize) -> Option<usize> {
        let mut rarest: Option<(Concept, &[u32])> = None;
        let mut next_rarest = Concept::TOP;
        for &seed in &request.seeds {
            let holders = self.holders.get(&seed)?;
            if rarest.is_none_or(|(_, fewest)| holders.len() <= fewest.len()) {
                next_rarest = rarest.replace((seed, holders)).map_or(seed, |(former, _)| former);
            }
        }
        let places = rarest?.1.iter().rev().take(probes).map(|&place| place as usize);
        places
            .filter(|&place| self.models[place].has(next_rarest))
            .find(|&place| request.is_met_by(tbox, &self.models[place]))
    }
}

/// A model, with the seeds that it was built for.
#[derive(Debug)]
pub struct Built {
    pub seeds: Vec<Concept>,
    pub model: Arc<Model>,
}

/// The labels that are known to be satisfiable. None of them rests on an unfinished node.
#[derive(Debug, Default)]
pub struct Satisfiable {
    shelf: Shelf,
    /// The place of the latest model that was built for seeds with this hash, however far down the shelf it is.
    by_seeds: HashMap<u64, usize>,
    hasher: DefaultHashBuilder,
    weight: usize,
}

impl Satisfiable {
    pub fn meets(&self, tbox: &TBox, request: &Request) -> bool {
        let same = self.by_seeds.get(&self.hasher.hash_one(&request.seeds));
        same.is_some_and(|&place| request.is_met_by(tbox, &self.shelf.models[place]))
            || self.shelf.find(tbox, request, PROBES).is_some()
    }

    /// Adds a label, after starting afresh if there are about `room` concepts already. Says how many labels it forgot.
    pub fn insert(&mut self, built: Built, room: usize) -> usize {
        let forgotten = if self.weight > room { std::mem::take(self).shelf.len() } else { 0 };
        self.weight += 16 + built.model.label.len() + built.model.transitions.len();
        self.by_seeds.insert(self.hasher.hash_one(&built.seeds), self.shelf.len());
        self.shelf.push(built.model);
        forgotten
    }
}
