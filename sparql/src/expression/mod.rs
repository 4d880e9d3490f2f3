//! Expressions over literals as they were asserted, and over numbers of any length.
//!
//! The evaluator turns each literal into a value of fixed size, which loses its spelling and its datatype, and takes a number that
//! does not fit for no number. So such literals pass through it in disguise, and the operators that they concern are replaced.

mod aggregate;
pub mod disguise;
mod number;
mod operator;
mod order;
mod rewrite;

use std::sync::{Arc, OnceLock};

use abox_precompletion::Error;
use spareval::QueryEvaluator;
use spargebra::algebra::GraphPattern;

use aggregate::Aggregate;
use operator::Operator;

/// The first limit that an expression has met. The evaluator knows only type errors, for which it drops a row in silence.
#[derive(Clone, Default)]
pub struct Failure(Arc<OnceLock<String>>);

impl Failure {
    pub fn get(&self) -> Option<Error> {
        self.0.get().cloned().map(Error::Limit)
    }

    fn raise<T>(&self, cause: String) -> Option<T> {
        self.0.get_or_init(|| cause);
        None
    }
}

/// Rewrites the expressions of a query, and returns the evaluator that can run them.
pub fn prepare(pattern: &mut GraphPattern, failure: &Failure) -> QueryEvaluator {
    let mut rewriter = rewrite::Rewriter::default();
    rewriter.pattern(pattern);
    let evaluator = rewriter.operators.into_iter().fold(QueryEvaluator::new(), |evaluator, operator: Operator| {
        let failure = failure.clone();
        evaluator.with_custom_function(operator.name(), move |operands| operator.apply(operands, &failure))
    });
    Aggregate::ALL.into_iter().fold(evaluator, |evaluator, aggregate| {
        let failure = failure.clone();
        evaluator.with_custom_aggregate_function(aggregate.name(), move || Box::new(aggregate.start(failure.clone())))
    })
}
