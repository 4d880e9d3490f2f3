//! The aggregates that compare or add.

use std::borrow::Cow;

use oxrdf::{Literal, NamedNode, Term};
use spareval::AggregateFunctionAccumulator;

use super::operator::Operator;
use super::{Failure, disguise, order};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aggregate {
    Min,
    Max,
    Sum,
    Avg,
}

impl Aggregate {
    pub const ALL: [Self; 4] = [Self::Min, Self::Max, Self::Sum, Self::Avg];

    /// No query can name it, since this is no IRI.
    pub fn name(self) -> NamedNode {
        NamedNode::new_unchecked(format!("aggregate {self:?}"))
    }

    pub fn start(self, failure: Failure) -> Accumulator {
        let value = matches!(self, Self::Sum | Self::Avg).then(|| Literal::from(0).into());
        Accumulator { aggregate: self, value, key: None, count: 0, failure }
    }
}

pub struct Accumulator {
    aggregate: Aggregate,
    /// The sum, unless there was a type error, or the best term so far.
    value: Option<Term>,
    /// The sort key of the best term.
    key: Option<Term>,
    count: i64,
    failure: Failure,
}

impl AggregateFunctionAccumulator for Accumulator {
    fn accumulate(&mut self, element: Term) {
        self.count += 1;
        if matches!(self.aggregate, Aggregate::Sum | Aggregate::Avg) {
            self.value = self.value.take().and_then(|sum| Operator::Add.apply(&[sum, element], &self.failure));
            return;
        }
        let bare = disguise::take_off(Cow::Borrowed(&element));
        let key = order::key(&bare);
        let is_better = |best| match self.aggregate {
            Aggregate::Min => order::precedes(&key, best),
            _ => order::precedes(best, &key),
        };
        if self.key.as_ref().is_none_or(is_better) {
            self.key = Some(key.into_owned());
            self.value = Some(element);
        }
    }

    fn finish(&mut self) -> Option<Term> {
        let value = self.value.take()?;
        match self.aggregate == Aggregate::Avg && self.count > 0 {
            true => Operator::Divide.apply(&[value, Literal::from(self.count).into()], &self.failure),
            false => Some(value),
        }
    }
}
