//! What a query found.

use std::fmt;

use abox_kb::Literal;
use abox_vocabulary::narrow;
use hashbrown::{DefaultHashBuilder, HashMap, HashSet};
use indexmap::IndexSet;
use oxrdf::{BlankNode, BlankNodeRef, LiteralRef, NamedNodeRef, TermRef, Triple};
use spareval::{QueryEvaluationError, QueryResults, QuerySolutionIter, QueryTripleIter};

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
    /// The label of a blank node of the data or of the query, without `_:`. It holds only within one result.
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

/// Fails if the work is cancelled, or if the evaluator has dropped an error.
pub type Check<'a> = &'a dyn Fn() -> Result<(), Error>;

pub fn failed(error: QueryEvaluationError) -> Error {
    Error::Query(error.to_string())
}

/// The variables and the rows. A dropped error may have let a wrong row through, or ended the rows early, so each step is checked.
pub fn rows(
    mut solutions: QuerySolutionIter<'_>,
    check: Check<'_>,
) -> (Vec<String>, impl Iterator<Item = Result<Vec<Option<Term>>, Error>>) {
    let variables: Vec<String> = solutions.variables().iter().map(|name| name.as_str().into()).collect();
    let (width, mut labels) = (variables.len(), Labels::default());
    let mut next = move || {
        let solution = solutions.next();
        check()?;
        let Some(solution) = solution.transpose().map_err(failed)? else { return Ok(None) };
        Ok(Some((0..width).map(|column| solution.get(column).map(|term| labels.term(term.as_ref()))).collect()))
    };
    (variables, std::iter::from_fn(move || next().transpose()))
}

/// Each triple once, checked as the rows are. Those that have come are remembered by the numbers of their terms.
pub fn triples(mut all: QueryTripleIter<'_>, check: Check<'_>) -> impl Iterator<Item = Result<[Term; 3], Error>> {
    let (mut labels, mut seen) = (Labels::default(), HashSet::new());
    let mut numbers = IndexSet::<Term, DefaultHashBuilder>::default();
    let mut next = move || loop {
        let triple = all.next();
        check()?;
        let Some(Triple { subject, predicate, object }) = triple.transpose().map_err(failed)? else { return Ok(None) };
        let terms = [subject.as_ref().into(), predicate.as_ref().into(), object.as_ref()].map(|term| labels.term(term));
        let number = |term| numbers.get_index_of(term).unwrap_or_else(|| numbers.insert_full(Term::clone(term)).0);
        if seen.insert(terms.each_ref().map(number).map(|number| narrow(number, "terms in one result"))) {
            return Ok(Some(terms));
        }
    };
    std::iter::from_fn(move || next().transpose())
}

impl Results {
    pub(crate) fn collect(results: QueryResults<'_>, check: Check<'_>) -> Result<Self, Error> {
        Ok(match results {
            QueryResults::Boolean(holds) => Self::Boolean(holds),
            QueryResults::Solutions(solutions) => {
                let (variables, rows) = rows(solutions, check);
                Self::Solutions { variables, rows: rows.collect::<Result<_, _>>()? }
            }
            QueryResults::Graph(all) => Self::Graph(triples(all, check).collect::<Result<_, _>>()?),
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
