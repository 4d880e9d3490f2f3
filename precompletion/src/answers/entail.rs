//! Entailment: an axiom holds if none of the ways to violate it has a model.

use abox_kb::{Axiom, ClassExpression, Concept, DataProperty, DataRange, Individual, Property, Role};
use abox_tbox::{Polarity, Reason};

use crate::abox::as_membership;
use crate::error::Result;
use crate::precomplete::Precompletion;

/// One way to violate an axiom.
enum Counterexample {
    /// Some element is an instance of the concept.
    Element(Concept),
    /// The individual is not an instance of the concept.
    Outside(Individual, Concept),
    /// Some element has a value for the first property, and shares it with the second or does not.
    Value { first: DataProperty, second: DataProperty, shared: bool },
}

/// An axiom without anonymous individuals, as the ways to violate it. A key is only checked to be in OWL 2 DL: see
/// [`Twins`](super::Twins).
pub struct Entailment(Vec<Counterexample>);

/// Each member with the next, and the last with the first.
fn cycle<T: Copy>(members: &[T]) -> impl Iterator<Item = (T, T)> {
    members.iter().copied().zip(members.iter().copied().cycle().skip(1))
}

fn pairs<T: Copy>(members: &[T]) -> impl Iterator<Item = (T, T)> {
    members.iter().enumerate().flat_map(|(place, &second)| members[..place].iter().map(move |&first| (first, second)))
}

