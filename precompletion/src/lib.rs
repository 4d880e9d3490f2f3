//! OWL 2 DL reasoning over large ABoxes by precompletion.
//!
//! Constraints are propagated among the named individuals until each label can be checked alone. The labels go to a TBox engine,
//! which this crate knows only through [`abox_kb::Engine`]. Start with [`Reasoner`].

mod abox;
mod audit;
mod check;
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
