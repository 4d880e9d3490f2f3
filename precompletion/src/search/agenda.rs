//! What a search still has to look at. Going back to a choice brings back the agenda of that moment.

use std::collections::BTreeSet;

use abox_kb::{Id, Individual};
use abox_vocabulary::narrow;

use super::trail::ClauseRef;

/// A check that a change has called for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    Individual(Individual),
    /// Whether those that equal this individual may.
    Inequalities(Individual),
    /// Whether anonymous successors still fit the nominals that they touch.
    Contacts,
    /// The joint question of this individual. It waits for all other checks.
    Joint(Individual),
}

/// A list that is read from the front, and keeps what was read.
#[derive(Debug)]
struct Queue<T> {
    items: Vec<T>,
    next: usize,
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self { items: Vec::new(), next: 0 }
    }
}

type Mark = (usize, usize);

impl<T: Copy> Queue<T> {
    fn pop(&mut self) -> Option<T> {
        let item = *self.items.get(self.next)?;
        self.next += 1;
        Some(item)
    }

    fn mark(&self) -> Mark {
        (self.items.len(), self.next)
    }

    fn restore(&mut self, (length, next): Mark) {
        self.items.truncate(length);
        self.next = next;
    }
}

#[derive(Debug, Default)]
pub struct Agenda {
    /// Violated clauses that left a choice.
    choices: Queue<ClauseRef>,
    checks: Queue<Check>,
    joint: Queue<Individual>,
    marks: Vec<[Mark; 3]>,
    /// Where the latest check of the contacts, then of each individual, was put.
    places: Vec<u32>,
}

impl Agenda {
    pub fn add_choice(&mut self, clause: ClauseRef) {
        self.choices.items.push(clause);
    }

    /// The oldest violated clause. It stays on the agenda until [`Agenda::drop_choice`].
    pub fn choice(&self) -> Option<ClauseRef> {
        self.choices.items.get(self.choices.next).copied()
    }

    pub fn drop_choice(&mut self) {
        self.choices.pop();
    }

    /// Adds a check, unless it is waiting already.
    #[inline]
    pub fn add_check(&mut self, check: Check) {
        let slot = match check {
            Check::Individual(individual) => individual.index() + 1,
            Check::Contacts => 0,
            Check::Inequalities(_) => return self.checks.items.push(check),
            Check::Joint(member) if self.joint.items[self.joint.next..].last() == Some(&member) => return,
            Check::Joint(member) => return self.joint.items.push(member),
        };
        if self.places.len() <= slot {
            self.places.resize(slot + 1, 0);
        }
        let place = self.places[slot] as usize;
        if place < self.checks.next || self.checks.items.get(place) != Some(&check) {
            self.places[slot] = narrow(self.checks.items.len(), "steps of the search");
            self.checks.items.push(check);
        }
    }

    pub fn next_check(&mut self) -> Option<Check> {
        self.checks.pop().or_else(|| self.joint.pop().map(Check::Joint))
    }

    /// Drops the joint questions of the members of a group whose question has just been asked.
    pub fn drop_joint(&mut self, group: &BTreeSet<Individual>) {
        let waiting = self.joint.items[self.joint.next..].iter().filter(|member| !group.contains(member));
        let others: BTreeSet<Individual> = waiting.copied().collect();
        if others.len() < self.joint.items.len() - self.joint.next {
            self.joint.next = self.joint.items.len();
            self.joint.items.extend(others);
        }
    }

    /// Notes the agenda as it is before a choice.
    pub fn mark(&mut self) {
        self.marks.push([self.choices.mark(), self.checks.mark(), self.joint.mark()]);
    }

    pub fn backtrack(&mut self, level: usize) {
        if let Some(&[choices, checks, joint]) = self.marks.get(level) {
            self.choices.restore(choices);
            self.checks.restore(checks);
            self.joint.restore(joint);
            self.marks.truncate(level);
        }
    }

    pub fn clear(&mut self) {
        self.choices.restore((0, 0));
        self.checks.restore((0, 0));
        self.joint.restore((0, 0));
        self.marks.clear();
    }
}
