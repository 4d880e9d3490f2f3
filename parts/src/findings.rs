//! What each axiom, taken alone, does to tie individuals together.

use std::collections::BTreeMap;

use abox_vocabulary::{
    Argument, Atom, Axiom, Class, ClassExpression, DataProperty, Individual, Ontology, Property, Role, Slot, Statement,
    SwrlRule, deep,
};
use serde::{Deserialize, Serialize};

use crate::sets::Sets;

/// A longer axiom is cut short in a message.
const LONGEST_CAUSE: usize = 300;

/// Properties go by their IRIs, so that the findings of all files can be merged. Each has the first axiom that is its cause.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Findings {
    /// The object properties that something looks along, so that one more edge may falsify it.
    pub(crate) followed: BTreeMap<String, String>,
    /// The data properties that may have values which no assertion gives.
    pub(crate) invented: BTreeMap<String, String>,
    /// What ties all individuals together.
    pub(crate) whole: Option<String>,
}

pub(crate) fn describe(Statement { axiom, origin, .. }: &Statement, ontology: &Ontology) -> String {
    let mut text = ontology.names.functional(axiom).to_string();
    if let Some((end, _)) = text.char_indices().nth(LONGEST_CAUSE) {
        text.replace_range(end.., "…");
    }
    ontology.place(*origin).map_or_else(|| text.clone(), |(file, line)| format!("{file}:{line}: {text}"))
}

impl Findings {
    /// Those of the axioms and the assertions of an ontology. A plain assertion has none.
    pub fn of(ontology: &Ontology) -> Self {
        let mut findings = Self::default();
        for statement in &ontology.axioms {
            Scan { findings: &mut findings, ontology, cause: &|| describe(statement, ontology) }
                .axiom(&statement.axiom);
        }
        findings
    }

    /// Takes up a class whose instances are asked for.
    pub fn ask(&mut self, class: &ClassExpression, ontology: &Ontology) {
        let cause = || format!("the question {}", ontology.names.functional(class));
        let question = Axiom::SubClassOf(class.clone(), ClassExpression::Class(Class::NOTHING));
        Scan { findings: self, ontology, cause: &cause }.axiom(&question);
    }

    pub fn merge(&mut self, other: Self) {
        for (own, others) in [(&mut self.followed, other.followed), (&mut self.invented, other.invented)] {
            others.into_iter().for_each(|(property, cause)| _ = own.entry(property).or_insert(cause));
        }
        self.whole = self.whole.take().or(other.whole);
    }
}

/// Whether an expression is asserted to hold, or to fail.
#[derive(Clone, Copy, PartialEq)]
enum Polarity {
    Positive,
    Negative,
}

use Polarity::{Negative, Positive};

struct Scan<'a> {
    findings: &'a mut Findings,
    ontology: &'a Ontology,
    cause: &'a dyn Fn() -> String,
}

