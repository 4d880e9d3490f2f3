//! The triples that use the vocabulary, indexed by subject. Each records whether the mapping has used it.

use std::cell::Cell;

use abox_vocabulary::{Id, LiteralRef, Literals};
use hashbrown::HashSet;

use super::graph::{Nodes, Term, Triple};
use super::vocabulary::{self as v, Node};

pub(super) struct Entry {
    pub triple: Triple,
    used: Cell<bool>,
}

impl Entry {
    /// Marks the triple as used, and returns its object.
    pub fn take(&self) -> Term {
        self.used.set(true);
        self.triple.object
    }

    pub fn is_used(&self) -> bool {
        self.used.get()
    }
}

pub(super) struct Structure {
    /// Sorted, and without repeats.
    pub entries: Vec<Entry>,
    /// Where each node's entries start, up to the last subject, and then where they end.
    starts: Vec<usize>,
    pub literals: Literals,
}

impl Structure {
    pub fn new(mut triples: Vec<Triple>, literals: Literals) -> Self {
        let mut seen = HashSet::new();
        triples.retain(|t| t.object.literal().is_none_or(|id| seen.insert((t.subject, t.predicate, literals.get(id)))));
        drop(seen);
        triples.sort_unstable();
        triples.dedup_by_key(|triple| (triple.subject, triple.predicate, triple.object));
        let mut starts = Vec::new();
        for (at, triple) in triples.iter().enumerate() {
            starts.resize(triple.subject.index() + 1, at);
        }
        starts.push(triples.len());
        let entries = triples.into_iter().map(|triple| Entry { triple, used: Cell::new(false) }).collect();
        Self { entries, starts, literals }
    }

    pub fn triples(&self) -> impl Iterator<Item = Triple> {
        self.entries.iter().map(|entry| entry.triple)
    }

    /// The triples with this subject.
    pub fn about(&self, subject: Node) -> &[Entry] {
        match self.starts.get(subject.index()..subject.index() + 2) {
            Some(&[start, end]) => &self.entries[start..end],
            _ => &[],
        }
    }

    /// The triples with this subject and predicate.
    pub fn all(&self, subject: Node, predicate: Node) -> &[Entry] {
        let about = self.about(subject);
        let rest = &about[about.partition_point(|entry| entry.triple.predicate < predicate)..];
        &rest[..rest.partition_point(|entry| entry.triple.predicate == predicate)]
    }

    /// The triples that say what a restriction demands. Their predicates are neighbours in the vocabulary.
    pub fn constraints(&self, subject: Node) -> &[Entry] {
        let about = self.about(subject);
        let rest = &about[about.partition_point(|entry| entry.triple.predicate < v::SOME_VALUES_FROM)..];
        &rest[..rest.partition_point(|entry| v::is_constraint(entry.triple.predicate))]
    }

    /// The triple with this subject and predicate, if there is exactly one.
    pub fn one(&self, subject: Node, predicate: Node) -> Option<&Entry> {
        if let [entry] = self.all(subject, predicate) { Some(entry) } else { None }
    }

    pub fn take(&self, subject: Node, predicate: Node) -> Option<Term> {
        self.one(subject, predicate).map(Entry::take)
    }

    pub fn literal(&self, term: Term) -> Option<LiteralRef<'_>> {
        term.literal().map(|id| self.literals.get(id))
    }

    /// The members of a list, unless it is broken, branched or cyclic.
    pub fn peek_list(&self, head: Term) -> Option<Vec<Term>> {
        self.walk(head, |entry| entry.triple.object)
    }

    /// As `peek_list`, and marks the list's triples as used.
    pub fn take_list(&self, head: Term) -> Option<Vec<Term>> {
        self.walk(head, Entry::take)
    }

    fn walk(&self, head: Term, object: impl Fn(&Entry) -> Term) -> Option<Vec<Term>> {
        let mut members = Vec::new();
        let mut cell = head.node()?;
        // Brent's method: a cycle comes back to the cell that was passed at the last power of two.
        let mut landmark = cell;
        while cell != v::NIL {
            members.push(object(self.one(cell, v::FIRST)?));
            cell = object(self.one(cell, v::REST)?).node()?;
            if cell == landmark {
                return None;
            }
            if members.len().is_power_of_two() {
                landmark = cell;
            }
        }
        Some(members)
    }

    /// The term as a message shows it.
    pub fn show_term(&self, term: Term, nodes: &Nodes) -> String {
        nodes.show_term(term, &self.literals)
    }

    /// The triple as a message shows it.
    pub fn show(&self, triple: Triple, nodes: &Nodes) -> String {
        let object = self.show_term(triple.object, nodes);
        format!("{} {} {object}", nodes.show(triple.subject), nodes.show(triple.predicate))
    }
}
