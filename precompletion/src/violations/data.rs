//! The data restrictions on an individual, with its asserted values. Values push nothing back, so the engine is not asked.

use abox_datatypes::{Bound, Outcome, Restriction, Value, solve};
use abox_kb::{DataProperty, Individual};
use smallvec::SmallVec;

use super::{Checker, Subject};
use crate::error::Result;
use crate::fact::Fact;

/// The values of an individual and its equals that some restriction or disjointness is about, and whose each is.
#[derive(Default)]
pub(super) struct Problem<'a> {
    pub restrictions: SmallVec<[Restriction<'a>; 8]>,
    pub values: SmallVec<[(DataProperty, Value); 4]>,
    owners: SmallVec<[Individual; 4]>,
}

impl<'a> Checker<'a> {
    pub(super) fn data_problem(&self, subject: &Subject<'_>) -> Problem<'a> {
        let (tbox, mut problem) = (self.view.base.tbox(), Problem::default());
        let roles = tbox.data_roles();
        problem
            .restrictions
            .extend(subject.modal.data.iter().filter_map(|&concept| tbox.concepts().restriction(concept)));
        let matters = |property| {
            roles.has_disjoint(property)
                || problem.restrictions.iter().any(|restriction| roles.is_sub(property, restriction.property))
        };
        for owner in subject.equals().members() {
            for (property, value) in self.view.base.abox.values(owner, matters) {
                problem.values.push((property, value.into_owned()));
                problem.owners.push(owner);
            }
        }
        problem
    }

    /// Whether a glance shows that the individual's own values meet its restrictions, as they mostly do.
    fn is_plainly_met(&self, subject: &Subject<'_>) -> bool {
        let (abox, tbox) = (self.view.base.abox, self.view.base.tbox());
        let (roles, literals) = (tbox.data_roles(), abox.literals(subject.individual));
        let is_met = |Restriction { bound, property: wide, set }| {
            let is_below = |property| roles.is_sub(property, wide);
            let values = || abox.values(subject.individual, is_below).map(|entry| entry.1);
            match bound {
                Bound::AtLeast(least) => least == 1 && values().any(|value| set.contains(&value)),
                Bound::AtMost(most) => {
                    literals.iter().filter(|entry| is_below(entry.0)).count() <= most as usize || {
                        let mut counted = values().filter(|value| set.may_contain(value));
                        counted.next().is_none_or(|first| most > 0 && counted.all(|other| other == first))
                    }
                }
            }
        };
        let is_exposed = roles.any_disjoint() && literals.iter().any(|entry| roles.has_disjoint(entry.0));
        !self.view.has_partner(subject.individual)
            && !is_exposed
            && subject.modal.data.iter().filter_map(|&concept| tbox.concepts().restriction(concept)).all(is_met)
    }

    pub(super) fn data(&mut self, subject: &Subject<'_>) -> Result<()> {
        let schema = self.view.base.schema;
        if (subject.modal.data.is_empty() && !schema.tbox.data_roles().any_disjoint()) || self.is_plainly_met(subject) {
            return Ok(());
        }
        let problem = self.data_problem(subject);
        let outcome = solve(schema.tbox.data_roles(), &problem.restrictions, &problem.values, &schema.settings.cancel)?;
        if let Outcome::Unsatisfiable { restrictions, values } = outcome {
            let restrictions = restrictions
                .into_iter()
                .map(|place| Fact::Member(subject.individual, subject.modal.data[place]).premise());
            self.found.clauses.add(
                restrictions.chain(values.into_iter().flat_map(|place| subject.equals().path(problem.owners[place]))),
            );
        }
        Ok(())
    }
}
