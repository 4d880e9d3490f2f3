//! Which values a solution takes, where any would do.

use crate::values::{Value, ValueSet};

/// How many members are looked at in search of those that are not taken.
const MOST_PROBED: usize = 1 << 12;

/// An order of the members of each finite set: the free ones, then the taken ones, both in a circle from `start`.
#[derive(Clone, Copy)]
pub struct Taste<'a> {
    /// Elements with different starts seldom compete for a value.
    pub start: u64,
    /// Whether another element has the value.
    pub is_taken: &'a dyn Fn(&Value) -> bool,
}

impl Default for Taste<'_> {
    fn default() -> Self {
        Self { start: 0, is_taken: &|_| false }
    }
}

impl Taste<'_> {
    /// The first `count` members of a finite set.
    pub(crate) fn pick(&self, set: &ValueSet, count: usize) -> Vec<Value> {
        let size = set.size();
        let most = size.min(count.max(MOST_PROBED) as u64) as usize;
        let mut width = count.min(most);
        loop {
            let mut circle = set.members_after(self.start % size.max(1), width);
            if circle.len() < width {
                circle.extend(set.members(width - circle.len()));
            }
            let (taken, free): (Vec<_>, Vec<_>) = circle.into_iter().partition(self.is_taken);
            if free.len() >= count || width == most {
                return free.into_iter().chain(taken).take(count).collect();
            }
            width = most.min(4 * width);
        }
    }
}
