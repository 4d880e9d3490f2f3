//! Whether one element can meet its data restrictions.
//!
//! The asserted values are counted first. What an at-least restriction still lacks is a *demand*, and what an at-most
//! restriction still allows is a *limit*. Demands that share no limit and have no disjoint properties are independent.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::allot::{Demand, Group, Limit};
use super::{DataRoles, Taste};
use crate::values::{Value, ValueSet};
use abox_vocabulary::{Cancel, Cancelled, DataProperty};

/// Values in a core are dropped one by one only if they are at most this many.
const MOST_TRIED: usize = 32;

/// How many values a restriction asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    /// This many or more.
    AtLeast(u32),
    /// This many or fewer. A universal restriction is `AtMost(0)` of the complement.
    AtMost(u32),
}

/// A bound on the number of values that a property has in a set.
#[derive(Clone, Copy, Debug)]
pub struct Restriction<'a> {
    /// The bound.
    pub bound: Bound,
    /// The property, which is not the top or the bottom one.
    pub property: DataProperty,
    /// The values that count.
    pub set: &'a ValueSet,
}

/// The answer of [`solve`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// There is a solution. These are its further values that come from sets of fewer than 2^24 candidates, at most 64
    /// for a property. Each is also a value of the super-properties. Other solutions may have other values.
    Satisfiable(Vec<(DataProperty, Value)>),
    /// There is no solution, even for these few of the arguments.
    Unsatisfiable {
        /// Positions among the restrictions.
        restrictions: Vec<usize>,
        /// Positions among the values.
        values: Vec<usize>,
    },
}

/// Decides whether one element can have these values, and any further ones, so that all restrictions hold, as well as
/// the hierarchy and the disjointness of the properties. With unknown datatypes or literals, "unsatisfiable" holds in
/// every reading.
pub fn solve(
    roles: &DataRoles,
    restrictions: &[Restriction<'_>],
    values: &[(DataProperty, Value)],
    cancel: &Cancel,
) -> Result<Outcome, Cancelled> {
    solve_to_taste(roles, restrictions, values, Taste::default(), cancel)
}

/// The same, with a say in which further values the solution has.
pub fn solve_to_taste(
    roles: &DataRoles,
    restrictions: &[Restriction<'_>],
    values: &[(DataProperty, Value)],
    taste: Taste<'_>,
    cancel: &Cancel,
) -> Result<Outcome, Cancelled> {
    let element = Element { roles, restrictions, values, taste, cancel };
    let is_known = restrictions.iter().all(|it| it.set.is_known()) && values.iter().all(|it| it.1.is_known());
    if is_known { element.solve_known() } else { element.solve_openly() }
}

/// Takes the first item off `rest`, with all that are linked with it, directly or not.
pub(crate) fn gather<'a, T>(rest: &mut &'a mut [T], are_linked: impl Fn(&T, &T) -> bool) -> &'a mut [T] {
    let (items, mut size, mut done) = (std::mem::take(rest), 1, 0);
    while done < size {
        let unlinked = size..items.len();
        for other in unlinked {
            if are_linked(&items[done], &items[other]) {
                items.swap(size, other);
                size += 1;
            }
        }
        done += 1;
    }
    let linked;
    (linked, *rest) = items.split_at_mut(size);
    linked
}

type Positions = SmallVec<[usize; 8]>;

/// Positions of restrictions and of values that have no solution.
#[derive(Clone)]
pub(crate) struct Core {
    pub restrictions: Vec<usize>,
    pub values: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    pub roles: &'a DataRoles,
    pub restrictions: &'a [Restriction<'a>],
    pub values: &'a [(DataProperty, Value)],
    pub taste: Taste<'a>,
    pub cancel: &'a Cancel,
}

impl<'a> Element<'a> {
    /// Solves a problem whose sets and values are all known.
    pub fn solve_known(&self) -> Result<Outcome, Cancelled> {
        if let Some(clash) = self.asserted_clash() {
            return Ok(clash);
        }
        match self.extend()? {
            Ok(further) => Ok(Outcome::Satisfiable(further)),
            Err(core) => self.minimise(core, |element| Ok(element.extend()?.is_err())),
        }
    }

    /// One assertion for each value that a restriction counts.
    fn counted(&self, restriction: &Restriction<'_>) -> Positions {
        let counts = |&i: &usize| {
            self.roles.is_sub(self.values[i].0, restriction.property) && restriction.set.contains(&self.values[i].1)
        };
        let mut counted: Positions = (0..self.values.len()).filter(counts).collect();
        if counted.len() > 1 {
            counted.sort_unstable_by_key(|i| &self.values[*i].1);
            counted.dedup_by_key(|i| &self.values[*i].1);
        }
        counted
    }

    /// A clash that no further value can mend.
    fn asserted_clash(&self) -> Option<Outcome> {
        let values = self.values;
        let mut exposed: Positions = (0..values.len()).filter(|i| self.roles.has_disjoint(values[*i].0)).collect();
        exposed.sort_unstable_by_key(|i| (&values[*i].1, values[*i].0));
        exposed.dedup_by_key(|i| &values[*i]);
        for same in exposed.chunk_by(|i, j| values[*i].1 == values[*j].1) {
            let mut pairs = same.iter().enumerate().flat_map(|(n, &i)| same[n..].iter().map(move |&j| (i, j)));
            if let Some((i, j)) = pairs.find(|&(i, j)| self.roles.are_disjoint(values[i].0, values[j].0)) {
                let values = if i == j { vec![i] } else { vec![i.min(j), i.max(j)] };
                return Some(Outcome::Unsatisfiable { restrictions: Vec::new(), values });
            }
        }
        self.restrictions.iter().enumerate().find_map(|(position, restriction)| {
            let Bound::AtMost(most) = restriction.bound else { return None };
            let mut values = self.counted(restriction).get(..=most as usize)?.to_vec();
            values.sort_unstable();
            Some(Outcome::Unsatisfiable { restrictions: vec![position], values })
        })
    }

