//! Axioms, restated as concepts that hold everywhere, facts about links, and facts about individuals.

use abox_kb::{Axiom, Class, ClassExpression, Individual, Property, Role};

use super::concept::{Concept, Concepts, Form, Link};
use crate::problem::pairs;
use crate::values;

#[derive(Default)]
pub struct Theory {
    pub concepts: Concepts,
    pub universal: Vec<Concept>,
    /// Each inclusion stands with its mirror image, and so does each item of the next two lists.
    inclusions: Vec<(Link, Link)>,
    pub transitive: Vec<Link>,
    pub disjoint: Vec<(Link, Link)>,
    pub chains: Vec<(Vec<Role>, Role)>,
    pub members: Vec<(Individual, Concept)>,
    pub edges: Vec<(Individual, Role, Individual)>,
    pub uses_top: bool,
    /// A complete graph without a clash may stand for no model: the axioms are beyond SHIQ(D).
    pub refutes_only: bool,
}

impl Theory {
    pub fn new(axioms: &[Axiom]) -> Self {
        let mut theory = Self::default();
        let top = theory.concepts.top();
        let no_bottom = theory.concepts.intern(Form::AtMost(0, Link::Role(Property::BOTTOM.role()), top));
        theory.universal = vec![top, no_bottom];
        for axiom in axioms {
            let parts = || axiom.expressions().flat_map(ClassExpression::parts);
            let mut roles = parts().filter_map(ClassExpression::role).chain(axiom.roles());
            theory.uses_top |= roles.any(|role| role.property() == Property::TOP);
            theory.refutes_only |= theory.uses_top || parts().any(is_beyond_shiq);
            theory.add(axiom);
        }
        theory
    }

    /// The link and every link that includes it.
    pub fn above(&self, link: Link) -> Vec<Link> {
        let mut above = vec![link];
        while let Some(&(_, sup)) =
            self.inclusions.iter().find(|(sub, sup)| above.contains(sub) && !above.contains(sup))
        {
            above.push(sup);
        }
        above
    }

    fn everywhere(&mut self, class: &ClassExpression) {
        self.universal.push(self.concepts.translate(class));
    }

    fn subclass(&mut self, sub: &ClassExpression, sup: &ClassExpression) {
        self.everywhere(&ClassExpression::Or(vec![not(sub), sup.clone()]));
    }

    fn member(&mut self, individual: Individual, class: &ClassExpression) {
        self.members.push((individual, self.concepts.translate(class)));
    }

    fn equivalent(&mut self, first: Link, second: Link) {
        self.inclusions.extend(mirrored(first, second).chain(mirrored(second, first)));
    }

