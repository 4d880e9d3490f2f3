//! The entailment of a key: no model has two different named instances that share a value on each of its properties.

use abox_kb::{Axiom, ClassExpression, Concept, DataProperty, Id, Individual, NameTable, Ontology, Origin, Role};

use crate::error::Result;
use crate::fact::Fact;
use crate::precomplete::Precompletion;

/// Two new individuals that would violate a key if they shared their data values too.
pub struct Twins {
    first: Individual,
    /// A new role from the first to the second.
    link: Role,
}

fn fresh<I: Id>(table: &mut NameTable<I>) -> I {
    let mut name = format!("urn:abox:fresh:{}", table.len());
    while table.get(&name).is_some() {
        name.push('0');
    }
    table.intern(&name)
}

impl Twins {
    /// Adds them to the ontology. They may equal older individuals, so `unique_names` becomes an axiom about just those.
    pub fn add(ontology: &mut Ontology, class: &ClassExpression, roles: &[Role], unique_names: bool) -> Self {
        let (names, mut axioms) = (&mut ontology.names, Vec::new());
        if unique_names {
            let named = names.named_individuals();
            axioms.push(Axiom::DifferentIndividuals(named.collect()));
        }
        let (twins, link) = ([(); 2].map(|()| fresh(&mut names.individuals)), fresh(&mut names.properties).role());
        axioms.push(Axiom::DifferentIndividuals(twins.into()));
        axioms.push(Axiom::ObjectPropertyAssertion(link, twins[0], twins[1]));
        axioms.extend(twins.map(|twin| Axiom::ClassAssertion(class.clone(), twin)));
        for &role in roles {
            let shared = fresh(&mut names.individuals);
            axioms.extend(twins.map(|twin| Axiom::ObjectPropertyAssertion(role, twin, shared)));
        }
        axioms.into_iter().for_each(|axiom| ontology.add(axiom, Origin::default()));
        Self { first: twins[0], link }
    }

    /// Whether they can share a value on each property.
    pub fn can_share(&self, extended: &Precompletion, properties: &[DataProperty]) -> Result<bool> {
        let concepts = extended.schema.tbox.concepts();
        // The asserted values are many, and a violation can nearly always do without them.
        for asserted in [false, true] {
            let samples = extended.samples(properties.len(), asserted)?;
            let both = |has| concepts.and([has, concepts.all(self.link, has)]);
            let shares =
                |&property: &_| concepts.or(samples.iter().map(|value| both(extended.has_value(property, value))));
            let violation = concepts.and(properties.iter().map(shares));
            if extended.allows(&[Fact::Member(extended.abox.find(self.first), violation).head()])? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Precompletion {
    /// Whether a key of the knowledge base has a wider class, and for each of its properties one that is narrower here.
    pub fn has_wider_key(&self, class: Concept, roles: &[Role], data: &[DataProperty]) -> Result<bool> {
        let tbox = &*self.schema.tbox;
        for key in tbox.keys() {
            if key.roles.iter().all(|&wide| roles.iter().any(|&role| tbox.roles().is_sub(role, wide)))
                && key.data.iter().all(|&wide| data.iter().any(|&property| tbox.data_roles().is_sub(property, wide)))
                && !self.is_satisfiable(tbox.concepts().and([class, !key.class]))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
