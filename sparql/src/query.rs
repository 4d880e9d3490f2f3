//! A query, from its text to its results.

use abox_kb::Cancelled;
use abox_precompletion::Reasoner;
use abox_vocabulary::catch;
use spareval::QueryResults;
use spargebra::SparqlParser;
use spargebra::algebra::GraphPattern;
use spargebra::term::NamedNodePattern;
use tracing::{debug, info_span};

use crate::dataset::Dataset;
use crate::expression::{self, Failure};
use crate::extent::Extent;
use crate::graph::Graph;
use crate::mentions::Mentions;
use crate::results::{self, Check};
use crate::sample::Sample;
use crate::{Error, Lexicon, ParseError, Results, Term, algebra, interrupt, plan};

pub const ONE_GRAPH: &str = "the knowledge base is the only graph";

/// A SELECT, ASK or CONSTRUCT query.
#[derive(Clone, Debug)]
pub struct Query {
    /// The algebra is not kept, since even cloning and dropping it recurse as deep as the query is long.
    text: Box<str>,
    extent: Extent,
    is_construct: bool,
    is_select: bool,
}

impl Query {
    /// Reads a query.
    ///
    /// # Errors
    /// If it is malformed, has DESCRIBE, FROM, GRAPH or SERVICE, or is past a limit on its nesting or its length.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        Self::read(text, Ok)
    }

    /// The same for a stranger's query. It fails too if the parser would take long.
    #[doc(hidden)]
    pub fn parse_quickly(text: &str) -> Result<Self, ParseError> {
        Self::read(text, Extent::require_quick)
    }

    fn read(text: &str, admit: fn(Extent) -> Result<Extent, ParseError>) -> Result<Self, ParseError> {
        let text = text.trim_start_matches('\u{feff}');
        let extent = admit(Extent::of(text)?)?;
        extent.with_stack(|| {
            let mut algebra = to_algebra(text)?;
            examine(&mut algebra)?;
            Ok(Self {
                text: text.into(),
                extent,
                is_construct: matches!(algebra, spargebra::Query::Construct { .. }),
                is_select: matches!(algebra, spargebra::Query::Select { .. }),
            })
        })
    }

    /// Whether the results will be a [`Results::Graph`].
    pub fn is_construct(&self) -> bool {
        self.is_construct
    }

    /// Whether the results will be [`Results::Solutions`].
    #[doc(hidden)]
    pub fn is_select(&self) -> bool {
        self.is_select
    }

    /// All results, in the same order on every run. Each IRI that can match nothing gets a warning through `tracing`.
    ///
    /// The annotations are those that the loader was asked to keep.
    ///
    /// # Errors
    /// If the knowledge base is inconsistent, if the reasoner fails or is cancelled, or if the query has a pattern that is no
    /// axiom of OWL 2 DL, calls an unknown function or calculates a number that is past the limit.
    pub fn evaluate(&self, reasoner: &Reasoner) -> Result<Results, Error> {
        self.evaluate_with(reasoner, &Lexicon::new(reasoner.ontology()))
    }

    /// The same, with a lexicon that is kept for many queries.
    #[doc(hidden)]
    pub fn evaluate_with(&self, reasoner: &Reasoner, lexicon: &Lexicon) -> Result<Results, Error> {
        self.run(reasoner, lexicon, Results::collect)
    }

    /// Hands the variables and the rows of a SELECT to `consume`. Each row is found when it is asked for. After an error the rows so
    /// far are solutions, but not all.
    #[doc(hidden)]
    pub fn stream<T>(
        &self,
        reasoner: &Reasoner,
        consume: impl FnOnce(&[String], &mut dyn Iterator<Item = Result<Vec<Option<Term>>, Error>>) -> T,
    ) -> Result<T, Error> {
        self.stream_with(reasoner, &Lexicon::new(reasoner.ontology()), consume)
    }

    /// The same, with a lexicon that is kept for many queries.
    #[doc(hidden)]
    pub fn stream_with<T>(
        &self,
        reasoner: &Reasoner,
        lexicon: &Lexicon,
        consume: impl FnOnce(&[String], &mut dyn Iterator<Item = Result<Vec<Option<Term>>, Error>>) -> T,
    ) -> Result<T, Error> {
        self.run(reasoner, lexicon, |results, check| match results {
            QueryResults::Solutions(solutions) => {
                let (variables, mut rows) = results::rows(solutions, check);
                Ok(consume(&variables, &mut rows))
            }
            _ => Err(Error::Query("only a SELECT query has rows".into())),
        })
    }

    /// As [`Query::stream`], for the triples of a CONSTRUCT.
    #[doc(hidden)]
    pub fn stream_triples<T>(
        &self,
        reasoner: &Reasoner,
        consume: impl FnOnce(&mut dyn Iterator<Item = Result<[Term; 3], Error>>) -> T,
    ) -> Result<T, Error> {
        self.run(reasoner, &Lexicon::new(reasoner.ontology()), |results, check| match results {
            QueryResults::Graph(triples) => Ok(consume(&mut results::triples(triples, check))),
            _ => Err(Error::Query("only a CONSTRUCT query has triples".into())),
        })
    }

    fn run<T>(
        &self,
        reasoner: &Reasoner,
        lexicon: &Lexicon,
        read: impl FnOnce(QueryResults<'_>, Check<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.extent.with_stack(|| {
            let mut algebra = to_algebra(&self.text).map_err(|error| Error::Query(error.to_string()))?;
            let mentions = examine(&mut algebra).map_err(|error| Error::Query(error.to_string()))?;
            plan_and_run(algebra, &mentions, reasoner, lexicon, read)
        })
    }
}

