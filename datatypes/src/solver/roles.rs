//! The hierarchy and the disjointness of data properties.

use abox_vocabulary::{DataProperty, Id};

/// The hierarchy and the disjointness of data properties.
#[derive(Clone, Debug)]
pub struct DataRoles {
    /// For each property, its super-properties in ascending order.
    supers: Vec<Vec<DataProperty>>,
    /// For each property, the disjointness axioms that it inherits and its places in them, in ascending order.
    places: Vec<Vec<(usize, usize)>>,
    any_disjoint: bool,
}

impl DataRoles {
    /// Closes the inclusions `(sub, super)` among `count` properties. Each list in `disjoint` is pairwise disjoint.
    pub fn new(count: usize, sub: &[(DataProperty, DataProperty)], disjoint: &[Vec<DataProperty>]) -> Self {
        let mut parents = vec![Vec::new(); count];
        for &(p, q) in sub.iter().filter(|(_, q)| *q != DataProperty::TOP) {
            parents[p.index()].push(q);
        }
        let mut told = vec![Vec::new(); count];
        for (axiom, members) in disjoint.iter().enumerate() {
            for (place, p) in members.iter().enumerate() {
                told[p.index()].push((axiom, place));
            }
        }
        let mut roles = Self { supers: Vec::new(), places: Vec::new(), any_disjoint: !disjoint.is_empty() };
        let mut seen_from = vec![usize::MAX; count];
        for start in 0..count {
            let mut supers = Vec::new();
            let mut open = vec![DataProperty::from_index(start)];
            while let Some(p) = open.pop() {
                if std::mem::replace(&mut seen_from[p.index()], start) != start && p != DataProperty::TOP {
                    supers.push(p);
                    open.extend(&parents[p.index()]);
                }
            }
            supers.sort_unstable();
            let mut places: Vec<_> = supers.iter().flat_map(|p| &told[p.index()]).copied().collect();
            places.sort_unstable();
            roles.supers.push(supers);
            roles.places.push(places);
        }
        roles
    }

    /// Whether `p` is `q` or below it. Everything is below [`DataProperty::TOP`].
    #[inline]
    pub fn is_sub(&self, p: DataProperty, q: DataProperty) -> bool {
        p == q || q == DataProperty::TOP || self.supers(p).binary_search(&q).is_ok()
    }

    /// The super-properties of `p`, with `p` itself and without [`DataProperty::TOP`]. A property that is not known has none.
    #[inline]
    pub fn supers(&self, p: DataProperty) -> &[DataProperty] {
        self.supers.get(p.index()).map_or(&[], Vec::as_slice)
    }

    fn places(&self, p: DataProperty) -> &[(usize, usize)] {
        self.places.get(p.index()).map_or(&[], Vec::as_slice)
    }

    /// Whether there is any disjointness axiom.
    #[inline]
    pub fn any_disjoint(&self) -> bool {
        self.any_disjoint
    }

    /// Whether `p` or one of its super-properties is in a disjointness axiom.
    #[inline]
    pub fn has_disjoint(&self, p: DataProperty) -> bool {
        !self.places(p).is_empty()
    }

    /// Whether no value can be one of both `p` and `q`. A property below two disjoint ones is disjoint from itself.
    pub fn are_disjoint(&self, p: DataProperty, q: DataProperty) -> bool {
        let others = self.places(q);
        self.places(p).iter().any(|&(axiom, place)| others.iter().any(|&(a, b)| a == axiom && b != place))
    }
}
