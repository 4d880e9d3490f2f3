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

#[derive(Clone, Copy, Debug, Default)]
struct Mark {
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
    choices: Vec<Mark>,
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

    /// Remembers the agenda before a choice.
    pub fn mark(&mut self) {
        self.choices.push(Mark { done: self.done, branchings: self.branchings.len(), watched: self.watched.len() });
    }

    /// Keeps the first `level` choices.
    pub fn undo(&mut self, level: usize) {
        if let Some(&mark) = self.choices.get(level) {
            self.choices.truncate(level);
            self.restore(mark);
        }
    }

    pub fn clear(&mut self) {
        self.choices.clear();
        self.restore(Mark::default());
    }

    fn restore(&mut self, mark: Mark) {
        self.done = mark.done;
        self.branchings.truncate(mark.branchings);
        for concept in self.watched.drain(mark.watched..) {
            self.narrowed.at(concept).pop();
        }
    }
}
