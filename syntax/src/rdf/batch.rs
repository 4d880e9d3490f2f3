//! The triples of one stretch of a file, interned by one thread.

use abox_vocabulary::{Id, Literals, NameTable, Origin};
use oxrdf::{NamedOrBlankNodeRef, TermRef, TripleRef};

use super::graph::{Term, Triple};
use super::vocabulary::Node;
use crate::standard::{XSD_STRING, with_literal};

pub(super) const TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

/// Triples that wait to be merged into the graph. Their ids are the batch's own, of which only that of `rdf:type` is
/// the graph's too.
pub(super) struct Batch {
    pub names: NameTable<Node>,
    pub literals: Literals,
    pub triples: Vec<Triple>,
    /// The prefixes that this stretch declares.
    pub prefixes: Vec<(Box<str>, Box<str>)>,
    /// The file's prefix for blank nodes, then the label that was looked up last.
    blank: String,
    prefix_length: usize,
}

impl Batch {
    pub fn new(blank_prefix: &str) -> Self {
        let (mut names, literals, triples, prefixes): (NameTable<Node>, _, _, _) = Default::default();
        names.intern(TYPE);
        Self { names, literals, triples, prefixes, blank: blank_prefix.into(), prefix_length: blank_prefix.len() }
    }

    /// The id of `rdf:type`.
    pub fn type_node() -> Node {
        Node::from_index(0)
    }

    /// Whether a reader that is not given blocks should hand it over.
    pub fn is_full(&self) -> bool {
        self.triples.len() >= 1 << 14
    }

    /// Leaves an empty batch for the same file.
    pub fn take(&mut self) -> Self {
        let empty = Self::new(&self.blank[..self.prefix_length]);
        std::mem::replace(self, empty)
    }

    pub fn blank(&mut self, label: &str) -> Node {
        self.blank.truncate(self.prefix_length);
        self.blank.push_str(label);
        self.names.intern(&self.blank)
    }

    /// `tag` is empty if the literal has no language.
    pub fn literal(&mut self, lexical: &str, datatype: &str, tag: &str) -> Term {
        with_literal(lexical, datatype, tag, |literal| self.literals.push(literal).into())
    }

    pub fn add(&mut self, triple: TripleRef<'_>, origin: Origin) {
        let subject = match triple.subject {
            NamedOrBlankNodeRef::NamedNode(iri) => self.names.intern(iri.as_str()),
            NamedOrBlankNodeRef::BlankNode(blank) => self.blank(blank.as_str()),
        };
        let predicate = self.names.intern(triple.predicate.as_str());
        let object = match triple.object {
            TermRef::NamedNode(iri) => self.names.intern(iri.as_str()).into(),
            TermRef::BlankNode(blank) => self.blank(blank.as_str()).into(),
            // An empty tag is no language.
            TermRef::Literal(literal) if literal.language() == Some("") => {
                self.literal(literal.value(), XSD_STRING, "")
            }
            TermRef::Literal(literal) => {
                self.literal(literal.value(), literal.datatype().as_str(), literal.language().unwrap_or_default())
            }
        };
        self.triples.push(Triple { subject, predicate, object, origin });
    }
}
