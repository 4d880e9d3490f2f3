//! The OWL 2 Direct Semantics, evaluated on an unknown interpretation of a given size. A SAT solver fills it in.

use std::collections::HashMap;

use abox_kb::{Axiom, Class, ClassExpression, DataProperty, Id, Individual, Property, Role};

use crate::circuit::{Bit, Circuit};
use crate::problem::{Problem, pairs};
use crate::values::{self, Regions};

/// Whether there is a model with `size` elements that takes its data values from [`values::sample`].
pub fn has_model(problem: &Problem, size: usize) -> bool {
    let (circuit, facts, values) = (Circuit::new(), HashMap::new(), values::sample());
    let mut model = Interpretation { circuit, facts, size, values, named: problem.named };
    for index in 0..problem.individuals {
        // The elements can be renumbered so that no individual's element is past its own index.
        let places = model.individual(Individual::from_index(index));
        model.circuit.require(&places[..size.min(index + 1)]);
        pairs(&places).for_each(|(&x, &y)| model.circuit.require(&[!x, !y]));
    }
    problem.axioms.iter().for_each(|axiom| model.require(axiom));
    model.circuit.is_satisfiable()
}

/// For each element, value or pair of them, whether it is in the set. Pairs are ordered by their first part.
type Set = Vec<Bit>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entity {
    Class(Class),
    Property(Property),
    DataProperty(DataProperty),
    Individual(Individual),
}

struct Interpretation {
    circuit: Circuit,
    facts: HashMap<Entity, Set>,
    size: usize,
    values: Vec<Regions>,
    named: usize,
}

impl Interpretation {
    fn extension(&mut self, entity: Entity, length: usize) -> Set {
        let circuit = &mut self.circuit;
        let bit = |_| match entity {
            Entity::Class(Class::THING) | Entity::Property(Property::TOP) => circuit.constant(true),
            Entity::Class(Class::NOTHING) | Entity::Property(Property::BOTTOM) => circuit.constant(false),
            _ => circuit.input(),
        };
        self.facts.entry(entity).or_insert_with(|| (0..length).map(bit).collect()).clone()
    }

    fn individual(&mut self, individual: Individual) -> Set {
        self.extension(Entity::Individual(individual), self.size)
    }

    fn role(&mut self, role: Role) -> Set {
        let size = self.size;
        let edges = self.extension(Entity::Property(role.property()), size * size);
        if role.is_inverse() { (0..size * size).map(|at| edges[at % size * size + at / size]).collect() } else { edges }
    }

    fn data_property(&mut self, property: DataProperty) -> Set {
        self.extension(Entity::DataProperty(property), self.size * self.values.len())
    }

    fn data_range(&self, regions: Regions) -> Set {
        self.values.iter().map(|&value| self.circuit.constant(value & regions != 0)).collect()
    }

    fn intersection(&mut self, first: &[Bit], second: &[Bit]) -> Set {
        first.iter().zip(second).map(|(&x, &y)| self.circuit.and(&[x, y])).collect()
    }

    fn union(&mut self, sets: &[Set]) -> Set {
        (0..self.size).map(|x| self.circuit.or(&sets.iter().map(|set| set[x]).collect::<Vec<_>>())).collect()
    }

    /// The elements with at least `min` and at most `max` successors in `filler`.
    fn count(&mut self, min: u32, max: Option<u32>, relation: &[Bit], filler: &[Bit]) -> Set {
        let within = |successors| {
            let matching = self.intersection(successors, filler);
            let mut bounds = vec![self.circuit.at_least(min, &matching)];
            bounds.extend(max.map(|max| !self.circuit.at_least(max + 1, &matching)));
            self.circuit.and(&bounds)
        };
        relation.chunks(filler.len()).map(within).collect()
    }

    fn objects(&mut self, min: u32, max: Option<u32>, role: Role, filler: &ClassExpression) -> Set {
        let (relation, filler) = (self.role(role), self.class(filler));
        self.count(min, max, &relation, &filler)
    }

    fn data(&mut self, min: u32, max: Option<u32>, property: DataProperty, filler: Regions) -> Set {
        let (relation, filler) = (self.data_property(property), self.data_range(filler));
        self.count(min, max, &relation, &filler)
    }

    fn classes(&mut self, classes: &[ClassExpression]) -> Vec<Set> {
        classes.iter().map(|class| self.class(class)).collect()
    }

