//! Whether some reading lets the demands of one element be met.
//!
//! As in `allot`, values go to uses by an integer program. But here the reading decides which region a value lies in,
//! so the regions draw on common *pools*: an unknown literal has one value, and a small known set has only so many.

use std::collections::BTreeMap;

use super::allot::{Demand, Group, LARGE, Profile};
use super::simplex::{self, Sum};
use crate::values::unknown::Branch;
use crate::values::{Value, ValueSet};
use abox_vocabulary::{Cancel, Cancelled};

/// With more regions, cells or variables than this, a reading is taken to exist. Nothing follows from that.
const MOST_CASES: usize = 512;

/// The values that a demand competes for with those of other properties: what a reading makes of one holds for all.
pub(crate) struct Claim {
    literals: Vec<Value>,
    few: Option<ValueSet>,
}

impl Claim {
    pub fn of(demand: &Demand<'_>) -> Self {
        let few = Some(demand.candidates.possible()).filter(|set| set.size() < LARGE);
        Self { literals: demand.candidates.required_literals(), few }
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.literals.iter().any(|literal| other.literals.contains(literal))
            || self.few.as_ref().zip(other.few.as_ref()).is_some_and(|(a, b)| !a.intersection(b).is_empty())
    }
}

/// The parts of the sets' union that they cannot tell apart.
fn cells<'a>(sets: impl Iterator<Item = &'a ValueSet> + Clone) -> Option<Vec<ValueSet>> {
    let mut cells = vec![ValueSet::union_of(sets.clone().cloned().collect())];
    for set in sets {
        let halves = cells.iter().flat_map(|cell| [cell.intersection(set), cell.minus(set)]);
        cells = halves.filter(|cell| !cell.is_empty()).collect();
        if cells.len() > MOST_CASES {
            return None;
        }
    }
    Some(cells)
}

impl Group<'_> {
    /// Whether the outcome can depend on the reading.
    pub fn is_open(&self) -> bool {
        self.sets().any(|set| !set.is_known())
    }

    /// Each profile with the ways to have it. `total` values are enough for any solution.
    fn branches(&self, total: u64, cancel: &Cancel) -> Result<Option<Vec<(Profile, Branch)>>, Cancelled> {
        let wanted = self.demands.iter().fold(ValueSet::empty(), |set, demand| set.union(&demand.candidates));
        let Some(regions) = self.split(wanted, MOST_CASES, cancel)? else { return Ok(None) };
        let mut found = Vec::new();
        for (profile, set) in regions {
            let mut branches = set.branches();
            if let Some(ample) = branches.iter().position(|it| it.literals.is_empty() && it.leaf.size() >= total) {
                branches = vec![branches.swap_remove(ample)];
            }
            found.extend(branches.into_iter().map(|branch| (profile.clone(), branch)));
        }
        Ok(Some(found).filter(|found| found.len() <= MOST_CASES))
    }

    /// False only if the demands can be met in no reading. The group has no asserted values.
    pub fn has_reading(&self, cancel: &Cancel) -> Result<bool, Cancelled> {
        if self.demands.iter().any(|demand| demand.candidates.possible().size() < demand.need) {
            return Ok(false);
        }
        if let ([Demand { need: 1, .. }], []) = (self.demands, &self.limits[..]) {
            return Ok(true);
        }
        let total: u64 = self.demands.iter().map(|demand| demand.need).sum();
        let Some(branches) = self.branches(total, cancel)? else { return Ok(true) };
        let is_scarce = |set: &&ValueSet| set.size() < total;
        let Some(cells) = cells(branches.iter().map(|it| &it.1.leaf).filter(is_scarce)) else { return Ok(true) };

        let sum = |least, most| Sum { terms: Vec::new(), least, most };
        let mut sums: Vec<_> = self.demands.iter().map(|demand| sum(demand.need, total)).collect();
        sums.extend(self.limits.iter().map(|limit| sum(0, limit.room)));
        let mut cell_pools: Vec<_> = cells.iter().map(|cell| sum(0, cell.size())).collect();
        let (mut literal_pools, mut most) = (BTreeMap::new(), Vec::new());
        for (profile, Branch { literals, leaf }) in &branches {
            let sources: Vec<_> = match is_scarce(&leaf) {
                true => (0..cells.len()).filter(|&i| !cells[i].intersection(leaf).is_empty()).map(Some).collect(),
                false => vec![None],
            };
            for Profile { demands, limits } in self.uses(profile, cancel)? {
                for &source in &sources {
                    let rows = demands.iter().copied().chain(limits.iter().map(|limit| self.demands.len() + limit));
                    rows.for_each(|row| sums[row].terms.push(most.len()));
                    source.into_iter().for_each(|cell| cell_pools[cell].terms.push(most.len()));
                    for literal in literals {
                        literal_pools.entry(literal).or_insert_with(|| sum(0, 1)).terms.push(most.len());
                    }
                    most.push(demands.iter().map(|d| self.demands[*d].need).max().unwrap_or(0));
                }
            }
            if most.len() > MOST_CASES {
                return Ok(true);
            }
        }
        sums.extend(cell_pools.into_iter().chain(literal_pools.into_values()).filter(|sum| !sum.terms.is_empty()));
        Ok(simplex::solve(&most, &sums, cancel)?.is_some())
    }
}
