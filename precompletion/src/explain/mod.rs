//! Justifications: minimal sets of the user's own axioms from which a conclusion follows.

use abox_kb::{ClassExpression, Individual, Statement};

/// Something that may follow from a knowledge base.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conclusion {
    /// The knowledge base has no model.
    Inconsistent,
    /// The individual is an instance of the class.
    Instance(Individual, ClassExpression),
    /// The class has no instance in any model.
    Unsatisfiable(ClassExpression),
}

/// Axioms from which a conclusion follows, and of which none can go.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The axioms, ordered from the assertions to the clash.
    pub statements: Vec<Statement>,
    /// Equal for explanations that differ only in their individuals and literals. Patterns are numbered from 0, in the order in
    /// which they first appear.
    pub pattern: usize,
}
