//! Lexical normalisation: from class expressions to concepts.

use smallvec::{SmallVec, smallvec};

use super::concept::Parts;
use super::{Concept, Concepts, Polarity, RBox, Reason};
use abox_datatypes::Datatypes;
use abox_vocabulary::{Class, ClassExpression, DataProperty, DataRange, Property, Role, deep};

pub(super) struct Translator<'a> {
    pub concepts: &'a Concepts,
    pub datatypes: &'a Datatypes,
}

pub(super) fn require_simple(roles: &RBox, role: Role) -> Result<Role, Reason> {
    if roles.is_simple(role) { Ok(role) } else { Err(Reason::NotSimple(role.property(), roles.why_not_simple(role))) }
}

pub(super) fn require_ordinary(property: DataProperty) -> Result<DataProperty, Reason> {
    if property == DataProperty::TOP {
        return Err(Reason::Outside("OWL 2 DL allows owl:topDataProperty only as a super-property".into()));
    }
    Ok(property)
}

pub(super) fn mentions_top(expression: &ClassExpression) -> bool {
    expression.parts().any(|part| part.role().is_some_and(|role| role.property() == Property::TOP))
}

fn one_more(n: u32) -> Result<u32, Reason> {
    n.checked_add(1).ok_or_else(|| Reason::Limit(format!("the cardinality {n} is too large")))
}

/// The operands of an intersection or a union, in order, with those of the same kind opened up.
fn operands(whole: &ClassExpression) -> impl Iterator<Item = &ClassExpression> {
    use ClassExpression::{And, Or};
    let mut stack: SmallVec<[_; 8]> = smallvec![whole];
    std::iter::from_fn(move || {
        loop {
            match (whole, stack.pop()?) {
                (And(_), And(parts)) | (Or(_), Or(parts)) => stack.extend(parts.iter().rev()),
                (_, operand) => return Some(operand),
            }
        }
    })
}

impl Translator<'_> {
    pub fn concept(
        &self,
        expression: &ClassExpression,
        polarity: Polarity,
        class: &mut dyn FnMut(Class, Polarity) -> Concept,
    ) -> Result<Concept, Reason> {
        deep(|| self.translate(expression, polarity, class))
    }

    fn translate(
        &self,
        expression: &ClassExpression,
        polarity: Polarity,
        class: &mut dyn FnMut(Class, Polarity) -> Concept,
    ) -> Result<Concept, Reason> {
        use ClassExpression as E;
        let concepts = self.concepts;
        let simple = |role| require_simple(concepts.roles(), role);
        // Whether there is a successor can be asked of any role.
        let counted = |least: u32, role| if least > 1 { simple(role) } else { Ok(role) };
        // A qualifier is decided at every neighbour, so it is used in both polarities.
        let qualifying = |least: u32, polarity| if least > 1 { Polarity::Both } else { polarity };
        let mut as_used = |part: &E, polarity| self.concept(part, polarity, class);
        let mut inner = |part: &E| as_used(part, polarity);
        Ok(match *expression {
            E::Class(name) => class(name, polarity),
            E::Not(ref operand) => !as_used(operand, polarity.flipped())?,
            E::And(_) => concepts.and(operands(expression).map(inner).collect::<Result<Parts, _>>()?),
            E::Or(_) => concepts.or(operands(expression).map(inner).collect::<Result<Parts, _>>()?),
            E::OneOf(ref members) => concepts.or(members.iter().map(|&member| concepts.nominal(member))),
            E::Some(role, ref filler) => concepts.some(role, inner(filler)?),
            E::All(role, ref filler) => concepts.all(role, inner(filler)?),
            E::HasValue(role, value) => concepts.some(role, concepts.nominal(value)),
            E::HasSelf(role) => concepts.self_loop(simple(role)?),
            E::Min(n, role, ref filler) => {
                concepts.at_least(n, counted(n, role)?, as_used(filler, qualifying(n, polarity))?)
            }
            E::Max(n, role, ref filler) => {
                let (least, polarity) = (one_more(n)?, polarity.flipped());
                !concepts.at_least(least, counted(least, role)?, as_used(filler, qualifying(least, polarity))?)
            }
            E::Exactly(n, role, ref filler) => {
                let (role, filler) = (counted(one_more(n)?, role)?, as_used(filler, Polarity::Both)?);
                concepts.and([concepts.at_least(n, role, filler), !concepts.at_least(one_more(n)?, role, filler)])
            }
            E::DataSome(property, ref range) => self.data_at_least(1, property, range)?,
            E::DataAll(property, ref range) => self.data_all(property, range)?,
            E::DataHasValue(property, ref literal) => {
                self.data_at_least(1, property, &DataRange::OneOf(vec![(**literal).clone()]))?
            }
            E::DataMin(n, property, ref range) => self.data_at_least(n, property, range)?,
            E::DataMax(n, property, ref range) => !self.data_at_least(one_more(n)?, property, range)?,
            E::DataExactly(n, property, ref range) => concepts
                .and([self.data_at_least(n, property, range)?, !self.data_at_least(one_more(n)?, property, range)?]),
        })
    }

    fn data_at_least(&self, n: u32, property: DataProperty, range: &DataRange) -> Result<Concept, Reason> {
        Ok(self.concepts.data_at_least(n, require_ordinary(property)?, self.datatypes.value_set(range)?))
    }

    pub fn data_all(&self, property: DataProperty, range: &DataRange) -> Result<Concept, Reason> {
        let outside = self.datatypes.value_set(range)?.complement();
        if outside.is_empty() {
            return Ok(Concept::TOP);
        }
        Ok(!self.concepts.data_at_least(1, require_ordinary(property)?, outside))
    }
}
