//! The clauses that every label must satisfy, indexed by the concepts in them.
//!
//! They come from the TBox's rules (⊑), from the structure of concepts (⊓, ⊔), and from lemmas.

use std::sync::Arc;

use abox_kb::{Concept, Form, Id, Role, TBox};
use abox_tbox::Table;
use abox_vocabulary::narrow;
use hashbrown::HashSet;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::label::{LabelBuf, LabelRef};

type Concepts = SmallVec<[Concept; 4]>;

/// How many clauses are worth sharing between threads.
const MANY: usize = 1 << 14;

/// A label with all of `body` has one of `heads`, which are sorted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    pub body: Concepts,
    pub heads: Concepts,
}

impl Clause {
    /// `body ⊑ head`, with a disjunction opened up. A name is false unless it is in the label, so `¬A` as a disjunct is `A` as
    /// a premise.
    fn new(tbox: &TBox, body: &[Concept], head: Concept) -> Self {
        let mut clause = Self { body: body.into(), heads: Concepts::new() };
        let disjuncts = match tbox.form(head) {
            Form::Bottom => &[],
            Form::Or(parts) => &parts[..],
            _ => return Self { heads: [head].into_iter().collect(), ..clause },
        };
        for &disjunct in disjuncts {
            match tbox.form(disjunct) {
                Form::NotName(_) => clause.body.push(!disjunct),
                _ => clause.heads.push(disjunct),
            }
        }
        clause
    }

    /// The concepts that have the clause in this list of theirs.
    fn listed_by(&self, list: List) -> &[Concept] {
        match list {
            List::AsPremise => &self.body,
            List::AsHead => &self.heads,
            List::Choices if self.heads.len() < 2 => &[],
            List::First | List::Choices => &self.body[..1],
        }
    }

    #[inline(always)]
    pub fn is_violated(&self, label: LabelRef<'_>) -> bool {
        label.contains_all(&self.body) && !label.contains_any(&self.heads)
    }

    /// What a violated clause forces on the label: `⊥`, its one possible head, or nothing if it leaves a choice.
    pub fn forces(&self, label: LabelRef<'_>) -> Option<Concept> {
        let mut possible = self.heads.iter().filter(|&&head| !label.contains(!head));
        match (possible.next(), possible.next()) {
            (None, _) => Some(Concept::BOTTOM),
            (Some(&only), None) => Some(only),
            _ => None,
        }
    }
}

/// The lists of clauses that a concept has.
#[derive(Clone, Copy)]
enum List {
    AsPremise,
    AsHead,
    /// The clauses whose first premise it is.
    First,
    /// Those of them that have several heads.
    Choices,
}

const LISTS: [List; 4] = [List::AsPremise, List::AsHead, List::First, List::Choices];

/// A restriction, with the role that it goes over.
type Restriction = (Role, Concept);

/// What the structure of some concepts asks of labels.
#[derive(Default)]
struct Structure {
    clauses: Vec<Clause>,
    /// Each concept that a universal passes on, with that universal.
    senders: Vec<(Concept, Restriction)>,
    /// The qualifier of each at-most restriction and its complement, with that restriction.
    counters: Vec<(Concept, Restriction)>,
}

impl Structure {
    fn add(&mut self, tbox: &TBox, concept: Concept) {
        let implied = match *tbox.form(concept) {
            Form::And(ref parts) => &parts[..],
            Form::Or(_) => std::slice::from_ref(&concept),
            Form::AtLeast(_, role, _) => tbox.domain(role),
            Form::DataAtLeast(_, property, _) => tbox.data_domain(property),
            Form::AtMost(_, role, qualifier) if qualifier != Concept::TOP => {
                self.counters.extend([qualifier, !qualifier].map(|case| (case, (role, concept))));
                &[]
            }
            _ => &[],
        };
        for &part in implied {
            // A conjunct must itself be in the label: a neighbour may count on it.
            let whole = Clause { body: Concepts::from_slice(&[concept]), heads: Concepts::from_slice(&[part]) };
            self.clauses.push(if part == concept { Clause::new(tbox, &[concept], part) } else { whole });
        }
        self.senders
            .extend(tbox.concepts().transitions(concept).iter().map(|&(role, filler)| (filler, (role, concept))));
    }
}