/// Refuses what is not supported, and finds the names.
pub fn examine(algebra: &mut spargebra::Query) -> Result<Mentions, ParseError> {
    if matches!(algebra, spargebra::Query::Describe { .. }) {
        return Err(ParseError::unsupported("DESCRIBE", "use CONSTRUCT"));
    }
    if algebra.dataset().is_some() {
        return Err(ParseError::unsupported("FROM", ONE_GRAPH));
    }
    let (mut mentions, mut open) = (Mentions::default(), vec![algebra::root(algebra)]);
    while let Some(pattern) = open.pop() {
        leave_default_graph(pattern);
        match pattern {
            GraphPattern::Graph { .. } => return Err(ParseError::unsupported("GRAPH", ONE_GRAPH)),
            GraphPattern::Service { .. } => return Err(ParseError::unsupported("SERVICE", ONE_GRAPH)),
            _ => mentions.pattern(pattern),
        }
        let (operands, expressions) = algebra::parts(pattern);
        open.extend(algebra::exists_in(expressions, |expression| mentions.expression(expression)));
        open.extend(operands.into_iter().rev());
    }
    Ok(mentions)
}

/// rdflib has this name for the default graph.
pub const DEFAULT_GRAPH: &str = "urn:x-rdflib:default";

fn leave_default_graph(pattern: &mut GraphPattern) {
    while let GraphPattern::Graph { name: NamedNodePattern::NamedNode(name), inner } = pattern
        && *name == DEFAULT_GRAPH
    {
        *pattern = std::mem::take(inner);
    }
}

pub fn plan_and_run<T>(
    mut query: spargebra::Query,
    mentions: &Mentions,
    reasoner: &Reasoner,
    lexicon: &Lexicon,
    read: impl FnOnce(QueryResults<'_>, Check<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    reasoner.require_consistent()?;
    let (graph, cancel) = (Graph::new(reasoner, lexicon, mentions), &reasoner.settings().cancel);
    mentions.steps.iter().try_for_each(|iri| graph.vocabulary.require_predicate(&graph.terms, iri))?;
    mentions.offered().try_for_each(|iri| graph.vocabulary.require_name(&graph.terms, &iri))?;
    info_span!("plan").in_scope(|| plan::order(&graph, algebra::root(&mut query), &mut Sample::new()))?;
    mentions.sought.iter().for_each(|iri| graph.vocabulary.warn_if_unknown(&graph.terms, iri.as_ref()));
    debug!("evaluating {query}");

    let _phase = info_span!("evaluate").entered();
    let (dataset, failure) = (Dataset::new(&graph), Failure::default());
    let evaluator = expression::prepare(algebra::root(&mut query), &failure);
    let evaluator = interrupt::prepare(algebra::root(&mut query), evaluator, cancel);
    let failed = || dataset.failure().or(failure.get()).map_or(Ok(()), Err);
    let check = || Ok(failed().and_then(|()| Ok(cancel.check()?))?);
    let read = catch::<_, Cancelled>(|| {
        let results = evaluator.prepare(&query).execute(&dataset);
        results.map_err(results::failed).and_then(|results| read(results, &check))
    });
    failed()?;
    read.map_err(abox_precompletion::Error::from)?
}

fn to_algebra(text: &str) -> Result<spargebra::Query, ParseError> {
    SparqlParser::new().parse_query(text).map_err(|error| ParseError::syntax(&error))
}