    fn add(&mut self, axiom: &Axiom) {
        use ClassExpression as E;
        use Link::{Data, Role};
        let thing = || Box::new(E::Class(Class::THING));
        match *axiom {
            Axiom::SubClassOf(ref sub, ref sup) => self.subclass(sub, sup),
            Axiom::EquivalentClasses(ref all) => pairs(all).for_each(|(first, second)| {
                self.subclass(first, second);
                self.subclass(second, first);
            }),
            Axiom::DisjointClasses(ref all) => {
                pairs(all).for_each(|(first, second)| self.subclass(first, &not(second)))
            }
            Axiom::DisjointUnion(whole, ref parts) => {
                self.add(&Axiom::EquivalentClasses(vec![E::Class(whole), E::Or(parts.clone())]));
                self.add(&Axiom::DisjointClasses(parts.clone()));
            }
            Axiom::SubObjectPropertyOf(ref chain, sup) if chain.len() == 1 => {
                self.inclusions.extend(mirrored(Role(chain[0]), Role(sup)));
            }
            Axiom::SubObjectPropertyOf(ref chain, sup) => {
                self.refutes_only = true;
                self.chains.push((chain.clone(), sup));
            }
            Axiom::EquivalentObjectProperties(ref all) => {
                pairs(all).for_each(|(&r, &s)| self.equivalent(Role(r), Role(s)));
            }
            Axiom::DisjointObjectProperties(ref all) => {
                self.disjoint.extend(pairs(all).flat_map(|(&r, &s)| mirrored(Role(r), Role(s))));
            }
            Axiom::InverseObjectProperties(r, s) => self.equivalent(Role(r), Role(s.inverse())),
            Axiom::SymmetricObjectProperty(r) => self.equivalent(Role(r), Role(r.inverse())),
            Axiom::AsymmetricObjectProperty(r) => self.disjoint.extend(mirrored(Role(r), Role(r.inverse()))),
            Axiom::TransitiveObjectProperty(r) => self.transitive.extend([Role(r), Role(r.inverse())]),
            Axiom::ObjectPropertyDomain(r, ref class) => self.everywhere(&E::All(r.inverse(), Box::new(class.clone()))),
            Axiom::ObjectPropertyRange(r, ref class) => self.everywhere(&E::All(r, Box::new(class.clone()))),
            Axiom::FunctionalObjectProperty(r) => self.everywhere(&E::Max(1, r, thing())),
            Axiom::InverseFunctionalObjectProperty(r) => self.everywhere(&E::Max(1, r.inverse(), thing())),
            Axiom::ReflexiveObjectProperty(r) => {
                self.refutes_only = true;
                self.everywhere(&E::HasSelf(r));
            }
            Axiom::IrreflexiveObjectProperty(r) => self.everywhere(&not(&E::HasSelf(r))),
            Axiom::SubDataPropertyOf(sub, sup) => self.inclusions.push((Data(sub), Data(sup))),
            Axiom::EquivalentDataProperties(ref all) => {
                pairs(all).for_each(|(&p, &q)| self.equivalent(Data(p), Data(q)))
            }
            Axiom::DisjointDataProperties(ref all) => {
                self.disjoint.extend(pairs(all).map(|(&p, &q)| (Data(p), Data(q))))
            }
            Axiom::DataPropertyDomain(p, ref class) => {
                let any = self.concepts.values(values::EVERY);
                let cases = vec![self.concepts.intern(Form::AtMost(0, Data(p), any)), self.concepts.translate(class)];
                self.universal.push(self.concepts.intern(Form::Or(cases)));
            }
            Axiom::DataPropertyRange(p, ref range) => self.everywhere(&E::DataAll(p, Box::new(range.clone()))),
            Axiom::FunctionalDataProperty(p) => {
                let any = self.concepts.values(values::EVERY);
                self.universal.push(self.concepts.intern(Form::AtMost(1, Data(p), any)));
            }
            Axiom::SameIndividual(ref all) => pairs(all).for_each(|(&a, &b)| self.member(a, &E::OneOf(vec![b]))),
            Axiom::DifferentIndividuals(ref all) => {
                pairs(all).for_each(|(&a, &b)| self.member(a, &not(&E::OneOf(vec![b]))));
            }
            Axiom::ClassAssertion(ref class, a) => self.member(a, class),
            Axiom::ObjectPropertyAssertion(r, a, b) => self.edges.push((a, r, b)),
            Axiom::NegativeObjectPropertyAssertion(r, a, b) => self.member(a, &not(&E::HasValue(r, b))),
            Axiom::DataPropertyAssertion(p, a, ref value) => self.member(a, &E::DataHasValue(p, value.clone().into())),
            Axiom::NegativeDataPropertyAssertion(p, a, ref value) => {
                self.member(a, &not(&E::DataHasValue(p, value.clone().into())));
            }
            // A refutation holds without the axioms that are left out.
            _ => self.refutes_only = true,
        }
    }
}

fn is_beyond_shiq(class: &ClassExpression) -> bool {
    matches!(class, ClassExpression::OneOf(_) | ClassExpression::HasValue(..) | ClassExpression::HasSelf(_))
}

fn not(class: &ClassExpression) -> ClassExpression {
    ClassExpression::Not(Box::new(class.clone()))
}

fn mirrored(first: Link, second: Link) -> impl Iterator<Item = (Link, Link)> {
    [(first, second)].into_iter().chain(first.inverse().zip(second.inverse()))
}