/// The clauses of the TBox and of every compiled concept.
#[derive(Debug)]
pub struct Index {
    clauses: Vec<Clause>,
    /// By [`List`].
    lists: [Table<u32>; 4],
    senders: Table<Restriction>,
    counters: Table<Restriction>,
}

impl Index {
    pub fn compile(tbox: &TBox) -> Self {
        let mut all = Structure::default();
        all.clauses.extend(tbox.global().iter().map(|&concept| Clause::new(tbox, &[Concept::TOP], concept)));
        let rules = tbox.rules().par_iter().with_min_len(MANY);
        all.clauses.par_extend(rules.map(|rule| Clause::new(tbox, &rule.body, rule.head)));
        (0..tbox.compiled()).for_each(|concept| all.add(tbox, Concept::from_index(concept)));
        let mut lists: [Table<u32>; 4] = Default::default();
        let at_once = if all.clauses.len() < MANY { LISTS.len() } else { 1 };
        lists.par_iter_mut().zip(LISTS).with_min_len(at_once).for_each(|(table, list)| {
            let mut entries = Vec::new();
            for (number, clause) in (0..).zip(&all.clauses) {
                entries.extend(clause.listed_by(list).iter().map(|&concept| (concept, number)));
            }
            *table = Table::new(&entries);
        });
        Self { clauses: all.clauses, lists, senders: Table::new(&all.senders), counters: Table::new(&all.counters) }
    }

    /// Whether the concept is one of several heads in some clause.
    pub fn is_alternative(&self, concept: Concept) -> bool {
        self.lists[List::AsHead as usize]
            .row(concept)
            .iter()
            .any(|&clause| self.clauses[clause as usize].heads.len() > 1)
    }
}

#[derive(Debug, Default)]
struct Entry {
    /// By [`List`].
    lists: [Vec<u32>; 4],
    senders: Vec<Restriction>,
    counters: Vec<Restriction>,
    registered: bool,
}

/// An index that grows.
#[derive(Debug, Default)]
struct OwnIndex {
    clauses: Vec<Clause>,
    /// By concept: one more than the place of its entry, or 0.
    places: Vec<u32>,
    entries: Vec<Entry>,
}

impl OwnIndex {
    #[inline]
    fn entry(&self, concept: Concept) -> Option<&Entry> {
        self.entries.get((*self.places.get(concept.index())? as usize).wrapping_sub(1))
    }

    fn entry_mut(&mut self, concept: Concept) -> &mut Entry {
        if self.places.len() <= concept.index() {
            self.places.resize(concept.index() + 1, 0);
        }
        if self.places[concept.index()] == 0 {
            self.entries.push(Entry::default());
            self.places[concept.index()] = self.entries.len() as u32;
        }
        &mut self.entries[self.places[concept.index()] as usize - 1]
    }

    fn add(&mut self, clause: Clause) {
        let number = narrow(self.clauses.len(), "clauses");
        for list in LISTS {
            clause
                .listed_by(list)
                .iter()
                .for_each(|&concept| self.entry_mut(concept).lists[list as usize].push(number));
        }
        self.clauses.push(clause);
    }

    fn register(&mut self, tbox: &TBox, concept: Concept) {
        let mut structure = Structure::default();
        structure.add(tbox, concept);
        structure.clauses.into_iter().for_each(|clause| self.add(clause));
        structure.senders.into_iter().for_each(|(filler, sender)| self.entry_mut(filler).senders.push(sender));
        structure.counters.into_iter().for_each(|(case, counter)| self.entry_mut(case).counters.push(counter));
    }
}

/// One worker's clauses: the compiled ones, and its own for lemmas and for the concepts that questions bring.
#[derive(Debug)]
pub struct Rules {
    compiled: Arc<Index>,
    own: OwnIndex,
    lemmas: HashSet<Clause>,
    queue: Vec<Concept>,
}

impl Rules {
    pub fn new(compiled: Arc<Index>) -> Self {
        Self { compiled, own: OwnIndex::default(), lemmas: HashSet::new(), queue: Vec::new() }
    }

    /// How many concepts this worker has entries for.
    pub fn own_size(&self) -> usize {
        self.own.entries.len()
    }

