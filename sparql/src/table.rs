//! A binary relation that is listed in full.

use std::sync::OnceLock;

use crate::terms::{Term, Terms};

/// A subject and an object.
pub type Pair = (Term, Term);
pub type Pairs<'a> = Box<dyn Iterator<Item = Pair> + 'a>;

#[derive(Default)]
pub struct Table {
    /// Sorted.
    pairs: Vec<Pair>,
    /// The key of each object with its subject, sorted.
    by_object: OnceLock<Vec<Pair>>,
}

impl FromIterator<Pair> for Table {
    fn from_iter<I: IntoIterator<Item = Pair>>(pairs: I) -> Self {
        Self { pairs: sorted(pairs), by_object: OnceLock::new() }
    }
}

impl Table {
    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    pub fn objects(&self, subject: Term) -> impl Iterator<Item = Term> {
        starting(&self.pairs, subject).iter().map(|pair| pair.1)
    }

    /// A literal matches by its value, and comes back as it was given.
    pub fn matches(&self, terms: &Terms<'_>, subject: Option<Term>, object: Option<Term>) -> Pairs<'_> {
        let Some(object) = object else {
            return Box::new(subject.map_or(&*self.pairs, |subject| starting(&self.pairs, subject)).iter().copied());
        };
        let by_object =
            self.by_object.get_or_init(|| sorted(self.pairs.iter().map(|pair| (terms.key(pair.1), pair.0))));
        let key = terms.key(object);
        match subject {
            Some(subject) => Box::new(by_object.binary_search(&(key, subject)).map(|_| (subject, object)).into_iter()),
            None => Box::new(starting(by_object, key).iter().map(move |pair| (pair.1, object))),
        }
    }
}

/// Each item once, in order.
pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}

fn starting(pairs: &[Pair], first: Term) -> &[Pair] {
    let rest = &pairs[pairs.partition_point(|pair| pair.0 < first)..];
    &rest[..rest.partition_point(|pair| pair.0 == first)]
}
