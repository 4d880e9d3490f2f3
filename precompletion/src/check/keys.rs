//! Keys: named instances of the class that share a value on each key property are equal.

use abox_kb::data::{Outcome, Value, ValueSet, solve};
use abox_kb::{Concept, DataProperty, Form, Individual, Key, Role};

use super::{Checker, Subject};
use crate::abox::tags;
use crate::error::Result;
use crate::fact::{Fact, Literal};

/// A value of a key property. A named individual is given by its identity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum KeyValue {
    Data(Value),
    /// A named individual at the end of a path.
    Tag(Concept),
    Named(Individual),
}

/// The values on one key property, each with the premises that give it.
type Column = Vec<(KeyValue, Vec<Literal>)>;

impl Checker<'_> {
    pub(super) fn keys(&mut self, subject: &Subject<'_>) -> Result<()> {
        let tbox = self.view.base.tbox();
        for key in tbox.keys().iter().filter(|key| subject.label.contains(key.class)) {
            self.name_values(subject, key)?;
            let Some(own) = self.columns(subject, key) else { continue };
            for partner in self.partners(subject, key, &own) {
                let other = self.subject(partner);
                let Some(theirs) = self.columns(&other, key).filter(|_| other.label.contains(key.class)) else {
                    continue;
                };
                let shared = own.iter().zip(&theirs).map(|(own, theirs)| {
                    own.iter().find_map(|mine| {
                        Some([&mine.1[..], &theirs.iter().find(|value| value.0 == mine.0)?.1].concat())
                    })
                });
                let Some(premises) = shared.collect::<Option<Vec<_>>>() else { continue };
                let classes = [subject, &other]
                    .map(|side| side.equals().premises().chain([Fact::Member(side.individual, key.class).premise()]));
                let merge = Fact::same(subject.individual, partner).head();
                self.found
                    .clauses
                    .add(premises.into_iter().flatten().chain(classes.into_iter().flatten()).chain([merge]));
            }
        }
        Ok(())
    }

    /// The values that the label itself gives, each with its `∃p.{v}`.
    fn told_values(&self, subject: &Subject<'_>) -> impl Iterator<Item = (DataProperty, Value, Fact)> {
        let tbox = self.view.base.tbox();
        subject.modal.data.iter().filter_map(move |&concept| match *tbox.form(concept) {
            Form::DataAtLeast(_, property, range) => Some((
                property,
                tbox.concepts().values(range).as_singleton()?,
                Fact::Member(subject.individual, concept),
            )),
            _ => None,
        })
    }

    /// A value that a restriction asks for can be unlike any other, unless it comes from a small set. Then it has to be chosen.
    fn name_values(&mut self, subject: &Subject<'_>, key: &Key) -> Result<()> {
        let (schema, tbox) = (self.view.base.schema, self.view.base.tbox());
        let asks = |&concept: &_| matches!(tbox.form(concept), Form::DataAtLeast(..));
        if key.data.is_empty() || !subject.modal.data.iter().any(asks) {
            return Ok(());
        }
        let mut problem = self.data_problem(subject);
        problem.values.extend(self.told_values(subject).map(|(property, value, _)| (property, value)));
        let outcome = solve(tbox.data_roles(), &problem.restrictions, &problem.values, &schema.settings.cancel)?;
        let Outcome::Satisfiable(drawn) = outcome else { return Ok(()) };
        for (property, value) in drawn {
            for &wide in key.data.iter().filter(|&&wide| tbox.data_roles().is_sub(property, wide)) {
                let has = tbox.concepts().data_at_least(1, wide, ValueSet::singleton(value.clone()));
                if !subject.label.contains(has) {
                    self.found.clauses.add([has, !has].map(|case| Fact::Member(subject.individual, case).head()));
                }
            }
        }
        Ok(())
    }

    /// The key values, data properties first. There are none unless the individual is named and has a value on each property.
    fn columns(&self, subject: &Subject<'_>, key: &Key) -> Option<Vec<Column>> {
        subject.equals().members().find(|&member| self.view.base.abox.is_named(member))?;
        let data = key.data.iter().map(|&property| self.data_column(subject, property));
        let columns = data.chain(key.roles.iter().map(|&role| self.object_column(subject, role)));
        columns.map(|column| (!column.is_empty()).then_some(column)).collect()
    }

    fn data_column(&self, subject: &Subject<'_>, wide: DataProperty) -> Column {
        let (abox, roles) = (self.view.base.abox, self.view.base.tbox().data_roles());
        let asserted =
            subject.equals().members().flat_map(|member| abox.values(member, |property| roles.is_sub(property, wide)));
        let told = self.told_values(subject).filter(|value| roles.is_sub(value.0, wide));
        let told = told.map(|(_, value, fact)| (KeyValue::Data(value), vec![fact.premise()]));
        asserted.map(|(_, value)| (KeyValue::Data(value), Vec::new())).chain(told).collect()
    }

    fn object_column(&self, subject: &Subject<'_>, wide: Role) -> Column {
        let (view, mut column) = (self.view, Column::new());
        if !view.base.tbox().roles().is_simple(wide) {
            let tags = subject.label.iter().filter(|&concept| tags::role_of(view.base.tbox(), concept) == Some(wide));
            return tags
                .map(|tag| (KeyValue::Tag(tag), vec![Fact::Member(subject.individual, tag).premise()]))
                .collect();
        }
        subject.edges(
            |role| view.base.tbox().roles().is_sub(role, wide),
            |edge| {
                let equals = view.equals(edge.target);
                if equals.members().any(|member| view.base.abox.is_named(member)) {
                    column.push((
                        KeyValue::Named(view.identity(edge.target)),
                        equals.premises().chain(edge.premise()).collect(),
                    ));
                }
            },
        );
        column
    }

    /// The others that share a value on the first key property.
    fn partners(&mut self, subject: &Subject<'_>, key: &Key, columns: &[Column]) -> Vec<Individual> {
        let (view, mut partners) = (self.view, Vec::new());
        let Some(first) = columns.first() else {
            return view.base.abox.individuals().filter(|&other| !subject.equals().contains(other)).collect();
        };
        for (value, premises) in first {
            if !premises.is_empty() && !matches!(value, KeyValue::Named(_)) {
                self.watches.value(value.clone(), subject.individual);
            }
            let told = [&*self.watches, &view.base.model.watches].map(|watches| watches.valued.get(value));
            partners.extend(told.into_iter().flatten().flatten());
            match value {
                KeyValue::Data(value) => partners.extend(view.base.abox.key_holders(value)),
                KeyValue::Tag(_) => {}
                &KeyValue::Named(value) => {
                    for member in view.equals(value).members() {
                        view.edges_under(member, key.roles[0].inverse(), |edge| partners.push(edge.target));
                    }
                }
            }
        }
        partners.retain(|&partner| !subject.equals().contains(partner));
        partners.sort_unstable();
        partners.dedup();
        partners
    }
}