    /// Makes the clauses of a concept known. This must precede its use in a label.
    #[inline]
    pub fn register(&mut self, tbox: &TBox, concept: Concept) {
        if concept.index() >= tbox.compiled() && !std::mem::replace(&mut self.own.entry_mut(concept).registered, true) {
            self.own.register(tbox, concept);
        }
    }

    pub fn learn(&mut self, lemma: &Clause) {
        if !self.lemmas.contains(lemma) {
            self.lemmas.insert(lemma.clone());
            self.own.add(lemma.clone());
        }
    }

    #[inline]
    fn violated(&self, concept: Concept, list: List, label: LabelRef<'_>, mut found: impl FnMut(&Clause)) {
        let compiled = (&self.compiled.clauses, self.compiled.lists[list as usize].row(concept));
        let own = (&self.own.clauses, self.own.entry(concept).map_or(&[][..], |entry| &entry.lists[list as usize]));
        for (clauses, numbers) in [compiled, own] {
            for &number in numbers {
                let clause = &clauses[number as usize];
                if clause.is_violated(label) {
                    found(clause);
                }
            }
        }
    }

    /// The violated clauses that have `concept` as a premise, if it is `present`, or else as a head.
    #[inline]
    pub fn violated_by(&self, concept: Concept, present: bool, label: LabelRef<'_>, found: impl FnMut(&Clause)) {
        self.violated(concept, if present { List::AsPremise } else { List::AsHead }, label, found);
    }

    /// The violated clauses, or just those with several heads.
    pub fn violated_in(&self, label: LabelRef<'_>, only_choices: bool, mut found: impl FnMut(&Clause)) {
        let list = if only_choices { List::Choices } else { List::First };
        label.iter().for_each(|concept| self.violated(concept, list, label, &mut found));
    }

    /// Appends the concepts of a label that one step of unit propagation derives with the help of `concept`.
    pub fn derived_from(&self, concept: Concept, label: LabelRef<'_>, derived: &mut Vec<Concept>) {
        for (listed, list) in [(concept, List::AsPremise), (!concept, List::AsHead)] {
            for clause in self.listed(listed, list).filter(|clause| label.contains_all(&clause.body)) {
                derived.extend(clause.forces(label).filter(|&head| label.contains(head)));
            }
        }
    }

    fn listed(&self, concept: Concept, list: List) -> impl Iterator<Item = &Clause> {
        let own = self.own.entry(concept).map_or(&[][..], |entry| &entry.lists[list as usize]);
        let compiled = self.compiled.lists[list as usize].row(concept).iter();
        let compiled = compiled.map(|&number| &self.compiled.clauses[number as usize]);
        compiled.chain(own.iter().map(|&number| &self.own.clauses[number as usize]))
    }

    /// The universals that pass `concept` on, each with the role it goes over.
    #[inline]
    pub fn senders(&self, concept: Concept) -> impl Iterator<Item = (Role, Concept)> {
        let own = self.own.entry(concept).map_or(&[][..], |entry| &entry.senders);
        self.compiled.senders.row(concept).iter().chain(own).copied()
    }

    /// The at-most restrictions that `concept` or its complement qualifies.
    #[inline]
    pub fn counters(&self, concept: Concept) -> impl Iterator<Item = (Role, Concept)> {
        let own = self.own.entry(concept).map_or(&[][..], |entry| &entry.counters);
        self.compiled.counters.row(concept).iter().chain(own).copied()
    }

    /// Adds concepts to a closed label, and closes it again by unit propagation. On a clash it stops with `⊥` in the label.
    pub fn close(&mut self, tbox: &TBox, label: &mut LabelBuf, added: &[Concept]) {
        let mut queue = std::mem::take(&mut self.queue);
        queue.clear();
        queue.extend_from_slice(added);
        while let Some(concept) = queue.pop() {
            if label.borrowed().contains(!concept) {
                label.set(Concept::BOTTOM, true);
                break;
            }
            if label.set(concept, true) {
                self.register(tbox, concept);
                let label = label.borrowed();
                self.violated_by(concept, true, label, |clause| queue.extend(clause.forces(label)));
                self.violated_by(!concept, false, label, |clause| queue.extend(clause.forces(label)));
            }
        }
        self.queue = queue;
    }
}
