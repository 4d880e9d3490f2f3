//! One branch of a tree of prestates: what is known of one element, and why.
//!
//! A concept *holds* if it follows from what was given and chosen. It is also *obliged* if the model has to make it true.
//! Only the obliged concepts form the label, so semantic branching prunes without asking for further successors.

use std::ops::Range;

use abox_kb::Concept;

use super::agenda::Bookmark;
use super::table::Table;

/// Concepts that all hold, and that no element satisfies together.
pub type Clash = Vec<Concept>;

#[derive(Clone, Debug)]
enum Origin {
    Given,
    Chosen,
    /// Its premises, as a part of [`Trail::premises`].
    Derived(Range<usize>),
}

#[derive(Debug)]
struct Fact {
    origin: Origin,
    level: usize,
}

#[derive(Debug, Default)]
struct Slot {
    /// One more than its place on the trail, or 0.
    place: u32,
    obliged: bool,
}

/// The lengths of the trail's lists, and where the agenda stood.
#[derive(Clone, Copy, Debug, Default)]
struct Mark {
    known: usize,
    label: usize,
    premises: usize,
    agenda: Bookmark,
}

#[derive(Debug, Default)]
pub struct Trail {
    slots: Table<Slot>,
    known: Vec<Concept>,
    facts: Vec<Fact>,
    label: Vec<Concept>,
    premises: Vec<Concept>,
    /// The trail before each choice.
    choices: Vec<Mark>,
}

impl Trail {
    /// The concepts that hold, oldest first.
    pub fn known(&self) -> &[Concept] {
        &self.known
    }

    /// The obliged concepts, oldest first.
    pub fn label(&self) -> &[Concept] {
        &self.label
    }

    #[inline]
    pub fn holds(&self, concept: Concept) -> bool {
        self.slots.get(concept).place != 0
    }

    #[inline]
    pub fn is_obliged(&self, concept: Concept) -> bool {
        self.slots.get(concept).obliged
    }

    /// How many choices the branch has made.
    pub fn level(&self) -> usize {
        self.choices.len()
    }

    fn fact(&self, held: Concept) -> &Fact {
        &self.facts[self.slots.get(held).place as usize - 1]
    }

    pub fn level_of(&self, held: Concept) -> usize {
        self.fact(held).level
    }

    /// What a concept was derived from. `None` if it was given or chosen.
    pub fn premises(&self, held: Concept) -> Option<&[Concept]> {
        match &self.fact(held).origin {
            Origin::Derived(range) => Some(&self.premises[range.clone()]),
            Origin::Given | Origin::Chosen => None,
        }
    }

    fn push(&mut self, concept: Concept, origin: Origin) {
        self.known.push(concept);
        self.facts.push(Fact { origin, level: self.level() });
        self.slots.at(concept).place = self.known.len() as u32;
    }

    /// Assumes a concept, before any choice.
    pub fn give(&mut self, concept: Concept) -> Result<(), Clash> {
        if !self.holds(concept) {
            self.push(concept, Origin::Given);
        }
        if self.holds(!concept) { Err(vec![concept, !concept]) } else { Ok(()) }
    }

    /// Opens a level with a concept that is undecided.
    pub fn choose(&mut self, concept: Concept, agenda: Bookmark) {
        self.choices.push(Mark {
            known: self.known.len(),
            label: self.label.len(),
            premises: self.premises.len(),
            agenda,
        });
        self.push(concept, Origin::Chosen);
        self.oblige(concept);
    }

    /// Records that a concept follows from premises that hold.
    pub fn infer(&mut self, concept: Concept, premises: impl IntoIterator<Item = Concept>) -> Result<(), Clash> {
        if self.holds(!concept) {
            return Err(premises.into_iter().chain([!concept]).collect());
        }
        if !self.holds(concept) {
            let start = self.premises.len();
            self.premises.extend(premises);
            self.push(concept, Origin::Derived(start..self.premises.len()));
        }
        Ok(())
    }

    /// Puts a concept that holds into the label.
    pub fn oblige(&mut self, held: Concept) {
        if !std::mem::replace(&mut self.slots.at(held).obliged, true) {
            self.label.push(held);
        }
    }

    /// Infers the concepts, and puts them into the label.
    pub fn add(&mut self, concepts: &[Concept], premises: &[Concept]) -> Result<(), Clash> {
        for &concept in concepts {
            self.infer(concept, premises.iter().copied())?;
            self.oblige(concept);
        }
        Ok(())
    }

    /// Keeps the first `level` choices. If that takes any back, returns where the agenda stood before them.
    pub fn undo(&mut self, level: usize) -> Option<Bookmark> {
        let mark = *self.choices.get(level)?;
        self.choices.truncate(level);
        self.restore(mark);
        Some(mark.agenda)
    }

    pub fn clear(&mut self) {
        self.choices.clear();
        self.restore(Mark::default());
    }

    fn restore(&mut self, mark: Mark) {
        self.label.drain(mark.label..).for_each(|concept| self.slots.at(concept).obliged = false);
        self.known.drain(mark.known..).for_each(|concept| self.slots.at(concept).place = 0);
        self.facts.truncate(mark.known);
        self.premises.truncate(mark.premises);
    }
}
