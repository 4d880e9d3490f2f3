//! The vocabulary of the abox reasoner: names, axioms, assertions, the compiled TBox and the engine trait.

mod assertions;
mod axiom;
pub mod data;
mod display;
mod engine;
mod ids;
mod names;
mod ontology;
mod progress;
mod settings;
mod tbox;
mod walk;

pub use assertions::{Assertions, ClassAssertion, EdgeAssertion, LiteralId, LiteralRef, Literals, ValueAssertion};
pub use axiom::{Axiom, ClassExpression, DataRange, Literal};
pub use engine::{Answer, Consequences, Element, Engine, EngineError, Graph, Witnessed};
pub use ids::{Class, DataProperty, Id, Individual, Property, Role};
pub use names::{NameTable, Names};
pub use ontology::{Annotation, AnnotationValue, Declared, Ontology, Origin, Sources, Statement};
pub use progress::Progress;
pub use settings::{Cancel, Cancelled, Counter, Optimisation, Settings, Stats};
pub use tbox::{Concept, Concepts, Construct, Form, Key, Logic, Name, RBox, Range, Reach, Reason, Refusal, Rule, TBox};

/// Runs `f` with enough stack. Every function that recurses as deep as its input calls this.
#[inline]
pub fn deep<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, f)
}
