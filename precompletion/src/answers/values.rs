//! The entailed data values of one individual. Those that are not asserted are among its values in the model.

use abox_datatypes::{Outcome, Value, solve};
use abox_kb::{DataProperty, Form, Individual, Literal};
use abox_vocabulary::LiteralRef;
use hashbrown::HashSet;

use crate::error::{Error, Result};
use crate::model::{Overlay, View};
use crate::precomplete::Precompletion;

/// The solver names no values from sets of this size, so it cannot tell which ones a bound of this size forces.
const LARGEST_BOUND: u32 = 1 << 24;

impl Precompletion {
    /// One literal for each value, as it was first asserted if it was.
    pub fn values(&self, individual: Individual, wide: DataProperty) -> Result<Vec<Literal>> {
        if wide == DataProperty::TOP {
            return Err(Error::Unsupported(
                "every individual has every value for owl:topDataProperty; ask for another property".into(),
            ));
        }
        let (base, empty) = (self.base(), Overlay::default());
        let (subject, view, tbox) = (base.abox.find(individual), base.view(&empty), base.tbox());
        let is_below = |property| tbox.data_roles().is_sub(property, wide);
        let asserted = |owner| {
            let entries = base.abox.literals(owner).iter().filter(move |entry| is_below(entry.0));
            entries.map(|entry| base.abox.ontology.assertions.literals.get(entry.1))
        };
        let asks = |concept| matches!(*tbox.form(concept), Form::DataAtLeast(_, property, _) if is_below(property));
        let (equals, is_asked) =
            (view.equals(subject), view.label(subject).iter_masked(&base.schema.masks.all).any(asks));
        if !is_asked && equals.members().nth(1).is_none() && asserted(subject).nth(1).is_none() {
            return Ok(asserted(subject).map(Literal::from).collect());
        }

        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let parsed = |literal: LiteralRef<'_>| Some((Value::parse(literal).ok()?, Literal::from(literal)));
        let is_entailed = |value: &Value| self.is_instance(subject, self.has_value(wide, value));
        for owner in equals.members() {
            for (value, literal) in asserted(owner).filter_map(parsed) {
                if seen.insert(value.clone()) && (owner == subject || is_entailed(&value)?) {
                    found.push(literal);
                }
            }
        }
        for (property, value) in if is_asked { drawn_values(view, subject)? } else { Vec::new() } {
            if is_below(property) && seen.insert(value.clone()) && is_entailed(&value)? {
                found.extend(value.literal());
            }
        }
        Ok(found)
    }
}

/// The values from small sets that meet the individual's restrictions in the model. Any other could be swapped for another.
fn drawn_values(view: View<'_>, subject: Individual) -> Result<Vec<(DataProperty, Value)>> {
    let (schema, tbox) = (view.base.schema, view.base.tbox());
    let modal = || view.label(subject).iter_masked(&schema.masks.all);
    if modal().any(|concept| matches!(*tbox.form(concept), Form::DataAtLeast(LARGEST_BOUND.., ..))) {
        return Err(Error::Limit(format!("an individual has {LARGEST_BOUND} values or more, too many to list")));
    }
    let restrictions: Vec<_> = modal().filter_map(|concept| tbox.concepts().restriction(concept)).collect();
    let equals = view.equals(subject);
    let values = equals.members().flat_map(|owner| view.base.abox.values(owner, |_| true));
    let mut values: Vec<_> = values.map(|(property, value)| (property, value.into_owned())).collect();
    let asserted = values.len();
    // The solver names only so many values at a time.
    loop {
        schema.settings.cancel.check()?;
        let known = values.len();
        if let Outcome::Satisfiable(further) =
            solve(tbox.data_roles(), &restrictions, &values, &schema.settings.cancel)?
        {
            let new: Vec<_> = further.into_iter().filter(|value| !values.contains(value)).collect();
            values.extend(new);
        }
        if values.len() == known {
            return Ok(values.split_off(asserted));
        }
    }
}
