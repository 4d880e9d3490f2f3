//! Which constructs a TBox, a question or an engine goes beyond SHI with.

use std::fmt;

use hashbrown::HashSet;

use super::{Concept, Concepts, Form};
use abox_vocabulary::Id;

/// A construct beyond SHI. Chains are none: they reach an engine as [`Concepts::transitions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construct {
    /// Number restrictions and functional roles.
    Counting,
    /// Nominals and the top property.
    Nominals,
    /// Self restrictions, and reflexive and irreflexive roles.
    SelfLoops,
    /// Disjoint and asymmetric roles.
    DisjointRoles,
    /// Restrictions on data properties.
    Data,
}

impl Construct {
    const ALL: [Self; 5] = [Self::Counting, Self::Nominals, Self::SelfLoops, Self::DisjointRoles, Self::Data];
}

impl fmt::Display for Construct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Counting => "cardinalities and functional properties",
            Self::Nominals => "nominals (oneOf, hasValue, the top property)",
            Self::SelfLoops => "self restrictions and reflexive or irreflexive properties",
            Self::DisjointRoles => "disjoint or asymmetric properties",
            Self::Data => "restrictions on data properties",
        })
    }
}

/// SHI with a set of further constructs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Logic(u8);

impl Logic {
    /// No further construct.
    pub const SHI: Self = Self(0);
    /// All of OWL 2 DL.
    pub const SROIQ_D: Self = Self::of(&Construct::ALL);

    /// SHI with these constructs.
    pub const fn of(constructs: &[Construct]) -> Self {
        match constructs {
            [] => Self::SHI,
            [first, rest @ ..] => Self(1 << *first as u8 | Self::of(rest).0),
        }
    }

    /// Whether the construct is in this logic.
    pub fn has(self, construct: Construct) -> bool {
        self.0 >> construct as u8 & 1 == 1
    }

    /// The constructs of both.
    #[must_use]
    #[doc(hidden)]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// A construct of `needed` that this logic lacks.
    pub fn lacks(self, needed: Self) -> Option<Construct> {
        Construct::ALL.into_iter().find(|&construct| needed.has(construct) && !self.has(construct))
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = |construct, letter| if self.has(construct) { letter } else { "" };
        let roles = if self.has(Construct::SelfLoops) || self.has(Construct::DisjointRoles) { "R" } else { "H" };
        let [o, q, d] =
            [letter(Construct::Nominals, "O"), letter(Construct::Counting, "Q"), letter(Construct::Data, "(D)")];
        write!(f, "S{roles}{o}I{q}{d}")
    }
}

impl Concepts {
    /// The concepts and everything inside them, transitions included, each once.
    pub fn subconcepts(&self, concepts: impl IntoIterator<Item = Concept>) -> impl Iterator<Item = Concept> {
        let (mut stack, mut seen) = (Vec::from_iter(concepts), HashSet::new());
        // A walk over much of the store has a flag for each concept.
        let mut flags = vec![false; if 64 * stack.len() > self.count() { self.count() } else { 0 }];
        let mut is_new = move |concept: &Concept| match flags.get_mut(concept.index()) {
            Some(flag) => !std::mem::replace(flag, true),
            None => seen.insert(*concept),
        };
        std::iter::from_fn(move || {
            let concept = std::iter::from_fn(|| stack.pop()).find(&mut is_new)?;
            match *self.form(concept) {
                Form::And(ref parts) | Form::Or(ref parts) => stack.extend(parts),
                Form::AtLeast(_, _, filler) | Form::At(_, filler) => stack.push(filler),
                Form::AtMost(_, _, filler) => stack.extend([filler, !filler]),
                Form::All(..) | Form::Onward(..) => stack.extend(self.transitions(concept).iter().map(|step| step.1)),
                _ => {}
            }
            Some(concept)
        })
    }

    /// The constructs in the concepts.
    pub fn logic(&self, concepts: impl IntoIterator<Item = Concept>) -> Logic {
        let construct = |concept| match self.form(concept) {
            Form::AtLeast(2.., ..) | Form::AtMost(..) => Some(Construct::Counting),
            Form::Nominal(_) | Form::NotNominal(_) | Form::At(..) => Some(Construct::Nominals),
            Form::SelfLoop(_) | Form::NotSelfLoop(_) => Some(Construct::SelfLoops),
            Form::DataAtLeast(..) | Form::DataAtMost(..) => Some(Construct::Data),
            _ => None,
        };
        self.subconcepts(concepts).filter_map(construct).fold(Logic::SHI, |logic, one| logic.union(Logic::of(&[one])))
    }
}
