//! A preorder of classes or of properties.

use std::cmp::Reverse;

use abox_kb::Id;

/// By entity: the others that include it, sorted. An unsatisfiable entity has no list.
#[derive(Clone, Debug)]
pub struct Inclusions<I>(pub Vec<Option<Vec<I>>>);

impl<I: Id> Inclusions<I> {
    pub fn is_satisfiable(&self, entity: I) -> bool {
        matches!(self.0.get(entity.index()), Some(Some(_)))
    }

    pub fn above(&self, entity: I) -> &[I] {
        self.0.get(entity.index()).and_then(Option::as_deref).unwrap_or_default()
    }

    fn is_below(&self, sub: I, sup: I) -> bool {
        self.above(sub).binary_search(&sup).is_ok()
    }

    /// The equivalents and the parents, sorted.
    pub fn nearest(&self, entity: I) -> Vec<I> {
        let (mut nearest, strict): (Vec<I>, Vec<I>) =
            self.above(entity).iter().partition(|&&sup| self.is_below(sup, entity));
        nearest.extend(self.lowest(strict));
        nearest.sort_unstable();
        nearest
    }

    /// Those that have none of the others strictly below them, sorted. What is strictly below an entity has more above it, and
    /// so comes first: each is compared only with the lowest.
    pub fn lowest(&self, mut entities: Vec<I>) -> Vec<I> {
        entities.sort_unstable_by_key(|&entity| Reverse(self.above(entity).len()));
        let mut lowest: Vec<I> = Vec::new();
        for entity in entities {
            if !lowest.iter().any(|&low| self.is_below(low, entity) && !self.is_below(entity, low)) {
                lowest.push(entity);
            }
        }
        lowest.sort_unstable();
        lowest
    }
}
