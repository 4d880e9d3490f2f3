//! What each axiom, taken alone, does to tie individuals together.

use abox_vocabulary::{
    Argument, Atom, Axiom, Class, ClassExpression, DataProperty, Individual, NameTable, Ontology, Property, Role, Slot,
    SwrlRule, deep,
};
use serde::{Deserialize, Serialize};

use crate::causes::{Causes, describe};
use crate::hierarchy::way;
use crate::nominals::Nominals;
use crate::sets::Sets;

/// Properties go by their IRIs, so that the findings of all files can be merged. Each has the first axiom that is its cause.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Findings {
    /// The object properties that something looks along, so that one more edge may falsify it.
    pub(crate) followed: Causes,
    /// The data properties that may have values which no assertion gives.
    pub(crate) invented: Causes,
    pub(crate) nominals: Nominals,
    /// What ties all individuals together.
    pub(crate) whole: Option<String>,
}

impl Findings {
    /// Those of the axioms and the assertions of an ontology. A plain assertion has none.
    pub fn of(ontology: &Ontology) -> Self {
        let mut findings = Self::default();
        for statement in &ontology.axioms {
            findings.scan(&statement.axiom, ontology, &|| describe(statement, ontology));
        }
        findings
    }

    /// Those of some data, with what it asserts of the individuals that the schema and the question name.
    pub fn of_data(data: &Ontology, nominals: &NameTable<Individual>) -> Self {
        let mut findings = Self::of(data);
        if !nominals.is_empty() {
            findings.nominals.meet(data, nominals);
        }
        findings
    }

    /// Takes up a class whose instances are asked for.
    pub fn ask(&mut self, class: &ClassExpression, ontology: &Ontology) {
        let question = Axiom::SubClassOf(class.clone(), ClassExpression::Class(Class::NOTHING));
        self.scan(&question, ontology, &|| format!("the question {}", ontology.names.functional(class)));
    }

    fn scan(&mut self, axiom: &Axiom, ontology: &Ontology, cause: &dyn Fn() -> String) {
        Scan { findings: self, ontology, cause, is_general: !axiom.is_assertion() }.axiom(axiom);
    }

    /// Whether the data has this individual of the question.
    pub fn has(&self, nominal: &str) -> bool {
        self.nominals.is_met(nominal)
    }

    pub fn merge(&mut self, other: Self) {
        for (own, others) in [(&mut self.followed, other.followed), (&mut self.invented, other.invented)] {
            others.into_iter().for_each(|(property, cause)| _ = own.entry(property).or_insert(cause));
        }
        self.nominals.merge(other.nominals);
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
    /// Whether it is no assertion. The individuals of an assertion share a part, and those of any other axiom are nominals.
    is_general: bool,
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

    /// `role value individual`.
    fn value(&mut self, role: Role, individual: Individual, signs: &[Polarity]) {
        let names = &self.ontology.names;
        let value = || (way(role, names), names.individuals.name(individual).into());
        for &sign in signs {
            match (self.is_general, sign) {
                (true, Positive) => _ = self.findings.nominals.promised.entry(value()).or_insert_with(self.cause),
                (true, Negative) => _ = self.findings.nominals.tested.entry(value()).or_insert_with(self.cause),
                (false, Positive) => {}
                (false, Negative) => self.follow(role),
            }
        }
    }

    /// Whatever has a neighbour by the role is in the class, or else meets some other condition.
    fn domain(&mut self, role: Role, class: Option<&ClassExpression>) {
        let (names, named) = (&self.ontology.names, class.and_then(ClassExpression::as_class));
        if named != Some(Class::THING) {
            let domains = self.findings.nominals.domains.entry(way(role, names)).or_default();
            domains.insert(named.map(|class| names.classes.name(class).into()));
        }
        class.into_iter().for_each(|class| self.class(class, Positive));
    }

    fn axiom(&mut self, axiom: &Axiom) {
        use Axiom::*;
        match axiom {
            SubObjectPropertyOf(_, top) if top.property() == Property::TOP => return,
            SubDataPropertyOf(_, DataProperty::TOP) => return,
            SubClassOf(ClassExpression::Class(Class::THING), ClassExpression::All(role, range)) => {
                self.domain(role.inverse(), Some(range))
            }
            ObjectPropertyRange(role, range) => self.domain(role.inverse(), Some(range)),
            ObjectPropertyDomain(role, domain) => self.domain(*role, Some(domain)),
            SubClassOf(sub, sup) => {
                self.class(sub, Negative);
                self.class(sup, Positive);
            }
            DataPropertyDomain(_, class) | ClassAssertion(class, _) => self.class(class, Positive),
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
        // The top property leads everywhere. A blank node has no name by which its copies could be told.
        let mut reaches_all = false;
        axiom.clone().visit(&mut |slot| {
            reaches_all |= match slot {
                Slot::Role(role) => role.property() == Property::TOP,
                Slot::Data(property) => *property == DataProperty::TOP,
                Slot::Individual(individual) => self.is_general && self.ontology.names.is_anonymous(*individual),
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
            E::Some(role, ref filler) if fails && is(filler, Class::THING) => return self.domain(role, None),
            E::All(role, ref filler) if holds && is(filler, Class::NOTHING) => return self.domain(role, None),
            E::Some(role, ref filler) => match **filler {
                E::OneOf(ref members) => return members.iter().for_each(|&member| self.value(role, member, signs)),
                _ => (fails, role, filler, signs),
            },
            E::All(role, ref filler) => (holds, role, filler, signs),
            E::Min(_, role, ref filler) => (fails, role, filler, signs),
            E::Max(_, role, ref filler) => (holds, role, filler, flipped),
            E::Exactly(_, role, ref filler) => (true, role, filler, BOTH),
            E::HasValue(role, individual) => return self.value(role, individual, signs),
            // An individual of any part may have to equal one of them.
            E::OneOf(_) if holds && self.is_general => return self.tie_all(),
            E::HasSelf(role) if fails => return self.follow(role),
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

    /// A rule stays within a part if the edges and the equalities of its body connect all its variables.
    fn rule(&mut self, rule: &SwrlRule) {
        use Argument::{Constant, Variable};
        let arguments = rule.atoms().flat_map(Atom::individual_arguments);
        let variables = Vec::from_iter(arguments.filter(|argument| argument.constant().is_none()));
        let place = |variable| variables.iter().position(|&other| other == variable).unwrap_or_default();
        let mut connected = Sets::new(variables.len());
        let signed = |atoms, sign| <[Atom]>::iter(atoms).map(move |atom| (atom, sign));
        for (atom, sign) in signed(&rule.body, Negative).chain(signed(&rule.head, Positive)) {
            match (atom, sign) {
                (&Atom::Edge(role, Variable(_), Constant(nominal)), _) => self.value(role, nominal, &[sign]),
                (&Atom::Edge(role, Constant(nominal), Variable(_)), _) => self.value(role.inverse(), nominal, &[sign]),
                _ if atom.individual_arguments().iter().any(|argument| argument.constant().is_some()) => self.tie_all(),
                (Atom::Class(class, _), _) => self.class(class, sign),
                (Atom::Edge(role, first, second), Negative) => {
                    self.follow(*role);
                    connected.join([place(first), place(second)]);
                }
                (Atom::Same(first, second), Negative) => connected.join([place(first), place(second)]),
                (&Atom::Value(property, ..), Positive) => self.invent(property),
                _ => {}
            }
        }
        if variables.iter().any(|&variable| connected.find(place(variable)) != 0) {
            self.tie_all();
        }
    }
}