    pub fn demands(&self) -> SmallVec<[Demand<'a>; 4]> {
        let mut demands = SmallVec::new();
        for (position, restriction) in self.restrictions.iter().enumerate() {
            let Bound::AtLeast(least) = restriction.bound else { continue };
            let need = u64::from(least).saturating_sub(self.counted(restriction).len() as u64);
            if need == 0 {
                continue;
            }
            let property = restriction.property;
            let mut candidates = Cow::Borrowed(restriction.set);
            for universal in self.restrictions {
                if universal.bound == Bound::AtMost(0) && self.roles.is_sub(property, universal.property) {
                    candidates = Cow::Owned(candidates.minus(universal.set));
                }
            }
            if self.roles.are_disjoint(property, property) {
                candidates = Cow::Owned(ValueSet::empty());
            }
            demands.push(Demand { position, property, candidates, need });
        }
        demands
    }

    /// The limits that matter. A solution needs no more values than the demands ask for, so a limit that has room for
    /// all of those below it is left out.
    pub fn limits(&self, demands: &[Demand<'_>]) -> Vec<Limit<'a>> {
        let limit = |restriction: &Restriction<'a>| {
            let Restriction { bound: Bound::AtMost(most @ 1..), property, set } = *restriction else { return None };
            let below = demands.iter().filter(|demand| self.roles.is_sub(demand.property, property));
            let need = Some(below.map(|demand| demand.need).sum::<u64>()).filter(|need| *need > 0)?;
            let room = u64::from(most) - self.counted(restriction).len() as u64;
            (room < need).then_some(Limit { property, set, room })
        };
        self.restrictions.iter().filter_map(limit).collect()
    }

    /// Whether the demands on two properties depend on each other.
    pub fn are_linked(&self, p: DataProperty, q: DataProperty, limits: &[Limit<'_>]) -> bool {
        let is_above = |limit: &Limit<'_>| self.roles.is_sub(p, limit.property) && self.roles.is_sub(q, limit.property);
        self.roles.are_disjoint(p, q) || limits.iter().any(is_above)
    }

    pub fn group<'b>(&'b self, demands: &'b [Demand<'b>], limits: &[Limit<'b>]) -> Group<'b> {
        let limits = limits.iter().filter(|l| demands.iter().any(|d| self.roles.is_sub(d.property, l.property)));
        Group { roles: self.roles, demands, limits: limits.copied().collect(), values: self.values, taste: self.taste }
    }

    /// Meets the demands, given that the asserted values do not clash.
    fn extend(&self) -> Result<Result<Vec<(DataProperty, Value)>, Core>, Cancelled> {
        let mut demands = self.demands();
        let mut further = Vec::new();
        if demands.is_empty() {
            return Ok(Ok(further));
        }
        let limits = self.limits(&demands);
        let mut rest = &mut demands[..];
        while !rest.is_empty() {
            let linked = gather(&mut rest, |a, b| self.are_linked(a.property, b.property, &limits));
            let group = self.group(linked, &limits);
            if !group.allot(&mut further, self.cancel)? {
                return Ok(Err(self.core(&group)));
            }
        }
        Ok(Ok(further))
    }

    /// All that bears on a group.
    pub fn core(&self, group: &Group<'_>) -> Core {
        let bears = |&position: &usize| {
            let Restriction { bound, property, .. } = self.restrictions[position];
            group.demands.iter().any(|demand| match bound {
                Bound::AtLeast(_) => demand.position == position,
                Bound::AtMost(_) => self.roles.is_sub(demand.property, property),
            })
        };
        Core { restrictions: (0..self.restrictions.len()).filter(bears).collect(), values: group.asserted().collect() }
    }

    /// Drops from a core whatever it can do without.
    pub fn minimise(
        &self,
        mut core: Core,
        fails: impl Fn(Element<'_>) -> Result<bool, Cancelled>,
    ) -> Result<Outcome, Cancelled> {
        let attempt = |core: &mut Core, drop: &dyn Fn(&mut Core)| {
            let mut smaller = core.clone();
            drop(&mut smaller);
            let restrictions: Vec<_> = smaller.restrictions.iter().map(|i| self.restrictions[*i]).collect();
            let values: Vec<_> = smaller.values.iter().map(|i| self.values[*i].clone()).collect();
            if fails(Element { restrictions: &restrictions, values: &values, ..*self })? {
                *core = smaller;
            }
            self.cancel.check()
        };
        if core.values.len() > 1 {
            attempt(&mut core, &|core| core.values.clear())?;
        }
        for position in core.restrictions.clone().into_iter().rev() {
            attempt(&mut core, &|core| core.restrictions.retain(|other| *other != position))?;
        }
        if core.values.len() <= MOST_TRIED {
            for position in core.values.clone().into_iter().rev() {
                attempt(&mut core, &|core| core.values.retain(|other| *other != position))?;
            }
        }
        Ok(Outcome::Unsatisfiable { restrictions: core.restrictions, values: core.values })
    }
}
