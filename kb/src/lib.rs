//! The vocabulary of the abox OWL reasoner.
//!
//! - To ask questions, you need an [`Ontology`] with its [`Names`], a [`ClassExpression`] or an [`Axiom`], and [`Settings`].
//!   `abox-syntax` reads them from files, and `abox-precompletion` answers.
//! - To write an engine, implement [`Engine`] for the [`Concept`]s of a [`TBox`].
//!
//! An ontology can also be built in code:
//!
//! ```
//! use abox_kb::{Axiom, ClassExpression, Ontology, Origin};
//!
//! let mut ontology = Ontology::default();
//! let cat = ontology.names.classes.intern("http://example.org/Cat");
//! let tom = ontology.names.individuals.intern("http://example.org/tom");
//! ontology.add(Axiom::ClassAssertion(ClassExpression::Class(cat), tom), Origin::default());
//! assert_eq!(ontology.statements().count(), 1);
//! ```
//!
//! Items that are hidden from this documentation serve the other abox crates, and are no part of the interface.

mod assertions;
mod axiom;
mod cancel;
#[doc(hidden)]
pub mod data;
mod display;
mod engine;
mod expression;
mod ids;
mod named;
mod names;
mod ontology;
mod progress;
mod settings;
mod stats;
mod tbox;
mod visit;
mod walk;

pub use axiom::Axiom;
pub use cancel::{Cancel, Cancelled};
pub use engine::{Answer, Engine, EngineError};
pub use expression::{ClassExpression, DataRange, Literal};
pub use ids::{Class, DataProperty, Id, Individual, Property, Role};
pub use names::{NameTable, Names};
pub use ontology::{Ontology, Origin, Statement};
pub use settings::{Optimisation, Settings};
pub use tbox::{Concept, Concepts, Construct, Form, Logic, Name, RBox, Range, Refusal, Rule, TBox};

#[doc(hidden)]
pub use self::{
    assertions::{Assertions, ClassAssertion, EdgeAssertion, LiteralId, LiteralRef, Literals, ValueAssertion},
    engine::{Consequences, Element, Graph, Witnessed},
    ontology::{Annotation, AnnotationValue, Declared, EntityKind, Sources},
    progress::Progress,
    stats::{Counter, Stats},
    tbox::{Key, Polarity, Reach, Reason, Table},
    visit::Slot,
};

/// Runs `f` with enough stack. Every function that recurses as deep as its input calls this.
#[doc(hidden)]
#[inline]
pub fn deep<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, f)
}
