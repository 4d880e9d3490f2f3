//! The facts of a model that are not in its labels.

use abox_kb::{Id, Individual, Role};
use hashbrown::{HashMap, HashSet};

use crate::fact::Fact;

/// The element that an individual is. Equal individuals have the same, until the next merge or split.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Identity(u64);

impl Identity {
    /// That of an individual without equals.
    fn own(individual: Individual) -> Self {
        Self(individual.index() as u64)
    }
}

/// The edges and equalities that were chosen. The lists keep a fact that was taken back, and `holds` tells.
#[derive(Clone, Debug, Default)]
pub struct Links {
    pub(super) holds: HashMap<Fact, bool>,
    pub(super) edges: HashMap<Individual, Vec<(Role, Individual)>>,
    /// The roles of those edges. They are few, so most walks over edges need not look at the lists.
    pub(super) roles: Vec<Role>,
    pub(super) same: HashMap<Individual, Vec<Individual>>,
    identities: HashMap<Individual, Identity>,
    /// How many identities were made for classes of equals.
    issued: u64,
    /// The smaller side of the last merge or split. It is empty if the two ends were, or still are, equal by other ways.
    pub(super) moved: Vec<Individual>,
}

/// One worker's links, and those of the model below them.
#[derive(Clone, Copy)]
pub(super) struct Layers<'a>(pub [&'a Links; 2]);

impl<'a> Layers<'a> {
    pub fn holds(self, fact: Fact) -> bool {
        self.0.iter().find_map(|links| links.holds.get(&fact)) == Some(&true)
    }

    pub fn partners(self, individual: Individual) -> impl Iterator<Item = Individual> + use<'a> {
        let listed = self.0.into_iter().filter_map(move |links| links.same.get(&individual)).flatten();
        listed.copied().filter(move |&other| self.holds(Fact::same(individual, other)))
    }

    #[inline]
    pub fn identity(self, individual: Individual) -> Identity {
        self.0.iter().find_map(|links| links.identities.get(&individual)).copied().unwrap_or(Identity::own(individual))
    }

    /// The equals of `start`, or none if `other` is among them. Fails if that takes more than `steps` equalities.
    fn side(self, start: Individual, other: Individual, mut steps: usize) -> Result<Vec<Individual>, ()> {
        let (mut side, mut seen, mut next) = (vec![start], HashSet::new(), 0);
        while let Some(&member) = side.get(next) {
            for partner in self.partners(member) {
                if partner == other {
                    return Ok(Vec::new());
                }
                steps = steps.checked_sub(1).ok_or(())?;
                side.extend((partner != start && seen.insert(partner)).then_some(partner));
            }
            next += 1;
        }
        Ok(side)
    }

    /// The equals of one of the two, itself first, at a cost that follows the fewer. None, if the two are equal.
    fn smaller_side(self, first: Individual, second: Individual) -> Vec<Individual> {
        let mut steps = 0;
        loop {
            if let Ok(side) = self.side(first, second, steps).or_else(|()| self.side(second, first, steps)) {
                return side;
            }
            steps = 2 * steps + 4;
        }
    }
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
    /// Changes a fact that has the other value in these links over those `below`.
    pub(super) fn set(&mut self, fact: Fact, holds: bool, below: &Self) {
        if let (Fact::Same(first, second), true) = (fact, holds) {
            self.merge(first, second, below);
        }
        self.note(fact, holds, below.holds.contains_key(&fact));
        if let (Fact::Same(first, second), false) = (fact, holds) {
            self.split(first, second, below);
        }
    }

    fn issue(&mut self, below: &Self) -> Identity {
        self.issued += 1;
        Identity(u64::from(u32::MAX) + below.issued + self.issued)
    }

    fn merge(&mut self, first: Individual, second: Individual, below: &Self) {
        let layers = Layers([self, below]);
        if layers.identity(first) == layers.identity(second) {
            return self.moved.clear();
        }
        let moved = layers.smaller_side(first, second);
        let host = if moved[0] == first { second } else { first };
        let mut identity = layers.identity(host);
        if identity == Identity::own(host) {
            identity = self.issue(below);
            self.identities.insert(host, identity);
        }
        self.relabel(moved, identity);
    }

    fn split(&mut self, first: Individual, second: Individual, below: &Self) {
        let moved = Layers([self, below]).smaller_side(first, second);
        let identity = if let [alone] = moved[..] { Identity::own(alone) } else { self.issue(below) };
        self.relabel(moved, identity);
    }

    fn relabel(&mut self, moved: Vec<Individual>, identity: Identity) {
        self.identities.extend(moved.iter().map(|&member| (member, identity)));
        self.moved = moved;
    }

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

    fn note(&mut self, fact: Fact, holds: bool, listed_elsewhere: bool) {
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
