//! The vocabulary of the abox OWL reasoner: names, axioms, ontologies and settings.
//!
//! This crate serves the other abox crates. What `abox-kb` exports of it stays supported, and the rest may change.

mod assertions;
mod axiom;
mod cancel;
mod canonical;
mod display;
mod exhausted;
mod expression;
mod ids;
mod named;
mod names;
mod ontology;
mod origin;
mod progress;
mod rename;
mod settings;
mod stats;
mod swrl;
mod visit;
mod walk;

pub use assertions::{Assertions, ClassAssertion, EdgeAssertion, LiteralId, LiteralRef, Literals, ValueAssertion};
pub use axiom::Axiom;
pub use cancel::{Cancel, Cancelled};
#[doc(hidden)]
pub use exhausted::{Exhausted, catch, narrow, within_limits};
pub use expression::{ClassExpression, DataRange, Literal};
pub use ids::{Class, DataProperty, Id, Individual, Property, Role};
pub use names::{NameTable, Names};
pub use ontology::{Annotation, AnnotationValue, Declared, EntityKind, Ontology, Statement};
pub use origin::{Origin, Sources};
pub use progress::Progress;
pub use settings::{Optimisation, Settings};
pub use stats::{Counter, Stats};
pub use swrl::{Argument, Atom, SwrlRule};
pub use visit::Slot;

/// Runs `f` with enough stack. Every function that recurses as deep as its input calls this.
#[inline]
pub fn deep<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, f)
}
