//! The clauses that every label must satisfy, indexed by the concepts in them.
//!
//! They come from the TBox's rules (⊑), from the structure of concepts (⊓, ⊔), and from lemmas.

use std::sync::Arc;

use abox_kb::{Concept, Form, Id, Role, TBox};
use hashbrown::HashSet;
use smallvec::SmallVec;

use crate::label::{LabelBuf, LabelRef};

type Concepts = SmallVec<[Concept; 4]>;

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

#[derive(Debug, Default)]
struct Entry {
    as_premise: Vec<u32>,
    as_head: Vec<u32>,
    /// The clauses whose first premise this is, and those of them that have several heads.
    first: Vec<u32>,
    choices: Vec<u32>,
    /// The universals that pass this concept on, each with the role it goes over.
    senders: Vec<(Role, Concept)>,
    /// The at-most restrictions that this concept or its complement qualifies.
    counters: Vec<(Role, Concept)>,
    registered: bool,
}

#[derive(Debug, Default)]
pub struct Index {
    clauses: Vec<Clause>,
    /// By concept: one more than the place of its entry, or 0.
    places: Vec<u32>,
    entries: Vec<Entry>,
}

impl Index {
    /// The clauses of the TBox and of every compiled concept.
    pub fn compile(tbox: &TBox) -> Self {
        let mut index = Self::default();
        tbox.global().iter().for_each(|&concept| index.add(Clause::new(tbox, &[Concept::TOP], concept)));
        tbox.rules().iter().for_each(|rule| index.add(Clause::new(tbox, &rule.body, rule.head)));
        (0..tbox.compiled()).for_each(|concept| index.register(tbox, Concept::from_index(concept)));
        index
    }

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
        let number = self.clauses.len() as u32;
        clause.body.iter().for_each(|&premise| self.entry_mut(premise).as_premise.push(number));
        clause.heads.iter().for_each(|&head| self.entry_mut(head).as_head.push(number));
        self.entry_mut(clause.body[0]).first.push(number);
        if clause.heads.len() > 1 {
            self.entry_mut(clause.body[0]).choices.push(number);
        }
        self.clauses.push(clause);
    }

    fn register(&mut self, tbox: &TBox, concept: Concept) {
        let implied = match *tbox.form(concept) {
            Form::And(ref parts) => &parts[..],
            Form::Or(_) => std::slice::from_ref(&concept),
            Form::AtLeast(_, role, _) => tbox.domain(role),
            Form::DataAtLeast(_, property, _) => tbox.data_domain(property),
            Form::AtMost(_, role, qualifier) if qualifier != Concept::TOP => {
                self.entry_mut(qualifier).counters.push((role, concept));
                self.entry_mut(!qualifier).counters.push((role, concept));
                &[]
            }
            _ => &[],
        };
        for &part in implied {
            // A conjunct must itself be in the label: a neighbour may count on it.
            let whole = Clause { body: [concept].into_iter().collect(), heads: [part].into_iter().collect() };
            self.add(if part == concept { Clause::new(tbox, &[concept], part) } else { whole });
        }
        for &(role, filler) in tbox.concepts().transitions(concept) {
            self.entry_mut(filler).senders.push((role, concept));
        }
    }

    /// Whether the concept is one of several heads in some clause.
    pub fn is_alternative(&self, concept: Concept) -> bool {
        self.entry(concept)
            .is_some_and(|entry| entry.as_head.iter().any(|&clause| self.clauses[clause as usize].heads.len() > 1))
    }
}

/// One worker's clauses: the compiled ones, and its own for lemmas and for the concepts that questions bring.
#[derive(Debug)]
pub struct Rules {
    compiled: Arc<Index>,
    own: Index,
    lemmas: HashSet<Clause>,
    queue: Vec<Concept>,
}

impl Rules {
    pub fn new(compiled: Arc<Index>) -> Self {
        Self { compiled, own: Index::default(), lemmas: HashSet::new(), queue: Vec::new() }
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
    fn violated(
        &self,
        concept: Concept,
        list: impl Fn(&Entry) -> &[u32],
        label: LabelRef<'_>,
        mut found: impl FnMut(&Clause),
    ) {
        for index in [&*self.compiled, &self.own] {
            for &clause in index.entry(concept).map_or(&[][..], &list) {
                let clause = &index.clauses[clause as usize];
                if clause.is_violated(label) {
                    found(clause);
                }
            }
        }
    }

    /// The violated clauses that have `concept` as a premise, if it is `present`, or else as a head.
    #[inline]
    pub fn violated_by(&self, concept: Concept, present: bool, label: LabelRef<'_>, found: impl FnMut(&Clause)) {
        self.violated(concept, |entry| if present { &entry.as_premise } else { &entry.as_head }, label, found);
    }

    /// The violated clauses, or just those with several heads.
    pub fn violated_in(&self, label: LabelRef<'_>, only_choices: bool, mut found: impl FnMut(&Clause)) {
        if only_choices {
            label.iter().for_each(|concept| self.violated(concept, |entry| &entry.choices, label, &mut found));
        } else {
            label.iter().for_each(|concept| self.violated(concept, |entry| &entry.first, label, &mut found));
        }
    }

    #[inline]
    fn entries(&self, concept: Concept) -> impl Iterator<Item = &Entry> {
        self.compiled.entry(concept).into_iter().chain(self.own.entry(concept))
    }

    /// The universals that pass `concept` on, each with the role it goes over.
    #[inline]
    pub fn senders(&self, concept: Concept) -> impl Iterator<Item = (Role, Concept)> {
        self.entries(concept).flat_map(|entry| entry.senders.iter().copied())
    }

    /// The at-most restrictions that `concept` or its complement qualifies.
    #[inline]
    pub fn counters(&self, concept: Concept) -> impl Iterator<Item = (Role, Concept)> {
        self.entries(concept).flat_map(|entry| entry.counters.iter().copied())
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
