//! Allots values to demands that compete for them.
//!
//! The candidates fall into *regions*, within which no demand or limit tells them apart. A *use* is a set of demands
//! that one value of a region serves together. How many values go to each use is an integer program, whose size does
//! not depend on the numbers in the restrictions.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use smallvec::SmallVec;

use super::simplex::{self, Sum};
use super::{DataRoles, Taste};
use crate::values::{Value, ValueSet};
use abox_vocabulary::{Cancel, Cancelled, DataProperty};

/// Values from a set of this size count as fresh.
pub(crate) const LARGE: u64 = 1 << 24;
/// The most values that a solution lists for a property.
const MOST_LISTED: usize = 64;

/// What an at-least restriction lacks.
#[derive(Clone)]
pub(crate) struct Demand<'a> {
    /// Of the restriction.
    pub position: usize,
    pub property: DataProperty,
    /// The values in the restriction's set that the universal restrictions allow.
    pub candidates: Cow<'a, ValueSet>,
    pub need: u64,
}

/// What an at-most restriction has left.
#[derive(Clone, Copy)]
pub(crate) struct Limit<'a> {
    pub property: DataProperty,
    pub set: &'a ValueSet,
    pub room: u64,
}

/// Demands that depend on each other, and their limits.
pub(crate) struct Group<'a> {
    pub roles: &'a DataRoles,
    pub demands: &'a [Demand<'a>],
    pub limits: Vec<Limit<'a>>,
    pub values: &'a [(DataProperty, Value)],
    pub taste: Taste<'a>,
}

/// The demands that a value can serve, and the limits that would newly count it.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Profile {
    pub demands: Vec<usize>,
    pub limits: Vec<usize>,
}

struct Region {
    profile: Profile,
    set: ValueSet,
    size: u64,
}

type Further = Vec<(DataProperty, Value)>;

fn list(further: &mut Further, property: DataProperty, values: impl Iterator<Item = Value>) {
    let mut listed = further.iter().filter(|entry| entry.0 == property).count();
    for entry in values.map(|value| (property, value)) {
        if listed < MOST_LISTED && !further.contains(&entry) {
            further.push(entry);
            listed += 1;
        }
    }
}

fn listable(count: u64) -> usize {
    count.min(MOST_LISTED as u64) as usize
}

