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

// The floors, from the lowest up. docs/architecture.md draws them.
mod abox;
mod automaton;
mod caches;
mod contacts;
mod enumerations;
mod error;
mod fact;
mod label;
mod masks;
mod parallel;
mod record;
mod relevance;
mod rules;
mod schema;
mod subset;
mod support;
mod triggers;

mod model;

mod modal;
mod swrl;
mod violations;

mod search;

mod precomplete;
mod propagate;
mod survey;

mod batch;
mod prepare;

mod answers;
mod explain;
mod live;

mod reasoner;

mod questions;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use answers::{Disjointness, PropertyHierarchy, PropertyTaxonomy, Realization, Taxonomy};
pub use batch::Batch;
pub use error::Error;
pub use explain::{Conclusion, Explanation};
pub use questions::{Counterexample, Incoherence, Position};
pub use reasoner::{Facts, Reasoner, Verdict};

#[doc(hidden)]
pub use live::{Attempt, Edit, Item, Outcome, Part, TypeChange, rewrite};
#[doc(hidden)]
pub use prepare::warn_of_ignored;
#[doc(hidden)]
pub use questions::{Pairs, StatedFacts};

/// Locks a mutex whose content is valid at every moment.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
