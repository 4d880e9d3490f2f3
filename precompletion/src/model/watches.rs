//! What the passed checks rest on beyond an individual's own label, so that a change there can call for them again.
//!
//! Entries outlast the search that made them. A stale one costs a needless check, and no more.

use std::collections::BTreeSet;
use std::sync::Arc;

use abox_datatypes::Value;
use abox_kb::{Concept, Individual, Role};
use hashbrown::{HashMap, HashSet};

use crate::contacts::Contacts;

/// A value of a key property. A named individual is given by its representative.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum KeyValue {
    Data(Value),
    /// A named individual at the end of a path.
    Tag(Concept),
    Named(Individual),
}

#[derive(Clone, Debug, Default)]
pub struct Watches {
    /// By filler: the existentials that a named neighbour was taken to meet.
    pub relied: HashMap<Concept, Vec<(Role, Concept)>>,
    /// Each way in which anonymous successors touch nominals, with the individuals whose successors they are.
    pub contacts: Vec<(Arc<Contacts>, Vec<Individual>)>,
    places: HashMap<usize, usize>,
    holders: HashSet<(usize, Individual)>,
    /// The individuals that any of those touch.
    pub touched: HashSet<Individual>,
    /// The individuals whose successors a joint question finds, each with some that it has shared one with.
    pub joint: HashMap<Individual, BTreeSet<Individual>>,
    /// The individuals that the model of a joint question has touched, each with a member of every such question.
    pub met: HashMap<Individual, BTreeSet<Individual>>,
    /// The individuals whose label gives them a key value, sorted.
    pub valued: HashMap<KeyValue, Vec<Individual>>,
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

fn insert_sorted(list: &mut Vec<Individual>, individual: Individual) {
    if let Err(place) = list.binary_search(&individual) {
        list.insert(place, individual);
    }
}

impl Watches {
    pub fn size(&self) -> usize {
        self.holders.len() + self.valued.len()
    }

    pub fn rely(&mut self, filler: Concept, role: Role, existential: Concept) {
        add_once(self.relied.entry(filler).or_default(), (role, existential));
    }

    pub fn hold(&mut self, contacts: &Arc<Contacts>, holder: Individual) {
        let place = *self.places.entry(Arc::as_ptr(contacts).addr()).or_insert_with(|| {
            self.contacts.push((Arc::clone(contacts), Vec::new()));
            self.contacts.len() - 1
        });
        if self.holders.insert((place, holder)) {
            self.contacts[place].1.push(holder);
        }
    }

    /// Has the individual's successors found by a joint question, the same as those of the `others`.
    pub fn join(&mut self, individual: Individual, others: &[Individual]) {
        self.joint.entry(individual).or_default().extend(others);
        others.iter().for_each(|&other| _ = self.joint.entry(other).or_default().insert(individual));
    }

    /// For watches that no kept change rests on.
    pub fn forget_joint_questions(&mut self) {
        self.joint.clear();
        self.met.clear();
    }

    /// Those whose successors a joint question finds, sorted.
    pub fn joint_members(&self) -> Vec<Individual> {
        BTreeSet::from_iter(self.joint.keys().copied()).into_iter().collect()
    }

    /// The individuals that anonymous elements of other individuals may be related to.
    pub fn in_contact(&self) -> impl Iterator<Item = Individual> {
        self.touched.iter().chain(self.in_joint_models()).copied()
    }

    pub fn is_in_contact(&self, individual: Individual) -> bool {
        self.touched.contains(&individual) || self.joint.contains_key(&individual) || self.met.contains_key(&individual)
    }

    pub fn in_joint_models(&self) -> impl Iterator<Item = &Individual> {
        self.joint.keys().chain(self.met.keys())
    }

    pub fn value(&mut self, value: KeyValue, individual: Individual) {
        insert_sorted(self.valued.entry(value).or_default(), individual);
    }

    pub fn absorb(&mut self, other: Self) {
        for (filler, existentials) in other.relied {
            existentials.into_iter().for_each(|(role, existential)| self.rely(filler, role, existential));
        }
        for (contacts, holders) in other.contacts {
            holders.into_iter().for_each(|holder| self.hold(&contacts, holder));
        }
        self.touched.extend(other.touched);
        other.joint.into_iter().for_each(|(member, others)| self.joint.entry(member).or_default().extend(others));
        other.met.into_iter().for_each(|(touched, members)| self.met.entry(touched).or_default().extend(members));
        for (value, individuals) in other.valued {
            individuals.into_iter().for_each(|individual| self.value(value.clone(), individual));
        }
    }
}
