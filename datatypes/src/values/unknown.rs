//! Sets that depend on what is not known.
//!
//! A *reading* gives each unknown datatype a set of values, and each unknown literal a value of its datatype. A set
//! that depends on the reading is an ordered decision tree. Its tests are [`Unknown`]s, and its leaves are known sets.

use std::sync::Arc;

use super::builtin::Builtin;
use super::value::{Place, Value};
use super::{Connective, ValueSet};
use abox_vocabulary::deep;

/// An unknown set: a datatype or, with a lexical form, a set of at most one value.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Unknown {
    datatype: Arc<str>,
    lexical: Option<Arc<str>>,
}

/// The set that decides on the values in an unknown one. It tests only later unknowns.
pub(crate) type Case = (Unknown, ValueSet);

/// Some cases, and the set whose known part decides on the values that none of them takes.
type Tail<'a> = (&'a [Case], &'a ValueSet);

/// A way to be in a set.
pub(crate) struct Branch {
    /// The unknown literals that the value must equal.
    pub literals: Vec<Value>,
    /// The known set that it must be in.
    pub leaf: ValueSet,
}

impl Value {
    /// Whether the value is the same in every reading. Any other may equal a `Value` that differs from it.
    pub fn is_known(&self) -> bool {
        !matches!(self.0, Place::Unknown(..))
    }
}

/// The tail for the values that are in `unknown`, and the tail for the others.
fn split<'a>(tail: Tail<'a>, unknown: &Unknown) -> (Tail<'a>, Tail<'a>) {
    match tail.0 {
        [(first, inside), rest @ ..] if first == unknown => ((inside.cases(), inside), (rest, tail.1)),
        _ => (tail, tail),
    }
}

fn combine(mut left: Tail<'_>, mut right: Tail<'_>, connective: Connective) -> ValueSet {
    let otherwise = left.1.combine_known(right.1, connective);
    let constant = |tail: Tail<'_>| tail.1.known_constant().filter(|_| tail.0.is_empty());
    let mut cases = Vec::new();
    while let Some(unknown) = left.0.first().into_iter().chain(right.0.first()).map(|case| &case.0).min() {
        if constant(left).is_some_and(|a| connective(a, false) == connective(a, true))
            || constant(right).is_some_and(|b| connective(false, b) == connective(true, b))
        {
            break;
        }
        let (ours, theirs) = (split(left, unknown), split(right, unknown));
        cases.push((unknown.clone(), deep(|| combine(ours.0, theirs.0, connective))));
        (left, right) = (ours.1, theirs.1);
    }
    // A test that makes no difference is dropped, so that emptiness can be read off.
    let mut kept: Vec<Case> = Vec::new();
    for (unknown, inside) in cases.into_iter().rev() {
        let is_idle = inside.cases().len() == kept.len()
            && inside.known_part() == otherwise
            && inside.cases().iter().eq(kept.iter().rev());
        if !is_idle {
            kept.push((unknown, inside));
        }
    }
    kept.reverse();
    otherwise.with_cases(kept)
}

impl ValueSet {
    fn of_unknown(datatype: Arc<str>, lexical: Option<Arc<str>>) -> Self {
        Self::empty().with_cases(vec![(Unknown { datatype, lexical }, Self::all())])
    }

    /// Any set at all, but the same one for each name.
    pub(crate) fn unknown(name: &str) -> Self {
        Self::of_unknown(name.into(), None)
    }

    /// The values of a datatype that has no definition.
    pub(crate) fn undefined(datatype: &str) -> Self {
        Builtin::named(datatype).map_or_else(|| Self::unknown(datatype), Builtin::values)
    }

    pub(crate) fn unknown_singleton(datatype: Arc<str>, lexical: Arc<str>) -> Self {
        Self::undefined(&datatype).intersection(&Self::of_unknown(datatype, Some(lexical)))
    }

    pub(crate) fn combine_cases(&self, other: &Self, connective: Connective) -> Self {
        combine((self.cases(), self), (other.cases(), other), connective)
    }

    /// The ways to be in the set. A value can always be taken to differ from the literals that its branch does not list.
    pub(crate) fn branches(&self) -> Vec<Branch> {
        let (mut branches, mut open) = (Vec::new(), vec![(Vec::new(), self)]);
        while let Some((literals, set)) = open.pop() {
            for (Unknown { datatype, lexical }, inside) in set.cases() {
                let literal = lexical.clone().map(|lexical| Value(Place::Unknown(datatype.clone(), lexical)));
                open.push((literals.iter().cloned().chain(literal).collect(), inside));
            }
            branches.extend(Some(Branch { literals, leaf: set.known_part() }).filter(|it| !it.leaf.is_empty()));
        }
        branches
    }

    /// The values that are members in some reading.
    pub(crate) fn possible(&self) -> Self {
        Self::union_of(self.branches().into_iter().map(|branch| branch.leaf).collect())
    }

    /// The values that are members in every reading.
    pub(crate) fn certain(&self) -> Self {
        self.complement().possible().complement()
    }

    /// The unknown literals that every member equals.
    pub(crate) fn required_literals(&self) -> Vec<Value> {
        let common = |mut some: Vec<Value>, others: Vec<Value>| {
            some.retain(|literal| others.contains(literal));
            some
        };
        self.branches().into_iter().map(|branch| branch.literals).reduce(common).unwrap_or_default()
    }

    /// The unknown literals that the set tests for, with repeats.
    pub(crate) fn literals(&self) -> impl Iterator<Item = Value> {
        [self.branches(), self.complement().branches()].into_iter().flatten().flat_map(|branch| branch.literals)
    }

    /// Whether the set has this value in some reading.
    pub fn may_contain(&self, value: &Value) -> bool {
        if self.is_known() && value.is_known() {
            return self.contains(value);
        }
        !Self::singleton(value.clone()).intersection(self).is_empty()
    }
}
