//! Disjoint sets of the numbers below a count.

/// The least member of a set stands for it.
pub struct Sets(Vec<usize>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// Puts all of them into one set.
    pub fn join(&mut self, members: impl IntoIterator<Item = usize>) {
        members.into_iter().reduce(|first, second| {
            let (first, second) = (self.find(first), self.find(second));
            self.0[first.max(second)] = first.min(second);
            first
        });
    }
}
