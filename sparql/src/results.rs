//! What a query found.

use abox_kb::Cancel;
use hashbrown::HashMap;
use indexmap::IndexSet;
use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode, Term, Triple, Variable};
use spareval::{QueryEvaluationError, QueryResults};

use crate::Error;

/// The results of a query. A blank node in them is one that the query made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Results {
    /// Of a SELECT.
    Solutions {
        /// The columns.
        variables: Vec<Variable>,
        /// Each has an entry for each variable, which is `None` if it is unbound.
        rows: Vec<Vec<Option<Term>>>,
    },
    /// Of an ASK.
    Boolean(bool),
    /// Of a CONSTRUCT. Each triple comes once.
    Graph(Vec<Triple>),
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
                let (variables, mut rows) = (solutions.variables().to_vec(), Vec::new());
                for solution in solutions {
                    go_on()?;
                    let solution = solution.map_err(failed)?;
                    let entry = |column: usize| solution.get(column).map(|term| labels.term(term.clone()));
                    rows.push((0..variables.len()).map(entry).collect());
                }
                Self::Solutions { variables, rows }
            }
            QueryResults::Graph(triples) => {
                let mut found = IndexSet::new();
                for triple in triples {
                    go_on()?;
                    let Triple { subject, predicate, object } = triple.map_err(failed)?;
                    let subject: NamedOrBlankNode = match subject {
                        NamedOrBlankNode::NamedNode(iri) => writable(iri).into(),
                        NamedOrBlankNode::BlankNode(node) => labels.node(node).into(),
                    };
                    found.insert(Triple::new(subject, writable(predicate), labels.term(object)));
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
    fn node(&mut self, node: BlankNode) -> BlankNode {
        let next = self.0.len();
        BlankNode::new_unchecked(format!("b{}", self.0.entry(node).or_insert(next)))
    }

    fn term(&mut self, term: Term) -> Term {
        match term {
            Term::BlankNode(node) => self.node(node).into(),
            Term::NamedNode(iri) => writable(iri).into(),
            literal => literal,
        }
    }
}

/// Not every name in a knowledge base is an IRI. This escapes the characters that may not stand between angle brackets.
fn writable(name: NamedNode) -> NamedNode {
    let is_barred = |byte: u8| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\');
    if !name.as_str().bytes().any(is_barred) {
        return name;
    }
    let escaped = name.as_str().chars().map(|character| match u8::try_from(character) {
        Ok(byte) if is_barred(byte) => format!("%{byte:02X}"),
        _ => character.into(),
    });
    NamedNode::new_unchecked(escaped.collect::<String>())
}
