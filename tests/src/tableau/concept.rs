//! Concepts in negation normal form.

use std::collections::HashMap;

use abox_kb::{Class, ClassExpression, DataProperty, Individual, Role};

use crate::values::{self, Regions};

/// What an edge is labelled with. Data values are nodes too, which never have successors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Link {
    Role(Role),
    Data(DataProperty),
}

impl Link {
    pub fn inverse(self) -> Option<Self> {
        match self {
            Self::Role(role) => Some(Self::Role(role.inverse())),
            Self::Data(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Concept(usize);

/// A `bool` is the sign. `≤ 0 r.¬C` stands for `∀r.C`, and the empty conjunction for `⊤`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Name(Class, bool),
    Nominal(Individual, bool),
    Loop(Role, bool),
    Values(Regions),
    And(Vec<Concept>),
    Or(Vec<Concept>),
    AtLeast(u32, Link, Concept),
    AtMost(u32, Link, Concept),
}

/// Every concept stands next to its complement.
#[derive(Default)]
pub struct Concepts {
    forms: Vec<Form>,
    ids: HashMap<Form, Concept>,
}

impl std::ops::Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Concepts {
    pub fn form(&self, concept: Concept) -> &Form {
        &self.forms[concept.0]
    }

    pub fn top(&mut self) -> Concept {
        self.intern(Form::And(Vec::new()))
    }

    pub fn intern(&mut self, form: Form) -> Concept {
        if let Some(&known) = self.ids.get(&form) {
            return known;
        }
        let negated = |operands: &[Concept]| operands.iter().map(|&operand| !operand).collect();
        let complement = match form {
            Form::Name(Class::THING, true) | Form::AtLeast(0, ..) => return self.top(),
            Form::Name(Class::NOTHING, true) => return !self.top(),
            Form::Name(class, sign) => Form::Name(class, !sign),
            Form::Nominal(individual, sign) => Form::Nominal(individual, !sign),
            Form::Loop(role, sign) => Form::Loop(role, !sign),
            Form::Values(regions) => Form::Values(values::EVERY & !regions),
            Form::And(ref operands) => Form::Or(negated(operands)),
            Form::Or(ref operands) => Form::And(negated(operands)),
            Form::AtLeast(n, link, filler) => Form::AtMost(n - 1, link, filler),
            Form::AtMost(n, link, filler) => Form::AtLeast(n + 1, link, filler),
        };
        let concept = Concept(self.forms.len());
        self.ids.extend([(form.clone(), concept), (complement.clone(), !concept)]);
        self.forms.extend([form, complement]);
        concept
    }

    pub fn translate(&mut self, class: &ClassExpression) -> Concept {
        use ClassExpression as E;
        let form = match *class {
            E::Class(class) => Form::Name(class, true),
            E::Not(ref inner) => return !self.translate(inner),
            E::And(ref operands) => Form::And(operands.iter().map(|operand| self.translate(operand)).collect()),
            E::Or(ref operands) => Form::Or(operands.iter().map(|operand| self.translate(operand)).collect()),
            E::OneOf(ref members) => Form::Or(members.iter().map(|&a| self.intern(Form::Nominal(a, true))).collect()),
            E::Some(role, ref filler) => Form::AtLeast(1, Link::Role(role), self.translate(filler)),
            E::All(role, ref filler) => Form::AtMost(0, Link::Role(role), !self.translate(filler)),
            E::HasValue(role, a) => Form::AtLeast(1, Link::Role(role), self.intern(Form::Nominal(a, true))),
            E::HasSelf(role) => Form::Loop(role, true),
            E::Min(n, role, ref filler) => Form::AtLeast(n, Link::Role(role), self.translate(filler)),
            E::Max(n, role, ref filler) => Form::AtMost(n, Link::Role(role), self.translate(filler)),
            E::Exactly(n, role, ref filler) => {
                return self.translate(&E::And(vec![E::Min(n, role, filler.clone()), E::Max(n, role, filler.clone())]));
            }
            E::DataSome(p, ref range) => Form::AtLeast(1, Link::Data(p), self.values(values::of_range(range))),
            E::DataAll(p, ref range) => Form::AtMost(0, Link::Data(p), !self.values(values::of_range(range))),
            E::DataHasValue(p, ref value) => Form::AtLeast(1, Link::Data(p), self.values(values::of_literal(value))),
            E::DataMin(n, p, ref range) => Form::AtLeast(n, Link::Data(p), self.values(values::of_range(range))),
            E::DataMax(n, p, ref range) => Form::AtMost(n, Link::Data(p), self.values(values::of_range(range))),
            E::DataExactly(n, p, ref range) => {
                return self.translate(&E::And(vec![E::DataMin(n, p, range.clone()), E::DataMax(n, p, range.clone())]));
            }
        };
        self.intern(form)
    }

    pub fn values(&mut self, regions: Regions) -> Concept {
        self.intern(Form::Values(regions))
    }
}
