//! Joins a chunk, a small ontology with ids of its own, to the knowledge base.

use abox_kb::{
    Axiom, Class, ClassAssertion, ClassExpression, DataProperty, EdgeAssertion, Id, Individual, Ontology, Property,
    Role, ValueAssertion, deep,
};

/// Moves the names, axioms, assertions, annotations and prefixes of `chunk` to the end of `ontology`. Origins are
/// kept as they are. Merging the chunks of a file in order gives the ids that one sequential pass would give.
pub(crate) fn merge(ontology: &mut Ontology, mut chunk: Ontology) {
    let names = &mut ontology.names;
    let ids = Renaming {
        classes: names.classes.absorb(&chunk.names.classes),
        properties: names.properties.absorb(&chunk.names.properties),
        data_properties: names.data_properties.absorb(&chunk.names.data_properties),
        individuals: names.individuals.absorb(&chunk.names.individuals),
    };
    let (to, from) = (&mut ontology.assertions, &chunk.assertions);
    to.classes.extend(from.classes.iter().map(|a| ClassAssertion {
        individual: ids.individuals[a.individual.index()],
        class: ids.classes[a.class.index()],
        origin: a.origin,
    }));
    to.edges.extend(from.edges.iter().map(|a| EdgeAssertion {
        subject: ids.individuals[a.subject.index()],
        property: ids.properties[a.property.index()],
        object: ids.individuals[a.object.index()],
        origin: a.origin,
    }));
    let literal = to.literals.absorb(&from.literals);
    to.values.extend(from.values.iter().map(|a| ValueAssertion {
        subject: ids.individuals[a.subject.index()],
        property: ids.data_properties[a.property.index()],
        literal: literal(a.literal),
        origin: a.origin,
    }));
    for statement in &mut chunk.axioms {
        statement.axiom.rename(&ids);
    }
    ontology.axioms.append(&mut chunk.axioms);
    ontology.annotations.append(&mut chunk.annotations);
    ontology.prefixes.append(&mut chunk.prefixes);
}

/// The knowledge base's id for each id of a chunk.
struct Renaming {
    classes: Vec<Class>,
    properties: Vec<Property>,
    data_properties: Vec<DataProperty>,
    individuals: Vec<Individual>,
}

trait Rename {
    fn rename(&mut self, ids: &Renaming);
}

/// Renames each of the operands.
macro_rules! rename {
    ($ids:ident: $($operand:ident),+) => {{ $($operand.rename($ids);)+ }};
}

impl Rename for Class {
    fn rename(&mut self, ids: &Renaming) {
        *self = ids.classes[self.index()];
    }
}

impl Rename for Role {
    fn rename(&mut self, ids: &Renaming) {
        let role = ids.properties[self.property().index()].role();
        *self = if self.is_inverse() { role.inverse() } else { role };
    }
}

impl Rename for DataProperty {
    fn rename(&mut self, ids: &Renaming) {
        *self = ids.data_properties[self.index()];
    }
}

impl Rename for Individual {
    fn rename(&mut self, ids: &Renaming) {
        *self = ids.individuals[self.index()];
    }
}

impl<T: Rename> Rename for Vec<T> {
    fn rename(&mut self, ids: &Renaming) {
        self.iter_mut().for_each(|item| item.rename(ids));
    }
}

impl Rename for ClassExpression {
    fn rename(&mut self, ids: &Renaming) {
        use ClassExpression as C;
        deep(|| match self {
            C::Class(class) => rename!(ids: class),
            C::Not(operand) => rename!(ids: operand),
            C::And(operands) | C::Or(operands) => rename!(ids: operands),
            C::OneOf(individuals) => rename!(ids: individuals),
            C::Some(role, filler)
            | C::All(role, filler)
            | C::Min(_, role, filler)
            | C::Max(_, role, filler)
            | C::Exactly(_, role, filler) => rename!(ids: role, filler),
            C::HasValue(role, individual) => rename!(ids: role, individual),
            C::HasSelf(role) => rename!(ids: role),
            C::DataSome(property, _)
            | C::DataAll(property, _)
            | C::DataHasValue(property, _)
            | C::DataMin(_, property, _)
            | C::DataMax(_, property, _)
            | C::DataExactly(_, property, _) => rename!(ids: property),
        });
    }
}

impl Rename for Axiom {
    fn rename(&mut self, ids: &Renaming) {
        use Axiom as A;
        match self {
            A::SubClassOf(sub, sup) => rename!(ids: sub, sup),
            A::EquivalentClasses(classes) | A::DisjointClasses(classes) => rename!(ids: classes),
            A::DisjointUnion(class, parts) => rename!(ids: class, parts),
            A::SubObjectPropertyOf(chain, sup) => rename!(ids: chain, sup),
            A::EquivalentObjectProperties(roles) | A::DisjointObjectProperties(roles) => rename!(ids: roles),
            A::InverseObjectProperties(first, second) => rename!(ids: first, second),
            A::ObjectPropertyDomain(role, class) | A::ObjectPropertyRange(role, class) => rename!(ids: role, class),
            A::FunctionalObjectProperty(role)
            | A::InverseFunctionalObjectProperty(role)
            | A::ReflexiveObjectProperty(role)
            | A::IrreflexiveObjectProperty(role)
            | A::SymmetricObjectProperty(role)
            | A::AsymmetricObjectProperty(role)
            | A::TransitiveObjectProperty(role) => rename!(ids: role),
            A::SubDataPropertyOf(sub, sup) => rename!(ids: sub, sup),
            A::EquivalentDataProperties(properties) | A::DisjointDataProperties(properties) => rename!(ids: properties),
            A::DataPropertyDomain(property, class) => rename!(ids: property, class),
            A::DataPropertyRange(property, _) | A::FunctionalDataProperty(property) => rename!(ids: property),
            A::HasKey(class, roles, properties) => rename!(ids: class, roles, properties),
            A::SameIndividual(individuals) | A::DifferentIndividuals(individuals) => rename!(ids: individuals),
            A::ClassAssertion(class, individual) => rename!(ids: class, individual),
            A::ObjectPropertyAssertion(role, from, to) | A::NegativeObjectPropertyAssertion(role, from, to) => {
                rename!(ids: role, from, to);
            }
            A::DataPropertyAssertion(property, subject, _) | A::NegativeDataPropertyAssertion(property, subject, _) => {
                rename!(ids: property, subject);
            }
            // Datatype definitions and foreign axioms hold no ids.
            _ => {}
        }
    }
}