    fn class(&mut self, class: &ClassExpression) -> Set {
        use ClassExpression as E;
        match *class {
            E::Class(class) => self.extension(Entity::Class(class), self.size),
            E::Not(ref inner) => complement(&self.class(inner)),
            E::And(ref operands) => {
                let outside: Vec<_> = self.classes(operands).iter().map(|set| complement(set)).collect();
                complement(&self.union(&outside))
            }
            E::Or(ref operands) => {
                let sets = self.classes(operands);
                self.union(&sets)
            }
            E::OneOf(ref members) => {
                let sets: Vec<_> = members.iter().map(|&member| self.individual(member)).collect();
                self.union(&sets)
            }
            E::Some(role, ref filler) => self.objects(1, None, role, filler),
            E::All(role, ref filler) => self.objects(0, Some(0), role, &E::Not(filler.clone())),
            E::HasValue(role, value) => self.objects(1, None, role, &E::OneOf(vec![value])),
            E::HasSelf(role) => self.role(role).into_iter().step_by(self.size + 1).collect(),
            E::Min(n, role, ref filler) => self.objects(n, None, role, filler),
            E::Max(n, role, ref filler) => self.objects(0, Some(n), role, filler),
            E::Exactly(n, role, ref filler) => self.objects(n, Some(n), role, filler),
            E::DataSome(property, ref range) => self.data(1, None, property, values::of_range(range)),
            E::DataAll(property, ref range) => self.data(0, Some(0), property, !values::of_range(range)),
            E::DataHasValue(property, ref value) => self.data(1, None, property, values::of_literal(value)),
            E::DataMin(n, property, ref range) => self.data(n, None, property, values::of_range(range)),
            E::DataMax(n, property, ref range) => self.data(0, Some(n), property, values::of_range(range)),
            E::DataExactly(n, property, ref range) => self.data(n, Some(n), property, values::of_range(range)),
        }
    }

    fn chain(&mut self, roles: &[Role]) -> Set {
        let mut paths = self.role(roles[0]);
        for role in &roles[1..] {
            let (sources, mut longer) = (self.role(role.inverse()), Vec::new());
            for from in paths.chunks(self.size) {
                longer.extend(self.count(1, None, &sources, from));
            }
            paths = longer;
        }
        paths
    }

    fn subset(&mut self, sub: &[Bit], sup: &[Bit]) {
        sub.iter().zip(sup).for_each(|(&x, &y)| self.circuit.require(&[!x, y]));
    }

    fn equal(&mut self, sets: &[Set]) {
        for (first, second) in pairs(sets) {
            self.subset(first, second);
            self.subset(second, first);
        }
    }

    fn disjoint(&mut self, sets: &[Set]) {
        pairs(sets).for_each(|(first, second)| self.subset(first, &complement(second)));
    }

    fn everywhere(&mut self, set: &[Bit]) {
        set.iter().for_each(|&x| self.circuit.require(&[x]));
    }

    /// The sets that an axiom lists, as equal or as disjoint.
    fn members(&mut self, axiom: &Axiom) -> Vec<Set> {
        match axiom {
            Axiom::SameIndividual(all) | Axiom::DifferentIndividuals(all) => {
                all.iter().map(|&member| self.individual(member)).collect()
            }
            Axiom::EquivalentDataProperties(all) | Axiom::DisjointDataProperties(all) => {
                all.iter().map(|&member| self.data_property(member)).collect()
            }
            Axiom::EquivalentObjectProperties(all) | Axiom::DisjointObjectProperties(all) => {
                all.iter().map(|&member| self.role(member)).collect()
            }
            &Axiom::InverseObjectProperties(first, second) => vec![self.role(first), self.role(second.inverse())],
            &(Axiom::SymmetricObjectProperty(role) | Axiom::AsymmetricObjectProperty(role)) => {
                vec![self.role(role), self.role(role.inverse())]
            }
            _ => axiom.expressions().map(|class| self.class(class)).collect(),
        }
    }

