//! Unions of intervals.

use smallvec::SmallVec;

use super::Connective;
use super::number::Number;

/// A place on a scale. A dense scale has one or more values at a number, and `step` tells them apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Point {
    pub at: Number,
    pub step: u16,
}

impl From<Number> for Point {
    fn from(at: Number) -> Self {
        Self { at, step: 0 }
    }
}

/// A subset of a scale. Membership changes just before each cut.
///
/// The cuts ascend, and the scale has a value between any two of them and beyond the outer ones. So the form is
/// canonical.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Line {
    /// Whether the values below the first cut are members.
    below: bool,
    cuts: SmallVec<[Point; 2]>,
}

impl Line {
    /// Everything or nothing.
    pub fn constant(member: bool) -> Self {
        Self { below: member, cuts: SmallVec::new() }
    }

    /// Everything from a cut on.
    pub fn ray(cut: Point) -> Self {
        Self { below: false, cuts: std::iter::once(cut).collect() }
    }

    pub fn as_constant(&self) -> Option<bool> {
        self.cuts.is_empty().then_some(self.below)
    }

    pub fn cuts(&self) -> &[Point] {
        &self.cuts
    }

    pub fn contains(&self, point: &Point) -> bool {
        self.below ^ (self.cuts.partition_point(|cut| cut <= point) % 2 == 1)
    }

    pub fn complement(&self) -> Self {
        Self { below: !self.below, cuts: self.cuts.clone() }
    }

    pub fn combine(&self, other: &Self, connective: Connective) -> Self {
        let (mut left, mut right) = (self.below, other.below);
        let mut result = Self::constant(connective(left, right));
        let (mut ours, mut theirs) = (self.cuts.iter().peekable(), other.cuts.iter().peekable());
        while let Some(cut) = ours.peek().into_iter().chain(theirs.peek()).min().copied() {
            let before = connective(left, right);
            left ^= ours.next_if_eq(&cut).is_some();
            right ^= theirs.next_if_eq(&cut).is_some();
            if connective(left, right) != before {
                result.cuts.push(cut.clone());
            }
        }
        result
    }

    pub fn and(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && b)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && !b)
    }

    /// Adds a set whose members all lie above those of this one.
    pub fn append(&mut self, above: Self) {
        self.below |= above.below;
        for cut in above.cuts {
            if self.cuts.last() == Some(&cut) {
                self.cuts.pop();
            } else {
                self.cuts.push(cut);
            }
        }
    }

    /// The half-open intervals. `None` is an end of the scale.
    pub fn intervals(&self) -> impl Iterator<Item = (Option<&Point>, Option<&Point>)> {
        (usize::from(!self.below)..=self.cuts.len())
            .step_by(2)
            .map(|end| (end.checked_sub(1).map(|start| &self.cuts[start]), self.cuts.get(end)))
    }
}
