//! The facts of a model that are not in its labels.

use abox_kb::{Individual, Role};
use hashbrown::HashMap;

use crate::fact::Fact;

/// The edges and equalities that were chosen. The lists keep a fact that was taken back, and `holds` tells.
#[derive(Clone, Debug, Default)]
pub struct Links {
    pub(super) holds: HashMap<Fact, bool>,
    pub(super) edges: HashMap<Individual, Vec<(Role, Individual)>>,
    /// The roles of those edges. They are few, so most walks over edges need not look at the lists.
    pub(super) roles: Vec<Role>,
    pub(super) same: HashMap<Individual, Vec<Individual>>,
}

/// Removes an entry from each of two lists, if both were the last to come.
fn pop_both<T: PartialEq>(lists: &mut HashMap<Individual, Vec<T>>, entries: [(Individual, T); 2]) -> bool {
    let last = entries[0].0 != entries[1].0
        && entries.iter().all(|(owner, entry)| lists.get(owner).and_then(|list| list.last()) == Some(entry));
    for (owner, _) in entries.iter().filter(|_| last) {
        lists.get_mut(owner).and_then(Vec::pop);
    }
    last
}

impl Links {
    /// A search takes its facts back in the reverse order, so this keeps the lists of a hub from filling with them.
    fn unlist(&mut self, fact: Fact) -> bool {
        match fact {
            Fact::Edge(subject, role, object) => {
                pop_both(&mut self.edges, [(subject, (role, object)), (object, (role.inverse(), subject))])
            }
            Fact::Same(first, second) => pop_both(&mut self.same, [(first, second), (second, first)]),
            Fact::Member(..) | Fact::Takes(..) => false,
        }
    }

    pub(super) fn set(&mut self, fact: Fact, holds: bool, listed_elsewhere: bool) {
        if !holds && !listed_elsewhere && self.unlist(fact) {
            self.holds.remove(&fact);
            return;
        }
        if self.holds.insert(fact, holds).is_some() || listed_elsewhere {
            return;
        }
        match fact {
            Fact::Edge(subject, role, object) => {
                if !self.roles.contains(&role) {
                    self.roles.extend([role, role.inverse()]);
                }
                self.edges.entry(subject).or_default().push((role, object));
                self.edges.entry(object).or_default().push((role.inverse(), subject));
            }
            Fact::Same(first, second) => {
                self.same.entry(first).or_default().push(second);
                self.same.entry(second).or_default().push(first);
            }
            Fact::Member(..) | Fact::Takes(..) => {}
        }
    }
}
