//! The triples of one stretch of a file, interned by one thread.

use abox_kb::{Literals, NameTable, Origin};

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

    pub fn blank(&mut self, label: &str) -> Node {
        self.blank.truncate(self.prefix_length);
        self.blank.push_str(label);
        self.names.intern(&self.blank)
    }

    /// `tag` is empty if the literal has no language.
    pub fn literal(&mut self, lexical: &str, datatype: &str, tag: &str) -> Term {
        with_literal(lexical, datatype, tag, |literal| self.literals.push(literal).into())
    }

    /// Adds a triple from an Oxigraph parser.
    pub fn add(&mut self, triple: &oxrdf::Triple, origin: Origin) {
        let subject = match &triple.subject {
            oxrdf::NamedOrBlankNode::NamedNode(iri) => self.names.intern(iri.as_str()),
            oxrdf::NamedOrBlankNode::BlankNode(blank) => self.blank(blank.as_str()),
        };
        let predicate = self.names.intern(triple.predicate.as_str());
        let object = match &triple.object {
            oxrdf::Term::NamedNode(iri) => self.names.intern(iri.as_str()).into(),
            oxrdf::Term::BlankNode(blank) => self.blank(blank.as_str()).into(),
            // An empty `xml:lang` takes the language away.
            oxrdf::Term::Literal(literal) if literal.language() == Some("") => {
                self.literal(literal.value(), XSD_STRING, "")
            }
            oxrdf::Term::Literal(literal) => {
                self.literal(literal.value(), literal.datatype().as_str(), literal.language().unwrap_or_default())
            }
        };
        self.triples.push(Triple { subject, predicate, object, origin });
    }
}
