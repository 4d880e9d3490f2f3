//! Walks over axioms and class expressions, without recursion.

use smallvec::{SmallVec, smallvec};

use crate::{Atom, Axiom, Class, ClassExpression, Role};

impl ClassExpression {
    /// The class, if the expression is just a name.
    pub fn as_class(&self) -> Option<Class> {
        match *self {
            Self::Class(class) => Some(class),
            _ => None,
        }
    }

    /// The role that the expression restricts.
    #[doc(hidden)]
    pub fn role(&self) -> Option<Role> {
        match *self {
            Self::Some(role, _) | Self::All(role, _) | Self::HasValue(role, _) | Self::HasSelf(role) => Some(role),
            Self::Min(_, role, _) | Self::Max(_, role, _) | Self::Exactly(_, role, _) => Some(role),
            _ => None,
        }
    }

    /// The expression and every class expression inside it.
    #[doc(hidden)]
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut stack: SmallVec<[&Self; 8]> = smallvec![self];
        std::iter::from_fn(move || {
            let part = stack.pop()?;
            match part {
                Self::And(operands) | Self::Or(operands) => stack.extend(operands),
                Self::Not(inner) | Self::Some(_, inner) | Self::All(_, inner) => stack.push(inner),
                Self::Min(_, _, inner) | Self::Max(_, _, inner) | Self::Exactly(_, _, inner) => stack.push(inner),
                _ => {}
            }
            Some(part)
        })
    }
}

impl Axiom {
    /// The class expressions that are its operands.
    #[doc(hidden)]
    pub fn expressions(&self) -> impl Iterator<Item = &ClassExpression> {
        let (first, rest): (_, &[ClassExpression]) = match self {
            Self::SubClassOf(sub, sup) => (Some(sub), std::slice::from_ref(sup)),
            Self::EquivalentClasses(members) | Self::DisjointClasses(members) | Self::DisjointUnion(_, members) => {
                (None, members)
            }
            Self::ObjectPropertyDomain(_, class)
            | Self::ObjectPropertyRange(_, class)
            | Self::DataPropertyDomain(_, class)
            | Self::HasKey(class, ..)
            | Self::ClassAssertion(class, _) => (Some(class), &[]),
            _ => (None, &[]),
        };
        let in_atoms =
            self.atoms().filter_map(|atom| if let Atom::Class(class, _) = atom { Some(class) } else { None });
        first.into_iter().chain(rest).chain(in_atoms)
    }

    /// Its atoms, if it is a rule.
    #[doc(hidden)]
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        if let Self::Rule(rule) = self { Some(rule.atoms()) } else { None }.into_iter().flatten()
    }

    /// The roles that are its operands.
    #[doc(hidden)]
    pub fn roles(&self) -> Vec<Role> {
        match *self {
            Self::SubObjectPropertyOf(ref chain, sup) => chain.iter().copied().chain([sup]).collect(),
            Self::EquivalentObjectProperties(ref roles)
            | Self::DisjointObjectProperties(ref roles)
            | Self::HasKey(_, ref roles, _) => roles.clone(),
            Self::InverseObjectProperties(first, second) => vec![first, second],
            Self::ObjectPropertyDomain(role, _)
            | Self::ObjectPropertyRange(role, _)
            | Self::FunctionalObjectProperty(role)
            | Self::InverseFunctionalObjectProperty(role)
            | Self::ReflexiveObjectProperty(role)
            | Self::IrreflexiveObjectProperty(role)
            | Self::SymmetricObjectProperty(role)
            | Self::AsymmetricObjectProperty(role)
            | Self::TransitiveObjectProperty(role)
            | Self::ObjectPropertyAssertion(role, ..)
            | Self::NegativeObjectPropertyAssertion(role, ..) => vec![role],
            _ => Vec::new(),
        }
    }

    /// Whether it is about individuals, and so belongs to the ABox.
    #[doc(hidden)]
    pub fn is_assertion(&self) -> bool {
        matches!(
            self,
            Self::SameIndividual(_)
                | Self::DifferentIndividuals(_)
                | Self::ClassAssertion(..)
                | Self::ObjectPropertyAssertion(..)
                | Self::NegativeObjectPropertyAssertion(..)
                | Self::DataPropertyAssertion(..)
                | Self::NegativeDataPropertyAssertion(..)
        )
    }
}
