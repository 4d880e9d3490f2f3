//! What a query found.

use std::fmt;

use abox_kb::{Cancel, Literal};
use hashbrown::HashMap;
use indexmap::IndexSet;
use oxrdf::{BlankNode, BlankNodeRef, LiteralRef, NamedNodeRef, TermRef, Triple};
use spareval::{QueryEvaluationError, QueryResults};

use crate::Error;

/// The results of a query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Results {
    /// Of a SELECT.
    #[non_exhaustive]
    Solutions {
        /// The names of the columns, without `?`.
        variables: Vec<String>,
        /// Each has an entry for each variable, which is `None` if it is unbound.
        rows: Vec<Vec<Option<Term>>>,
    },
    /// Of an ASK.
    Boolean(bool),
    /// Of a CONSTRUCT: the subject, the predicate and the object of each triple. Each comes once.
    Graph(Vec<[Term; 3]>),
}

/// An RDF term. It is displayed as in N-Triples.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Term {
    /// An IRI, without brackets. A character of a name that may not stand in an IRI is percent-encoded.
    Iri(Box<str>),
    /// The label of a blank node that the query made, without `_:`.
    BlankNode(Box<str>),
    /// A literal.
    Literal(Literal),
}

impl Term {
    /// For the serializers of the command.
    #[doc(hidden)]
    pub fn as_rdf(&self) -> TermRef<'_> {
        match self {
            Self::Iri(iri) => NamedNodeRef::new_unchecked(iri).into(),
            Self::BlankNode(label) => BlankNodeRef::new_unchecked(label).into(),
            Self::Literal(literal) => TermRef::Literal(match &literal.language {
                Some(tag) => LiteralRef::new_language_tagged_literal_unchecked(&literal.lexical, tag),
                None => LiteralRef::new_typed_literal(&literal.lexical, NamedNodeRef::new_unchecked(&literal.datatype)),
            }),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_rdf().fmt(f)
    }
}

impl Results {
    pub(crate) fn collect(
        results: Result<QueryResults<'_>, QueryEvaluationError>,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let failed = |error: QueryEvaluationError| Error::Query(error.to_string());
        let go_on = || cancel.check().map_err(abox_precompletion::Error::from);
        let mut labels = Labels::default();
        Ok(match results.map_err(failed)? {
            QueryResults::Boolean(holds) => Self::Boolean(holds),
            QueryResults::Solutions(solutions) => {
                let variables: Vec<_> = solutions.variables().iter().map(|name| name.as_str().into()).collect();
                let mut rows = Vec::new();
                for solution in solutions {
                    go_on()?;
                    let solution = solution.map_err(failed)?;
                    let entry = |column: usize| solution.get(column).map(|term| labels.term(term.as_ref()));
                    rows.push((0..variables.len()).map(entry).collect());
                }
                Self::Solutions { variables, rows }
            }
            QueryResults::Graph(triples) => {
                let mut found = IndexSet::new();
                for triple in triples {
                    go_on()?;
                    let Triple { subject, predicate, object } = triple.map_err(failed)?;
                    let terms = [subject.as_ref().into(), predicate.as_ref().into(), object.as_ref()];
                    found.insert(terms.map(|term| labels.term(term)));
                }
                Self::Graph(found.into_iter().collect())
            }
        })
    }
}

/// Numbers the blank nodes in the order in which they come, since the evaluator's labels are random.
#[derive(Default)]
struct Labels(HashMap<BlankNode, usize>);

impl Labels {
    fn term(&mut self, term: TermRef<'_>) -> Term {
        match term {
            TermRef::BlankNode(node) => {
                let next = self.0.len();
                Term::BlankNode(format!("b{}", self.0.entry(node.into_owned()).or_insert(next)).into())
            }
            TermRef::NamedNode(iri) => Term::Iri(writable(iri.as_str())),
            TermRef::Literal(literal) => Term::Literal(Literal {
                lexical: literal.value().into(),
                datatype: writable(literal.datatype().as_str()),
                language: literal.language().map(Into::into),
            }),
        }
    }
}

/// Not every name in a knowledge base is an IRI. This escapes the characters that may not stand between angle brackets.
fn writable(name: &str) -> Box<str> {
    let is_barred = |byte: u8| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\');
    if !name.bytes().any(is_barred) {
        return name.into();
    }
    let escaped = name.chars().map(|character| match u8::try_from(character) {
        Ok(byte) if is_barred(byte) => format!("%{byte:02X}"),
        _ => character.into(),
    });
    escaped.collect()
}