impl Scan<'_> {
    fn follow(&mut self, role: Role) {
        let name = self.ontology.names.properties.name(role.property());
        if !self.findings.followed.contains_key(name) {
            self.findings.followed.insert(name.into(), (self.cause)());
        }
    }

    fn invent(&mut self, property: DataProperty) {
        let name = self.ontology.names.data_properties.name(property);
        if !self.findings.invented.contains_key(name) {
            self.findings.invented.insert(name.into(), (self.cause)());
        }
    }

    fn tie_all(&mut self) {
        self.findings.whole.get_or_insert_with(self.cause);
    }

    fn axiom(&mut self, axiom: &Axiom) {
        use Axiom::*;
        match axiom {
            SubObjectPropertyOf(_, top) if top.property() == Property::TOP => return,
            SubDataPropertyOf(_, DataProperty::TOP) => return,
            // These say a range.
            SubClassOf(ClassExpression::Class(Class::THING), ClassExpression::All(_, range)) => {
                self.class(range, Positive)
            }
            SubClassOf(sub, sup) => {
                self.class(sub, Negative);
                self.class(sup, Positive);
            }
            ObjectPropertyDomain(_, class)
            | ObjectPropertyRange(_, class)
            | DataPropertyDomain(_, class)
            | ClassAssertion(class, _) => self.class(class, Positive),
            DisjointClasses(members) => members.iter().for_each(|member| self.class(member, Negative)),
            EquivalentClasses(members) | DisjointUnion(_, members) => {
                members.iter().for_each(|member| self.both(member))
            }
            SubObjectPropertyOf(chain, _) if chain.len() > 1 => chain.iter().for_each(|&role| self.follow(role)),
            DisjointObjectProperties(_)
            | FunctionalObjectProperty(_)
            | InverseFunctionalObjectProperty(_)
            | IrreflexiveObjectProperty(_)
            | AsymmetricObjectProperty(_)
            | NegativeObjectPropertyAssertion(..) => axiom.roles().into_iter().for_each(|role| self.follow(role)),
            HasKey(class, roles, _) => {
                self.class(class, Negative);
                roles.iter().for_each(|&role| self.follow(role));
            }
            Rule(rule) => self.rule(rule),
            SubObjectPropertyOf(..)
            | EquivalentObjectProperties(_)
            | InverseObjectProperties(..)
            | ReflexiveObjectProperty(_)
            | SymmetricObjectProperty(_)
            | TransitiveObjectProperty(_)
            | SubDataPropertyOf(..)
            | EquivalentDataProperties(_)
            | DisjointDataProperties(_)
            | DataPropertyRange(..)
            | FunctionalDataProperty(_)
            | DatatypeDefinition(..)
            | SameIndividual(_)
            | DifferentIndividuals(_)
            | ObjectPropertyAssertion(..)
            | DataPropertyAssertion(..)
            | NegativeDataPropertyAssertion(..)
            | Foreign { .. } => {}
            _ => self.tie_all(),
        }
        // The top property leads everywhere, and anything may come to an individual that the schema names.
        let (is_general, mut reaches_all) = (!axiom.is_assertion(), false);
        axiom.clone().visit(&mut |slot| {
            reaches_all |= match slot {
                Slot::Role(role) => role.property() == Property::TOP,
                Slot::Data(property) => *property == DataProperty::TOP,
                Slot::Individual(_) => is_general,
                Slot::Class(_) => false,
            }
        });
        if reaches_all {
            self.tie_all();
        }
    }

    fn both(&mut self, class: &ClassExpression) {
        self.signed(class, &[Positive, Negative]);
    }

    fn class(&mut self, class: &ClassExpression, polarity: Polarity) {
        self.signed(class, &[polarity]);
    }

    fn signed(&mut self, class: &ClassExpression, signs: &[Polarity]) {
        use ClassExpression as E;
        const BOTH: &[Polarity] = &[Positive, Negative];
        let (holds, fails) = (signs.contains(&Positive), signs.contains(&Negative));
        let flipped: &[_] = if holds && fails {
            BOTH
        } else if holds {
            &[Negative]
        } else {
            &[Positive]
        };
        let is = |filler: &E, class| filler.as_class() == Some(class);
        let (is_followed, role, filler, signs) = match *class {
            E::Not(ref inner) => return deep(|| self.signed(inner, flipped)),
            E::And(ref parts) | E::Or(ref parts) => {
                return parts.iter().for_each(|part| deep(|| self.signed(part, signs)));
            }
            // One more edge does not change whether there is any.
            E::Some(role, ref filler) => (fails && !is(filler, Class::THING), role, filler, signs),
            E::All(role, ref filler) => (holds && !is(filler, Class::NOTHING), role, filler, signs),
            E::Min(_, role, ref filler) => (fails, role, filler, signs),
            E::Max(_, role, ref filler) => (holds, role, filler, flipped),
            E::Exactly(_, role, ref filler) => (true, role, filler, BOTH),
            E::HasValue(role, _) | E::HasSelf(role) if fails => return self.follow(role),
            E::DataSome(property, _) | E::DataHasValue(property, _) | E::DataMin(_, property, _) if holds => {
                return self.invent(property);
            }
            E::DataAll(property, _) | E::DataMax(_, property, _) if fails => return self.invent(property),
            E::DataExactly(_, property, _) => return self.invent(property),
            _ => return,
        };
        if is_followed {
            self.follow(role);
        }
        deep(|| self.signed(filler, signs));
    }

    /// A rule stays within a part if the edges and the equalities of its body connect all its individuals.
    fn rule(&mut self, rule: &SwrlRule) {
        let variables: Vec<&Argument<Individual>> = rule.atoms().flat_map(Atom::individual_arguments).collect();
        let place = |variable| variables.iter().position(|&other| other == variable).unwrap_or_default();
        let mut connected = Sets::new(variables.len());
        for atom in &rule.body {
            if let Atom::Edge(_, first, second) | Atom::Same(first, second) = atom {
                connected.join([place(first), place(second)]);
            }
            match *atom {
                Atom::Class(ref class, _) => self.class(class, Negative),
                Atom::Edge(role, ..) => self.follow(role),
                _ => {}
            }
        }
        for atom in &rule.head {
            match *atom {
                Atom::Class(ref class, _) => self.class(class, Positive),
                Atom::Value(property, ..) => self.invent(property),
                _ => {}
            }
        }
        if variables.iter().any(|&variable| connected.find(place(variable)) != 0) {
            self.tie_all();
        }
    }
}
