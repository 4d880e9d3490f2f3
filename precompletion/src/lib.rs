//! OWL 2 DL reasoning over large ABoxes by precompletion.
//!
//! Constraints are propagated among the named individuals until each label can be checked alone. The labels go to a TBox engine,
//! which this crate knows only through [`abox_kb::Engine`]. A [`Reasoner`] answers questions about one
//! knowledge base, and a [`Batch`] checks many ABoxes against one schema.
//!
//! ```
//! use abox_kb::ClassExpression;
//! use abox_precompletion::{Error, Reasoner};
//!
//! fn instances<'a>(reasoner: &'a Reasoner, class: &ClassExpression) -> Result<Vec<&'a str>, Error> {
//!     let names = &reasoner.ontology().names.individuals;
//!     Ok(reasoner.instances(class)?.into_iter().map(|individual| names.name(individual)).collect())
//! }
//! ```
//!
//! `abox-syntax` reads the ontology and the class, and `abox-tbox-engine` has the engines: the last argument of
//! [`Reasoner::new`] is usually `EngineChoice::Auto.factory()`.

mod abox;
mod audit;
mod check;
mod enumerations;
mod error;
mod explain;
mod fact;
mod label;
mod model;
mod pool;
mod precomplete;
mod propagate;
mod query;
mod reasoner;
mod relevance;
mod rules;
mod schema;
mod search;
mod verify;

pub use error::Error;
pub use explain::{Conclusion, Explanation};
pub use query::{PropertyHierarchy, PropertyTaxonomy, Realization, Taxonomy};
pub use reasoner::{Batch, Facts, Reasoner, Verdict};

#[doc(hidden)]
pub use reasoner::warn_of_ignored;
