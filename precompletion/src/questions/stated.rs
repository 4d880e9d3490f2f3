//! What the axioms state outright, which is left out of an answer that is to be new.

use abox_datatypes::Value;
use abox_kb::{Axiom, Class, ClassExpression, DataProperty, Individual, Ontology, Property, Role};
use hashbrown::HashSet;

use super::Position;
use crate::reasoner::Facts;

/// The stated pairs of one kind.
pub struct Pairs<A, B>(Vec<(A, B)>);

fn axioms(ontology: &Ontology) -> impl Iterator<Item = &Axiom> {
    ontology.axioms.iter().map(|statement| &statement.axiom)
}

fn all_pairs<T: Copy>(members: impl Iterator<Item = T>) -> Vec<(T, T)> {
    let members = Vec::from_iter(members);
    members.iter().flat_map(|&first| members.iter().map(move |&second| (first, second))).collect()
}

fn named(members: &[ClassExpression]) -> impl Iterator<Item = Class> {
    members.iter().filter_map(ClassExpression::as_class)
}

impl<A: Ord + Copy, B: Ord + Copy> Pairs<A, B> {
    fn new(pairs: impl Iterator<Item = (A, B)>) -> Self {
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable();
        Self(pairs)
    }

    /// Whether an axiom states this pair.
    pub fn has(&self, first: A, second: B) -> bool {
        self.0.binary_search(&(first, second)).is_ok()
    }

    /// The others that no axiom pairs with the first. That is all of them if nothing is to be left out.
    pub fn unstated(stated: Option<&Self>, first: A, mut others: Vec<B>) -> Vec<B> {
        stated.iter().for_each(|stated| others.retain(|&other| !stated.has(first, other)));
        others
    }
}

impl Pairs<Individual, Class> {
    /// The individuals with their classes.
    pub fn types(ontology: &Ontology) -> Self {
        let told = axioms(ontology).filter_map(|axiom| match axiom {
            Axiom::ClassAssertion(class, individual) => Some((*individual, class.as_class()?)),
            _ => None,
        });
        Self::new(ontology.assertions.classes.iter().map(|it| (it.individual, it.class)).chain(told))
    }
}

impl Pairs<Class, Class> {
    /// The classes with their superclasses and equivalents.
    pub fn superclasses(ontology: &Ontology) -> Self {
        Self::new(axioms(ontology).flat_map(|axiom| match axiom {
            Axiom::SubClassOf(sub, sup) => Vec::from_iter(sub.as_class().zip(sup.as_class())),
            Axiom::EquivalentClasses(members) => all_pairs(named(members)),
            _ => Vec::new(),
        }))
    }

    /// The disjoint classes, in both orders.
    pub fn disjoint(ontology: &Ontology) -> Self {
        Self::new(axioms(ontology).flat_map(|axiom| match axiom {
            Axiom::DisjointClasses(members) | Axiom::DisjointUnion(_, members) => all_pairs(named(members)),
            _ => Vec::new(),
        }))
    }
}

impl Pairs<Property, Property> {
    /// The object properties with their superproperties and equivalents.
    pub fn superproperties(ontology: &Ontology) -> Self {
        let pairs = axioms(ontology).flat_map(|axiom| match axiom {
            Axiom::SubObjectPropertyOf(chain, sup) if chain.len() == 1 => vec![(chain[0], *sup)],
            Axiom::EquivalentObjectProperties(members) => all_pairs(members.iter().copied()),
            _ => Vec::new(),
        });
        let alike = pairs.filter(|(sub, sup): &(Role, Role)| sub.is_inverse() == sup.is_inverse());
        Self::new(alike.map(|(sub, sup)| (sub.property(), sup.property())))
    }
}

impl Pairs<DataProperty, DataProperty> {
    /// The data properties with their superproperties and equivalents.
    pub fn data_superproperties(ontology: &Ontology) -> Self {
        Self::new(axioms(ontology).flat_map(|axiom| match axiom {
            Axiom::SubDataPropertyOf(sub, sup) => vec![(*sub, *sup)],
            Axiom::EquivalentDataProperties(members) => all_pairs(members.iter().copied()),
            _ => Vec::new(),
        }))
    }
}

impl Position {
    /// Takes out the classes that an axiom puts there, with just this expression.
    #[doc(hidden)]
    pub fn remove_stated(&mut self, class: &ClassExpression, ontology: &Ontology) {
        let remove = |list: &mut Vec<Class>, other: &ClassExpression| list.retain(|&it| other.as_class() != Some(it));
        for axiom in axioms(ontology) {
            match axiom {
                Axiom::SubClassOf(sub, sup) if sup == class => remove(&mut self.below, sub),
                Axiom::SubClassOf(sub, sup) if sub == class => remove(&mut self.above, sup),
                Axiom::EquivalentClasses(members) if members.contains(class) => {
                    members.iter().for_each(|member| remove(&mut self.equivalent, member));
                }
                _ => {}
            }
        }
    }
}

/// The stated edges, values and equalities.
pub struct StatedFacts {
    edges: Pairs<Individual, (Property, Individual)>,
    values: HashSet<(Individual, DataProperty, Value)>,
    same: Pairs<Individual, Individual>,
}

impl StatedFacts {
    /// Gathers them.
    pub fn new(ontology: &Ontology) -> Self {
        let columns = &ontology.assertions;
        let mut edges: Vec<_> = columns.edges.iter().map(|it| (it.subject, (it.property, it.object))).collect();
        let mut literals: Vec<_> =
            columns.values.iter().map(|it| (it.subject, it.property, columns.literals.get(it.literal))).collect();
        let mut same = Vec::new();
        for axiom in axioms(ontology) {
            match *axiom {
                Axiom::ObjectPropertyAssertion(role, a, b) if role.is_inverse() => {
                    edges.push((b, (role.property(), a)))
                }
                Axiom::ObjectPropertyAssertion(role, a, b) => edges.push((a, (role.property(), b))),
                Axiom::DataPropertyAssertion(property, a, ref value) => literals.push((a, property, value.borrowed())),
                Axiom::SameIndividual(ref members) => same.extend(all_pairs(members.iter().copied())),
                _ => {}
            }
        }
        let values = literals.into_iter().filter_map(|(a, property, it)| Some((a, property, Value::parse(it).ok()?)));
        Self { edges: Pairs::new(edges.into_iter()), values: values.collect(), same: Pairs::new(same.into_iter()) }
    }

    /// Takes them out of the facts of an individual.
    pub fn remove_from(&self, subject: Individual, facts: &mut Facts) {
        facts.related.retain(|&edge| !self.edges.has(subject, edge));
        facts.same_as.retain(|&other| !self.same.has(subject, other));
        facts.values.retain(|(property, literal)| {
            !Value::parse(literal.borrowed()).is_ok_and(|value| self.values.contains(&(subject, *property, value)))
        });
    }
}
