//! The entailed graph, as the evaluator sees it.

use std::borrow::Cow;
use std::cell::OnceCell;

use abox_precompletion::Error;
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};

use crate::expression::disguise;
use crate::graph::{Graph, Triples};
use crate::terms::Term;

pub struct Dataset<'a> {
    graph: &'a Graph<'a>,
    failure: OnceCell<Error>,
}

impl<'a> Dataset<'a> {
    pub fn new(graph: &'a Graph<'a>) -> Self {
        Self { graph, failure: OnceCell::new() }
    }

    /// The reasoner's first error. The evaluator drops those within an expression, which would falsify the results.
    pub fn failure(&self) -> Option<Error> {
        self.failure.get().cloned()
    }
}

impl<'a, 'g: 'a> QueryableDataset<'a> for &'a Dataset<'g> {
    type InternalTerm = Term;
    type Error = Error;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Term>,
        predicate: Option<&Term>,
        object: Option<&Term>,
        graph_name: Option<Option<&Term>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Term>, Error>> + use<'a, 'g> {
        let dataset: &'a Dataset<'g> = self;
        let triples: Triples<'a> = match graph_name {
            Some(None) => dataset.graph.triples([subject.copied(), predicate.copied(), object.copied()]),
            _ => Box::new(std::iter::empty()),
        };
        triples.map(move |triple| match triple {
            Ok([subject, predicate, object]) => Ok(InternalQuad { subject, predicate, object, graph_name: None }),
            Err(error) => Err(dataset.failure.get_or_init(|| error).clone()),
        })
    }

    fn internalize_term(&self, term: oxrdf::Term) -> Result<Term, Error> {
        Ok(self.graph.terms.intern(disguise::take_off(Cow::Owned(term)).into_owned()))
    }

    fn externalize_term(&self, term: Term) -> Result<oxrdf::Term, Error> {
        Ok(self.graph.terms.resolve(term))
    }

    fn externalize_expression_term(&self, term: Term) -> Result<ExpressionTerm, Error> {
        Ok(disguise::put_on(self.graph.terms.resolve(term)))
    }
}