impl Group<'_> {
    /// Whether a value of `property` is of no use to a demand: it is counted already, or it must not be.
    fn is_spent(&self, property: DataProperty, demand: &Demand<'_>) -> bool {
        self.roles.is_sub(property, demand.property) || self.roles.are_disjoint(property, demand.property)
    }

    /// The positions of the assertions that bear on the group.
    pub fn asserted(&self) -> impl Iterator<Item = usize> {
        (0..self.values.len()).filter(|i| {
            let property = self.values[*i].0;
            self.demands.iter().any(|demand| self.is_spent(property, demand))
                || self.limits.iter().any(|limit| self.roles.is_sub(property, limit.property))
        })
    }

    /// Whether the demands can be met. If so, lists the values that are not fresh.
    pub fn allot(&self, further: &mut Further, cancel: &Cancel) -> Result<bool, Cancelled> {
        match (self.demands, &self.limits[..]) {
            ([demand], []) => Ok(self.allot_alone(demand, further)),
            _ if self.demands.iter().any(|demand| demand.candidates.size() < demand.need) => Ok(false),
            _ => self.allot_jointly(further, cancel),
        }
    }

    fn allot_alone(&self, demand: &Demand<'_>, further: &mut Further) -> bool {
        let asserted = self.asserted().map(|i| &self.values[i].1);
        let mut spent: SmallVec<[_; 8]> = asserted.filter(|value| demand.candidates.contains(value)).collect();
        spent.sort_unstable();
        spent.dedup();
        let size = demand.candidates.size() - spent.len() as u64;
        if (demand.need..LARGE).contains(&size) {
            let count = listable(demand.need);
            let members = self.taste.pick(&demand.candidates, count + spent.len()).into_iter();
            list(further, demand.property, members.filter(|value| spent.binary_search(&value).is_err()).take(count));
        }
        size >= demand.need
    }

    /// The sets of the demands, and then those of the limits.
    pub fn sets(&self) -> impl Iterator<Item = &ValueSet> {
        self.demands.iter().map(|demand| &*demand.candidates).chain(self.limits.iter().map(|limit| limit.set))
    }

    /// The parts of a set with each profile, unless they are more than `most`.
    pub fn split(
        &self,
        whole: ValueSet,
        most: usize,
        cancel: &Cancel,
    ) -> Result<Option<Vec<(Profile, ValueSet)>>, Cancelled> {
        let mut regions = vec![(Profile::default(), whole)];
        for (index, splitter) in self.sets().enumerate() {
            for (profile, set) in std::mem::take(&mut regions) {
                cancel.check()?;
                let mut inside = profile.clone();
                match index.checked_sub(self.demands.len()) {
                    Some(limit) => inside.limits.push(limit),
                    None => inside.demands.push(index),
                }
                let halves = [(inside, set.intersection(splitter)), (profile, set.minus(splitter))];
                regions.extend(halves.into_iter().filter(|(_, set)| !set.is_empty()));
            }
            if regions.len() > most {
                return Ok(None);
            }
        }
        Ok(Some(regions))
    }

    /// The regions, largest first, so that fresh values are preferred.
    fn regions(&self, cancel: &Cancel) -> Result<Vec<Region>, Cancelled> {
        let mut asserted: BTreeMap<&Value, Vec<DataProperty>> = BTreeMap::new();
        for (property, value) in self.asserted().map(|i| &self.values[i]) {
            asserted.entry(value).or_default().push(*property);
        }
        let singletons = |values: Vec<&Value>| {
            ValueSet::union_of(values.into_iter().map(|value| ValueSet::singleton(value.clone())).collect())
        };
        let wanted = self.demands.iter().fold(ValueSet::empty(), |set, demand| set.union(&demand.candidates));
        let unasserted = wanted.minus(&singletons(asserted.keys().copied().collect()));
        let mut regions = self.split(unasserted, usize::MAX, cancel)?.unwrap_or_default();
        let mut alike: BTreeMap<Profile, Vec<&Value>> = BTreeMap::new();
        for (value, properties) in asserted {
            let serves =
                |d: &Demand<'_>| d.candidates.contains(value) && !properties.iter().any(|p| self.is_spent(*p, d));
            let counts =
                |l: &Limit<'_>| l.set.contains(value) && !properties.iter().any(|p| self.roles.is_sub(*p, l.property));
            let demands = (0..self.demands.len()).filter(|i| serves(&self.demands[*i])).collect();
            let limits = (0..self.limits.len()).filter(|i| counts(&self.limits[*i])).collect();
            alike.entry(Profile { demands, limits }).or_default().push(value);
        }
        regions.extend(alike.into_iter().map(|(profile, values)| (profile, singletons(values))));
        let mut regions: Vec<_> =
            regions.into_iter().map(|(profile, set)| Region { profile, size: set.size(), set }).collect();
        regions.sort_by_key(|region| std::cmp::Reverse(region.size));
        Ok(regions)
    }

    /// The uses of a value, with the limits that count them. A use takes in every demand that costs it nothing: one
    /// that brings no further limit and shuts out no demand that could still join.
    pub fn uses(&self, profile: &Profile, cancel: &Cancel) -> Result<BTreeSet<Profile>, Cancelled> {
        let property = |demand: usize| self.demands[demand].property;
        let clash = |a: usize, b: usize| self.roles.are_disjoint(property(a), property(b));
        let counts = |limit: usize, demand: usize| self.roles.is_sub(property(demand), self.limits[limit].property);
        let joinable = |served: &[usize]| -> Vec<usize> {
            let fits = |next: &usize| served.iter().all(|demand| demand != next && !clash(*demand, *next));
            profile.demands.iter().copied().filter(fits).collect()
        };
        let (mut uses, mut open) = (BTreeSet::new(), vec![Vec::new()]);
        while let Some(served) = open.pop() {
            for next in joinable(&served) {
                cancel.check()?;
                let mut demands = [&served[..], &[next]].concat();
                let (limits, others): (Vec<_>, Vec<_>) =
                    profile.limits.iter().partition(|limit| demands.iter().any(|demand| counts(**limit, *demand)));
                let rivals = joinable(&demands);
                let is_free =
                    |&d: &usize| !others.iter().any(|l| counts(*l, d)) && !rivals.iter().any(|r| clash(*r, d));
                demands.extend(rivals.iter().copied().filter(is_free));
                demands.sort_unstable();
                if uses.insert(Profile { demands: demands.clone(), limits }) {
                    open.push(demands);
                }
            }
        }
        Ok(uses)
    }

    fn allot_jointly(&self, further: &mut Further, cancel: &Cancel) -> Result<bool, Cancelled> {
        let regions = self.regions(cancel)?;
        let total: u64 = self.demands.iter().map(|demand| demand.need).sum();
        let sum = |least, most| Sum { terms: Vec::new(), least, most };
        let mut sums: Vec<_> = self.demands.iter().map(|demand| sum(demand.need, total)).collect();
        sums.extend(self.limits.iter().map(|limit| sum(0, limit.room)));
        let (mut uses, mut most) = (Vec::new(), Vec::new());
        for (index, region) in regions.iter().enumerate() {
            let first = uses.len();
            for Profile { demands, limits } in self.uses(&region.profile, cancel)? {
                let rows = demands.iter().copied().chain(limits.iter().map(|limit| self.demands.len() + limit));
                rows.for_each(|row| sums[row].terms.push(uses.len()));
                most.push(demands.iter().map(|d| self.demands[*d].need).max().unwrap_or(0).min(region.size));
                uses.push((index, demands));
            }
            if region.size < total && uses.len() > first + 1 {
                sums.push(Sum { terms: (first..uses.len()).collect(), least: 0, most: region.size });
            }
        }
        let Some(counts) = simplex::solve(&most, &sums, cancel)? else { return Ok(false) };

        // Each demand takes no more than it needs, which keeps the solution within the limits that were left out.
        let mut needs: Vec<_> = self.demands.iter().map(|demand| demand.need).collect();
        let mut drawn = vec![0; regions.len()];
        for ((index, demands), count) in uses.into_iter().zip(counts).filter(|(_, count)| *count > 0) {
            let mut members = Vec::new();
            if regions[index].size < LARGE {
                members = self.taste.pick(&regions[index].set, drawn[index] + listable(count)).split_off(drawn[index]);
                drawn[index] += members.len();
            }
            for demand in demands {
                let taken = count.min(needs[demand]);
                needs[demand] -= taken;
                list(further, self.demands[demand].property, members.iter().take(listable(taken)).cloned());
            }
        }
        Ok(true)
    }
}