impl Entailment {
    pub fn new(precompletion: &Precompletion, axiom: &Axiom) -> std::result::Result<Self, Reason> {
        let (tbox, concepts) = (&*precompletion.schema.tbox, precompletion.schema.tbox.concepts());
        match axiom {
            Axiom::SubObjectPropertyOf(_, sup) if sup.property() == Property::TOP => return Ok(Self(Vec::new())),
            _ if !tbox.has_top_property() && axiom.roles().iter().any(|role| role.property() == Property::TOP) => {
                return Err(Reason::NeedsTopProperty);
            }
            _ => {}
        }
        let translate = |polarity| axiom.expressions().map(move |class| tbox.concept_as(class, polarity));
        let assumed = translate(Polarity::Positive).collect::<std::result::Result<Vec<_>, _>>()?;
        let asked = translate(Polarity::Negative).collect::<std::result::Result<Vec<_>, _>>()?;
        // An element that is to be told from the others is marked. One that is to be met again is the spare.
        let (marker, spare) = (concepts.marker(1), precompletion.abox.spare());
        let path = |roles: &[Role], end| roles.iter().rev().fold(end, |rest, &role| concepts.some(role, rest));
        let both = |(first, second): (Concept, Concept)| Counterexample::Element(concepts.and([first, second]));
        let only = |(first, second): (Concept, Concept)| both((first, !second));
        let escapes = |chain: &[Role], sup| only((path(chain, marker), concepts.some(sup, marker)));
        let returns = |roles: &[Role]| Counterexample::Outside(spare, !path(roles, concepts.nominal(spare)));
        let branches = |role| both((concepts.some(role, marker), concepts.some(role, !marker)));
        let some_value = |property, range| tbox.concept(&ClassExpression::DataSome(property, Box::new(range)));
        let ordinary = |properties: &[DataProperty]| {
            properties.iter().try_for_each(|&property| some_value(property, DataRange::And(Vec::new())).map(drop))
        };
        let value = |shared| move |(first, second)| Counterexample::Value { first, second, shared };
        Ok(Self(match *axiom {
            Axiom::SubClassOf(..) => vec![only((assumed[0], asked[1]))],
            Axiom::EquivalentClasses(_) => {
                assumed.iter().copied().zip(asked.iter().copied().cycle().skip(1)).map(only).collect()
            }
            Axiom::DisjointClasses(_) => pairs(&assumed).map(both).collect(),
            Axiom::DisjointUnion(class, _) => {
                let covered = (tbox.class_as(class, Polarity::Positive), concepts.or(asked));
                let covering = (concepts.or(assumed.iter().copied()), tbox.class_as(class, Polarity::Negative));
                [covered, covering].into_iter().map(only).chain(pairs(&assumed).map(both)).collect()
            }
            Axiom::SubObjectPropertyOf(ref chain, sup) => vec![escapes(chain, sup)],
            Axiom::EquivalentObjectProperties(ref roles) => {
                cycle(roles).map(|(sub, sup)| escapes(&[sub], sup)).collect()
            }
            Axiom::DisjointObjectProperties(ref roles) => {
                pairs(roles).map(|(first, second)| returns(&[first, second.inverse()])).collect()
            }
            Axiom::InverseObjectProperties(first, second) => {
                vec![escapes(&[first], second.inverse()), escapes(&[second], first.inverse())]
            }
            Axiom::ObjectPropertyDomain(role, _) => vec![only((concepts.some(role, Concept::TOP), asked[0]))],
            Axiom::ObjectPropertyRange(role, _) => vec![Counterexample::Element(concepts.some(role, !asked[0]))],
            Axiom::FunctionalObjectProperty(role) => vec![branches(role)],
            Axiom::InverseFunctionalObjectProperty(role) => vec![branches(role.inverse())],
            Axiom::ReflexiveObjectProperty(role) => vec![only((marker, concepts.some(role, marker)))],
            Axiom::IrreflexiveObjectProperty(role) => vec![returns(&[role])],
            Axiom::SymmetricObjectProperty(role) => vec![escapes(&[role], role.inverse())],
            Axiom::AsymmetricObjectProperty(role) => vec![returns(&[role, role])],
            Axiom::TransitiveObjectProperty(role) => vec![escapes(&[role, role], role)],
            Axiom::DataPropertyDomain(property, _) => {
                vec![only((some_value(property, DataRange::And(Vec::new()))?, asked[0]))]
            }
            Axiom::DataPropertyRange(property, ref range) => {
                vec![Counterexample::Element(
                    !tbox.concept(&ClassExpression::DataAll(property, Box::new(range.clone())))?,
                )]
            }
            Axiom::FunctionalDataProperty(property) => {
                vec![Counterexample::Element(tbox.concept(&ClassExpression::DataMin(
                    2,
                    property,
                    Box::new(DataRange::And(Vec::new())),
                ))?)]
            }
            Axiom::SubDataPropertyOf(_, DataProperty::TOP) => Vec::new(),
            Axiom::SubDataPropertyOf(sub, sup) => ordinary(&[sub]).map(|()| vec![value(false)((sub, sup))])?,
            Axiom::EquivalentDataProperties(ref members) => {
                ordinary(members).map(|()| cycle(members).map(value(false)).collect())?
            }
            Axiom::DisjointDataProperties(ref members) => {
                ordinary(members).map(|()| pairs(members).map(value(true)).collect())?
            }
            Axiom::DatatypeDefinition(ref name, ref range) => {
                let named = tbox.datatypes().value_set(&DataRange::Datatype(name.clone()))?;
                let defined = tbox.datatypes().value_set(range)?;
                let agree = named.intersection(&defined).union(&named.union(&defined).complement()).is_all();
                // The sets are the same in all models, so any model refutes a wrong definition.
                if agree { Vec::new() } else { vec![Counterexample::Element(Concept::TOP)] }
            }
            Axiom::HasKey(_, _, ref data) => ordinary(data).map(|()| Vec::new())?,
            Axiom::SameIndividual(ref members) => {
                cycle(members).map(|(a, b)| Counterexample::Outside(a, concepts.nominal(b))).collect()
            }
            Axiom::DifferentIndividuals(ref members) => {
                pairs(members).map(|(a, b)| Counterexample::Outside(a, !concepts.nominal(b))).collect()
            }
            Axiom::Foreign { ref reason, .. } => return Err(Reason::Outside(reason.to_string())),
            _ => match as_membership(axiom) {
                Some((individual, class)) => {
                    vec![Counterexample::Outside(individual, tbox.concept_as(&class, Polarity::Negative)?)]
                }
                None => return Err(Reason::Outside("the entailment of this kind of axiom is not decided".into())),
            },
        }))
    }

    pub fn holds(&self, precompletion: &Precompletion) -> Result<bool> {
        for counterexample in &self.0 {
            let exists = match *counterexample {
                Counterexample::Element(concept) => precompletion.is_satisfiable(concept)?,
                Counterexample::Outside(individual, concept) => !precompletion.is_instance(individual, concept)?,
                Counterexample::Value { first, second, shared } => precompletion.allows_value(first, second, shared)?,
            };
            if exists {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
