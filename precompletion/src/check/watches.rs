//! What the passed checks rest on beyond an individual's own label, so that a change there can call for them again.
//!
//! Entries are never taken back. A stale one costs a needless check, and no more.

use std::sync::Arc;

use abox_kb::{Concept, Individual, Role};
use hashbrown::{HashMap, HashSet};

use super::keys::KeyValue;
use crate::verify::Contacts;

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
    /// The individuals whose successors are found by the joint question, sorted.
    pub joint: Vec<Individual>,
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

    pub fn join(&mut self, individual: Individual) {
        insert_sorted(&mut self.joint, individual);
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
        other.joint.into_iter().for_each(|individual| self.join(individual));
        for (value, individuals) in other.valued {
            individuals.into_iter().for_each(|individual| self.value(value.clone(), individual));
        }
    }
}