    /// The two sets, if the axiom says that one is within the other.
    fn inclusion(&mut self, axiom: &Axiom) -> Option<(Set, Set)> {
        use ClassExpression as E;
        let thing = E::Class(Class::THING);
        Some(match *axiom {
            Axiom::SubClassOf(ref sub, ref sup) => (self.class(sub), self.class(sup)),
            Axiom::SubObjectPropertyOf(ref chain, sup) => (self.chain(chain), self.role(sup)),
            Axiom::TransitiveObjectProperty(role) => (self.chain(&[role, role]), self.role(role)),
            Axiom::SubDataPropertyOf(sub, sup) => (self.data_property(sub), self.data_property(sup)),
            Axiom::ObjectPropertyDomain(role, ref class) => (self.objects(1, None, role, &thing), self.class(class)),
            Axiom::ObjectPropertyRange(role, ref class) => {
                (self.objects(1, None, role.inverse(), &thing), self.class(class))
            }
            Axiom::DataPropertyDomain(property, ref class) => {
                (self.data(1, None, property, values::EVERY), self.class(class))
            }
            Axiom::ClassAssertion(ref class, a) => (self.individual(a), self.class(class)),
            Axiom::ObjectPropertyAssertion(role, a, b) => (self.individual(a), self.class(&E::HasValue(role, b))),
            Axiom::NegativeObjectPropertyAssertion(role, a, b) => {
                (self.individual(a), complement(&self.class(&E::HasValue(role, b))))
            }
            Axiom::DataPropertyAssertion(property, a, ref value) => {
                (self.individual(a), self.data(1, None, property, values::of_literal(value)))
            }
            Axiom::NegativeDataPropertyAssertion(property, a, ref value) => {
                (self.individual(a), self.data(0, Some(0), property, values::of_literal(value)))
            }
            _ => return None,
        })
    }

    /// The set, if the axiom says that every element is in it.
    fn universal(&mut self, axiom: &Axiom) -> Option<Set> {
        let thing = ClassExpression::Class(Class::THING);
        Some(match *axiom {
            Axiom::FunctionalObjectProperty(role) => self.objects(0, Some(1), role, &thing),
            Axiom::InverseFunctionalObjectProperty(role) => self.objects(0, Some(1), role.inverse(), &thing),
            Axiom::ReflexiveObjectProperty(role) => self.class(&ClassExpression::HasSelf(role)),
            Axiom::IrreflexiveObjectProperty(role) => complement(&self.class(&ClassExpression::HasSelf(role))),
            Axiom::FunctionalDataProperty(property) => self.data(0, Some(1), property, values::EVERY),
            Axiom::DataPropertyRange(property, ref range) => self.data(0, Some(0), property, !values::of_range(range)),
            _ => return None,
        })
    }

    fn require(&mut self, axiom: &Axiom) {
        if let Some((sub, sup)) = self.inclusion(axiom) {
            return self.subset(&sub, &sup);
        }
        if let Some(set) = self.universal(axiom) {
            return self.everywhere(&set);
        }
        let members = self.members(axiom);
        match axiom {
            Axiom::EquivalentClasses(_)
            | Axiom::EquivalentObjectProperties(_)
            | Axiom::EquivalentDataProperties(_)
            | Axiom::InverseObjectProperties(..)
            | Axiom::SymmetricObjectProperty(_)
            | Axiom::SameIndividual(_) => self.equal(&members),
            Axiom::DisjointClasses(_)
            | Axiom::DisjointObjectProperties(_)
            | Axiom::DisjointDataProperties(_)
            | Axiom::AsymmetricObjectProperty(_)
            | Axiom::DifferentIndividuals(_) => self.disjoint(&members),
            &Axiom::DisjointUnion(whole, _) => {
                let sides = [self.class(&ClassExpression::Class(whole)), self.union(&members)];
                self.equal(&sides);
                self.disjoint(&members);
            }
            Axiom::HasKey(_, roles, properties) => self.key(&members[0], roles, properties),
            _ => panic!("random knowledge bases do not hold {axiom:?}"),
        }
    }

    /// No two named elements of the class share a named successor for each role and a value for each property.
    fn key(&mut self, class: &[Bit], roles: &[Role], properties: &[DataProperty]) {
        let named = self.class(&ClassExpression::OneOf((0..self.named).map(Individual::from_index).collect()));
        let mut parts: Vec<_> = roles.iter().map(|&role| (self.role(role), named.clone())).collect();
        parts.extend(properties.iter().map(|&each| (self.data_property(each), self.data_range(values::EVERY))));
        for (&x, &y) in pairs(&(0..self.size).collect::<Vec<_>>()) {
            let mut exceptions = vec![!class[x], !class[y], !named[x], !named[y]];
            for (relation, allowed) in &parts {
                let successors = |of: usize| &relation[of * allowed.len()..][..allowed.len()];
                let shared = self.intersection(successors(x), successors(y));
                let shared = self.intersection(&shared, allowed);
                exceptions.push(!self.circuit.or(&shared));
            }
            self.circuit.require(&exceptions);
        }
    }
}

fn complement(set: &[Bit]) -> Set {
    set.iter().map(|&bit| !bit).collect()
}
