//! A preorder of classes or of properties.

use std::cmp::Reverse;
use std::ops::Range;

use abox_kb::Id;

/// What includes an entity.
#[derive(Clone, Debug)]
pub enum Above<I> {
    Unsatisfiable,
    /// All the others that include it, sorted.
    Listed(Vec<I>),
    /// Its parent, and what includes that. A chain of these takes linear space.
    Under(I),
}

impl<I: Id> Above<I> {
    /// `all` may hold the entity itself.
    pub fn listed(entity: I, mut all: Vec<I>) -> Self {
        all.retain(|&other| other != entity);
        all.sort_unstable();
        Self::Listed(all)
    }
}

/// Where an entity stands in the forest that [`Above::Under`] makes.
#[derive(Clone, Debug)]
struct Place<I> {
    root: I,
    depth: u32,
    /// The preorder numbers of the entity and its descendants, within its tree.
    span: Range<u32>,
}

/// The inclusions between the entities of one kind. An entity is strictly below the one that it is [`Above::Under`].
#[derive(Clone, Debug)]
pub struct Inclusions<I> {
    above: Vec<Above<I>>,
    places: Vec<Place<I>>,
}

impl<I: Id> Inclusions<I> {
    /// `children` has the entities that are [`Above::Under`] another, each after its parent.
    pub fn new(mut above: Vec<Above<I>>, children: &[I]) -> Self {
        let mut links = Vec::new();
        for &child in children {
            let Above::Under(parent) = above[child.index()] else { continue };
            match &above[parent.index()] {
                Above::Unsatisfiable => above[child.index()] = Above::Unsatisfiable,
                Above::Listed(list) if list.binary_search(&child).is_ok() => {
                    above[child.index()] = Above::listed(child, [list, &[parent][..]].concat());
                }
                _ => links.push((child.index(), parent.index())),
            }
        }
        let mut sizes = vec![1; above.len()];
        links.iter().rev().for_each(|&(child, parent)| sizes[parent] += sizes[child]);
        let alone = |index| Place { root: I::from_index(index), depth: 0, span: 0..1 };
        let mut places: Vec<Place<I>> = (0..above.len()).map(alone).collect();
        for (child, parent) in links {
            let Place { root, depth, span: Range { end, .. } } = places[parent];
            places[parent].span.end += sizes[child];
            places[child] = Place { root, depth: depth + 1, span: end..end + 1 };
        }
        Self { above, places }
    }

    pub fn is_satisfiable(&self, entity: I) -> bool {
        !matches!(self.above[entity.index()], Above::Unsatisfiable)
    }

    /// What includes the root of the entity's tree.
    fn above_root(&self, entity: I) -> &[I] {
        match &self.above[self.places[entity.index()].root.index()] {
            Above::Listed(list) => list,
            _ => &[],
        }
    }

    fn parent(&self, entity: I) -> Option<I> {
        match self.above[entity.index()] {
            Above::Under(parent) => Some(parent),
            _ => None,
        }
    }

    /// The others that include a satisfiable entity, sorted.
    pub fn above(&self, entity: I) -> Vec<I> {
        let mut above = self.above_root(entity).to_vec();
        above.extend(std::iter::successors(self.parent(entity), |&ancestor| self.parent(ancestor)));
        above.sort();
        above
    }

    /// Whether `sup` is in [`Inclusions::above`].
    fn is_below(&self, sub: I, sup: I) -> bool {
        let (low, high) = (&self.places[sub.index()], &self.places[sup.index()]);
        (low.root == high.root && low.depth > high.depth && high.span.contains(&low.span.start))
            || self.above_root(sub).binary_search(&sup).is_ok()
    }

    /// The others that a satisfiable entity equals, sorted.
    pub fn equivalents(&self, entity: I) -> Vec<I> {
        let candidates = if self.parent(entity).is_some() { &[] } else { self.above_root(entity) };
        candidates.iter().copied().filter(|&sup| self.is_below(sup, entity)).collect()
    }

    /// The equivalents and the parents, sorted.
    pub fn nearest(&self, entity: I) -> Vec<I> {
        let mut nearest = match self.parent(entity) {
            Some(parent) => [vec![parent], self.equivalents(parent)].concat(),
            None => {
                let (same, strict) = self.above_root(entity).iter().partition(|&&sup| self.is_below(sup, entity));
                [same, self.lowest(strict)].concat()
            }
        };
        nearest.sort_unstable();
        nearest
    }

    /// Those that have none of the others strictly below them, sorted. What is strictly below an entity has more above it, and
    /// so comes first: each is compared only with the lowest of those.
    pub fn lowest(&self, mut entities: Vec<I>) -> Vec<I> {
        let height = |entity: I| self.places[entity.index()].depth as usize + self.above_root(entity).len();
        entities.sort_unstable_by_key(|&entity| Reverse(height(entity)));
        let mut lowest: Vec<I> = Vec::new();
        for entity in entities {
            if !lowest.iter().take_while(|&&low| height(low) > height(entity)).any(|&low| self.is_below(low, entity)) {
                lowest.push(entity);
            }
        }
        lowest.sort_unstable();
        lowest
    }
}
