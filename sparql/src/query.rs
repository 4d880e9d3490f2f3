//! A query, from its text to its results.

use abox_precompletion::Reasoner;
use indexmap::IndexSet;
use oxrdf::NamedNode;
use spargebra::SparqlParser;
use spargebra::algebra::{Expression, GraphPattern, PropertyPathExpression};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern};
use tracing::{debug, info_span};

use crate::dataset::Dataset;
use crate::expression::{self, Failure};
use crate::extent::Extent;
use crate::graph::Graph;
use crate::sample::Sample;
use crate::{Error, ParseError, Results, algebra, plan};

const ONE_GRAPH: &str = "the knowledge base is the only graph";

/// A SELECT, ASK or CONSTRUCT query.
#[derive(Clone, Debug)]
pub struct Query {
    /// The algebra is not kept, since even cloning and dropping it recurse as deep as the query is long.
    text: Box<str>,
    extent: Extent,
    is_construct: bool,
    /// The IRIs that it looks for in the knowledge base.
    sought: IndexSet<NamedNode>,
}

impl Query {
    /// Reads a query.
    ///
    /// # Errors
    /// If it is malformed, has DESCRIBE, FROM, GRAPH or SERVICE, or is past a limit on its nesting or its length.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let text = text.trim_start_matches('\u{feff}');
        let extent = Extent::of(text)?;
        extent.with_stack(|| Self::examine(text, extent))
    }

    fn examine(text: &str, extent: Extent) -> Result<Self, ParseError> {
        let mut algebra = to_algebra(text)?;
        if matches!(algebra, spargebra::Query::Describe { .. }) {
            return Err(ParseError::unsupported("DESCRIBE", "use CONSTRUCT"));
        }
        if algebra.dataset().is_some() {
            return Err(ParseError::unsupported("FROM", ONE_GRAPH));
        }
        let (mut sought, mut open) = (IndexSet::new(), vec![algebra::root(&mut algebra)]);
        while let Some(pattern) = open.pop() {
            match pattern {
                GraphPattern::Graph { .. } => return Err(ParseError::unsupported("GRAPH", ONE_GRAPH)),
                GraphPattern::Service { .. } => return Err(ParseError::unsupported("SERVICE", ONE_GRAPH)),
                _ => sought.extend(matched(pattern).into_iter().cloned()),
            }
            let (operands, expressions) = algebra::parts(pattern);
            open.extend(algebra::exists_in(expressions, |expression| sought.extend(compared(expression).cloned())));
            open.extend(operands.into_iter().rev());
        }
        Ok(Self {
            text: text.into(),
            extent,
            is_construct: matches!(algebra, spargebra::Query::Construct { .. }),
            sought,
        })
    }

    /// Whether the results will be a [`Results::Graph`].
    pub fn is_construct(&self) -> bool {
        self.is_construct
    }

    /// All results, in the same order on every run. Each IRI that can match nothing gets a warning through `tracing`.
    ///
    /// The annotations are those that the loader was asked to keep.
    ///
    /// # Errors
    /// If the knowledge base is inconsistent, if the reasoner fails or is cancelled, or if the query calls an unknown function
    /// or calculates a number that is past the limit.
    pub fn evaluate(&self, reasoner: &Reasoner) -> Result<Results, Error> {
        reasoner.require_consistent()?;
        self.extent.with_stack(|| self.plan_and_run(reasoner))
    }

    fn plan_and_run(&self, reasoner: &Reasoner) -> Result<Results, Error> {
        let graph = Graph::new(reasoner);
        self.sought.iter().for_each(|iri| graph.vocabulary.warn_if_unknown(&graph.terms, iri.as_ref()));
        let mut planned = to_algebra(&self.text).map_err(|error| Error::Query(error.to_string()))?;
        info_span!("plan").in_scope(|| plan::order(&graph, algebra::root(&mut planned), &mut Sample::new()))?;
        debug!("evaluating {planned}");

        let _phase = info_span!("evaluate").entered();
        let dataset = Dataset::new(&graph);
        let failure = Failure::default();
        let evaluator = expression::prepare(algebra::root(&mut planned), &failure);
        let results = evaluator.prepare(&planned).execute(&dataset);
        let results = Results::collect(results, &reasoner.settings().cancel);
        dataset.failure().or(failure.get()).map_or(results, |failure| Err(failure.into()))
    }
}

fn to_algebra(text: &str) -> Result<spargebra::Query, ParseError> {
    SparqlParser::new().parse_query(text).map_err(|error| ParseError::syntax(&error))
}

/// The IRIs in a basic graph pattern, a path or a table of values.
fn matched(pattern: &GraphPattern) -> Vec<&NamedNode> {
    fn iri(term: &TermPattern) -> Option<&NamedNode> {
        if let TermPattern::NamedNode(iri) = term { Some(iri) } else { None }
    }
    let mut found = Vec::new();
    match pattern {
        GraphPattern::Bgp { patterns } => {
            for triple in patterns {
                let predicate = if let NamedNodePattern::NamedNode(iri) = &triple.predicate { Some(iri) } else { None };
                found.extend([iri(&triple.subject), predicate, iri(&triple.object)].into_iter().flatten());
            }
        }
        GraphPattern::Path { subject, path, object } => {
            use PropertyPathExpression::*;
            found.extend(iri(subject).into_iter().chain(iri(object)));
            let mut open = vec![path];
            while let Some(path) = open.pop() {
                match path {
                    NamedNode(iri) => found.push(iri),
                    NegatedPropertySet(iris) => found.extend(iris),
                    Reverse(a) | ZeroOrMore(a) | OneOrMore(a) | ZeroOrOne(a) => open.push(a),
                    Sequence(a, b) | Alternative(a, b) => open.extend([&**b, a]),
                }
            }
        }
        GraphPattern::Values { bindings, .. } => {
            let terms = bindings.iter().flatten().flatten();
            found.extend(terms.filter_map(|term| if let GroundTerm::NamedNode(iri) = term { Some(iri) } else { None }));
        }
        _ => {}
    }
    found
}

/// The IRIs that an expression compares with a variable.
fn compared(expression: &Expression) -> impl Iterator<Item = &NamedNode> {
    let mut operands: Vec<&Expression> = match expression {
        Expression::Equal(a, b) | Expression::SameTerm(a, b) => vec![a, b],
        Expression::In(a, list) => list.iter().chain([&**a]).collect(),
        _ => vec![],
    };
    if !operands.iter().any(|operand| matches!(operand, Expression::Variable(_))) {
        operands.clear();
    }
    operands.into_iter().filter_map(|operand| if let Expression::NamedNode(iri) = operand { Some(iri) } else { None })
}
