//! Whether one element can meet data restrictions that depend on the reading. It fails only if it does in every one.
//!
//! The problem is first weakened to one about known sets and values, which settles all that does not depend on the
//! reading. Then the asserted values become demands, and a reading is sought for each group that does depend on it.

use std::collections::{BTreeMap, BTreeSet};

use super::allot::{Demand, Group};
use super::readings::Claim;
use super::solve::{Core, Element, gather};
use super::{Bound, Outcome, Restriction};
use crate::values::value::Place;
use crate::values::{Value, ValueSet};
use abox_vocabulary::{Cancelled, DataProperty};

/// An at-least restriction that stands for some assertions.
struct Assertion {
    property: DataProperty,
    count: u32,
    set: ValueSet,
    /// Among the values.
    positions: Vec<usize>,
}

impl Element<'_> {
    pub fn solve_openly(&self) -> Result<Outcome, Cancelled> {
        let mut further = match self.solve_weakened()? {
            Outcome::Satisfiable(further) => further,
            clash => return Ok(clash),
        };
        if let Some(core) = self.refute()? {
            return self.minimise(core, |element| Ok(element.refute()?.is_some()));
        }
        let unasserted = Element { values: &[], ..*self };
        for demand in unasserted.demands().iter().filter(|demand| !demand.candidates.is_known()) {
            let only = demand.candidates.possible().as_singleton();
            for entry in demand.candidates.required_literals().into_iter().chain(only).map(|it| (demand.property, it)) {
                if !self.values.contains(&entry) && !further.contains(&entry) {
                    further.push(entry);
                }
            }
        }
        Ok(Outcome::Satisfiable(further))
    }

    /// At-least restrictions take what is possibly in their sets, and at-most restrictions count what certainly is.
    fn solve_weakened(&self) -> Result<Outcome, Cancelled> {
        let weaken = |restriction: &Restriction<'_>| match restriction.bound {
            Bound::AtLeast(_) => restriction.set.possible(),
            Bound::AtMost(_) => restriction.set.certain(),
        };
        let sets: Vec<_> = self.restrictions.iter().map(weaken).collect();
        let restrictions: Vec<_> =
            self.restrictions.iter().zip(&sets).map(|(restriction, set)| Restriction { set, ..*restriction }).collect();
        let (positions, values): (Vec<_>, Vec<_>) =
            self.values.iter().cloned().enumerate().filter(|(_, entry)| entry.1.is_known()).unzip();
        let mut outcome = Element { restrictions: &restrictions, values: &values, ..*self }.solve_known()?;
        if let Outcome::Unsatisfiable { values, .. } = &mut outcome {
            values.iter_mut().for_each(|value| *value = positions[*value]);
        }
        Ok(outcome)
    }

    /// The known values of a property make one restriction. An unknown literal that occurs once says no more than
    /// that there is a value of its datatype.
    fn assertions(&self) -> Vec<Assertion> {
        let mut holders: BTreeMap<&Value, BTreeMap<DataProperty, usize>> = BTreeMap::new();
        for (position, (property, value)) in self.values.iter().enumerate() {
            holders.entry(value).or_default().entry(*property).or_insert(position);
        }
        let open = self.restrictions.iter().filter(|restriction| !restriction.set.is_known());
        let mentioned: BTreeSet<_> = open.flat_map(|restriction| restriction.set.literals()).collect();
        let (mut assertions, mut typed) = (Vec::new(), BTreeSet::new());
        let mut known: BTreeMap<DataProperty, Vec<usize>> = BTreeMap::new();
        for (value, properties) in holders {
            for (&property, &position) in &properties {
                let one = |set| Assertion { property, count: 1, set, positions: vec![position] };
                match &value.0 {
                    Place::Unknown(datatype, _) if properties.len() == 1 && !mentioned.contains(value) => {
                        let is_first = typed.insert((property, datatype));
                        assertions.extend(is_first.then(|| one(ValueSet::undefined(datatype))));
                    }
                    Place::Unknown(..) => assertions.push(one(ValueSet::singleton(value.clone()))),
                    _ => known.entry(property).or_default().push(position),
                }
            }
        }
        for (property, positions) in known {
            let set =
                ValueSet::union_of(positions.iter().map(|&i| ValueSet::singleton(self.values[i].1.clone())).collect());
            assertions.push(Assertion {
                property,
                count: positions.len().try_into().unwrap_or(u32::MAX),
                set,
                positions,
            });
        }
        assertions
    }

    /// Some of the restrictions and values that have no solution in any reading.
    fn refute(&self) -> Result<Option<Core>, Cancelled> {
        let (assertions, told) = (self.assertions(), self.restrictions.len());
        let mut restrictions = self.restrictions.to_vec();
        restrictions.extend(assertions.iter().map(|Assertion { property, count, set, .. }| Restriction {
            bound: Bound::AtLeast(*count),
            property: *property,
            set,
        }));
        let core = Element { restrictions: &restrictions, values: &[], ..*self }.refute_demands()?;
        Ok(core.map(|Core { mut restrictions, .. }| {
            let asserted = restrictions.extract_if(.., |position| *position >= told);
            let values = asserted.flat_map(|position| &assertions[position - told].positions).copied().collect();
            Core { restrictions, values }
        }))
    }

    /// Tries each group alone, and then together those that claim the same values.
    fn refute_demands(&self) -> Result<Option<Core>, Cancelled> {
        let mut demands = self.demands();
        let limits = self.limits(&demands);
        let refute = |group: &Group<'_>| Ok((!group.has_reading(self.cancel)?).then(|| self.core(group)));
        let (mut rest, mut open) = (&mut demands[..], Vec::new());
        while !rest.is_empty() {
            let linked = gather(&mut rest, |a, b| self.are_linked(a.property, b.property, &limits));
            let group = self.group(linked, &limits);
            if let Some(core) = refute(&group)? {
                return Ok(Some(core));
            }
            if group.is_open() {
                open.push((&*linked, linked.iter().map(Claim::of).collect::<Vec<_>>()));
            }
        }
        let mut rest = &mut open[..];
        while !rest.is_empty() {
            let rivals = gather(&mut rest, |a, b| a.1.iter().any(|claim| b.1.iter().any(|other| claim.meets(other))));
            if rivals.len() > 1 {
                let demands: Vec<Demand<'_>> = rivals.iter().flat_map(|rival| rival.0).cloned().collect();
                if let Some(core) = refute(&self.group(&demands, &limits))? {
                    return Ok(Some(core));
                }
            }
        }
        Ok(None)
    }
}
