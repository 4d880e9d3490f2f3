//! A fast, complete OWL 2 DL reasoner for large ABoxes. This crate is all that a program needs.
//!
//! ```
//! use abox_api::{KnowledgeBase, Verdict};
//!
//! let pets = "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:Cat :Pet) ClassAssertion(:Cat :tom))";
//! let kb = KnowledgeBase::builder().text("pets", pets).build()?;
//! assert_eq!(kb.instances("Pet")?, ["http://example.org/tom"]);
//! assert_eq!(kb.ask("tom", "not Cat")?, Verdict::No);
//! # Ok::<(), abox_api::Error>(())
//! ```
//!
//! A [`Builder`] reads files or text. The [`KnowledgeBase`] takes names and class expressions in Manchester syntax, and gives
//! full IRIs back. A [`Change`] adds and retracts assertions, and a [`Schema`] checks many ABoxes. The feature `sparql` adds
//! `KnowledgeBase::query`.
//!
//! Warnings are events of the `tracing` crate, and parallel work runs on the current `rayon` pool.

mod answers;
mod builder;
mod change;
mod error;
mod explain;
mod knowledge_base;
mod listing;
mod options;
mod schema;
mod version;
mod versions;

pub use abox_kb::{Cancel, Literal, Optimisation};
pub use abox_precompletion::Verdict;
#[cfg(feature = "sparql")]
pub use abox_sparql::{Results, Term};
pub use abox_syntax::DocumentSyntax;
pub use abox_tbox_engine::EngineChoice;
pub use answers::{Axiom, Explanation, Facts, Hierarchy, Position};
pub use builder::Builder;
#[doc(hidden)]
pub use builder::Unchecked;
pub use change::{Assertion, Change, Changed};
#[doc(hidden)]
pub use change::{Replay, trim};
#[doc(hidden)]
pub use error::bounded;
pub use error::{Error, ErrorKind};
pub use explain::{Counterexample, Incoherence};
pub use knowledge_base::KnowledgeBase;
pub use listing::Listing;
pub use schema::Schema;
#[doc(hidden)]
pub use version::{Version, declarations_of};
