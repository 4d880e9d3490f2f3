//! What the crates of the abox OWL reasoner, and engines of your own, have in common.
//!
//! - To ask questions, you need an [`Ontology`] with its [`Names`], a [`ClassExpression`] or an [`Axiom`], and [`Settings`].
//!   `abox-syntax` reads them from files, and `abox-precompletion` answers. `abox-api` does all that for you.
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

mod engine;

pub use abox_tbox::{Concept, Concepts, Construct, Form, Logic, Name, RBox, Range, Refusal, Rule, TBox};
#[doc(hidden)]
pub use abox_vocabulary::deep;
pub use abox_vocabulary::{
    Axiom, Cancel, Cancelled, Class, ClassExpression, DataProperty, DataRange, Id, Individual, Literal, NameTable,
    Names, Ontology, Optimisation, Origin, Property, Role, Settings, Statement,
};
pub use engine::{Answer, Engine, EngineError};
#[doc(hidden)]
pub use engine::{Consequences, Element, Graph, Witnessed};
