//! The work that waits on one branch.

use abox_kb::Concept;

use super::lemmas::LemmaId;
use super::table::Table;

/// The branching of an or-node.
#[derive(Clone, Copy, Debug)]
pub enum Branching {
    /// A disjunction in the label.
    Union(Concept),
    /// The alternatives of a state that is too small.
    Lapsed(LemmaId),
}

/// How far each list has been worked off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// Of the concepts that hold.
    pub known: usize,
    /// Of the label.
    pub label: usize,
    /// Of the branchings. The earlier ones have an alternative in the label.
    pub branchings: usize,
}

/// A moment to go back to. The default is the empty agenda.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bookmark {
    done: Progress,
    branchings: usize,
    watched: usize,
}

#[derive(Debug, Default)]
pub struct Agenda {
    pub done: Progress,
    branchings: Vec<Branching>,
    /// By concept: the branchings that lose an alternative when it holds.
    narrowed: Table<Vec<Branching>>,
    /// The row of each entry in `narrowed`, oldest first.
    watched: Vec<Concept>,
}

impl Agenda {
    pub fn push(&mut self, branching: Branching, alternatives: &[Concept]) {
        self.branchings.push(branching);
        for &alternative in alternatives {
            self.narrowed.at(!alternative).push(branching);
            self.watched.push(!alternative);
        }
    }

    /// The oldest branching that may still need a choice.
    pub fn next(&self) -> Option<Branching> {
        self.branchings.get(self.done.branchings).copied()
    }

    pub fn narrowed_by(&self, concept: Concept) -> &[Branching] {
        self.narrowed.get(concept)
    }

    pub fn mark(&self) -> Bookmark {
        Bookmark { done: self.done, branchings: self.branchings.len(), watched: self.watched.len() }
    }

    pub fn undo(&mut self, mark: Bookmark) {
        self.done = mark.done;
        self.branchings.truncate(mark.branchings);
        for concept in self.watched.drain(mark.watched..) {
            self.narrowed.at(concept).pop();
        }
    }
}
