//! Ground facts about individuals, and clauses over them: the language of the search.

use std::hash::{Hash, Hasher};

use abox_kb::{Concept, Id, Individual, Role};

/// Something that a precompletion holds or lacks. Reading a fact as "this is true in the model" satisfies every clause
/// that the search meets, which is why what it learns is sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    /// The concept is in the individual's label.
    Member(Individual, Concept),
    /// An edge that is not asserted. The role is not an inverse.
    Edge(Individual, Role, Individual),
    /// The two are equal. The smaller comes first.
    Same(Individual, Individual),
    /// The second individual is a witness of the first one's existential. It stands for an edge and a membership together,
    /// and lives only during one search.
    Takes(Individual, Concept, Individual),
}

/// The search looks up a fact for every literal that it meets, so the hasher gets one word.
impl Hash for Fact {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let rest = match *self {
            Self::Member(_, concept) => concept.index(),
            Self::Same(_, other) => !other.index(),
            Self::Edge(_, role, object) => role.index().rotate_left(24) ^ object.index(),
            Self::Takes(_, existential, witness) => !existential.index().rotate_left(24) ^ witness.index(),
        };
        state.write_u64(((self.subject().index() as u64) << 32) ^ rest as u64);
    }
}

impl Fact {
    pub fn edge(subject: Individual, role: Role, object: Individual) -> Self {
        if role.is_inverse() { Self::Edge(object, role.inverse(), subject) } else { Self::Edge(subject, role, object) }
    }

    pub fn same(first: Individual, second: Individual) -> Self {
        Self::Same(first.min(second), first.max(second))
    }

    pub fn subject(self) -> Individual {
        let (Self::Member(subject, _) | Self::Edge(subject, ..) | Self::Same(subject, _) | Self::Takes(subject, ..)) =
            self;
        subject
    }

    /// The literal that says this fact holds.
    #[inline]
    pub fn head(self) -> Literal {
        Literal { fact: self, holds: true }
    }

    /// The literal that says it does not, as a premise stands in a clause.
    #[inline]
    pub fn premise(self) -> Literal {
        Literal { fact: self, holds: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub fact: Fact,
    pub holds: bool,
}

/// A list of ground clauses, each a disjunction of literals.
#[derive(Debug, Default)]
pub struct Clauses {
    literals: Vec<Literal>,
    ends: Vec<usize>,
}

impl Clauses {
    #[inline]
    pub fn add(&mut self, clause: impl IntoIterator<Item = Literal>) {
        clause.into_iter().for_each(|literal| self.literals.push(literal));
        self.ends.push(self.literals.len());
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn clear(&mut self) {
        self.literals.clear();
        self.ends.clear();
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Literal]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.literals[std::mem::replace(start, end)..end]))
    }
}
