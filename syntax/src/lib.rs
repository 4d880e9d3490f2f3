//! Reads OWL 2 ontologies for the abox reasoner, and the names and class expressions that people type.
//!
//! A [`Loader`] reads files in any [`DocumentSyntax`] as one ontology, with their imports. A [`Resolver`] reads class
//! expressions in Manchester syntax against it, and a [`ManchesterWriter`] writes them.
//!
//! ```
//! use abox_syntax::{Loader, ManchesterWriter, Resolver};
//!
//! let schema = "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Fish)))";
//! let data = "@prefix : <http://example.org/> . :tom a :Cat .";
//! let ontology = Loader::new().text("schema", schema).text("data", data).finish()?;
//! assert_eq!(ontology.statements().count(), 2);
//!
//! let class = Resolver::new(&ontology).class_expression(":Cat that eats only Fish")?;
//! assert!(ManchesterWriter::new(&ontology).class_expression(&class).to_string().starts_with("Cat and "));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Warnings, such as that of triples which form no axiom, are events of the `tracing` crate. Items that are hidden from
//! this documentation serve the other abox crates, and are no part of the interface.

mod blocks;
mod compression;
mod context;
mod encoding;
mod error;
mod fault;
mod folder;
mod functional;
mod guesses;
mod imports;
mod keys;
mod krss;
mod loader;
mod manchester;
mod members;
mod operands;
mod owl_xml;
mod paths;
mod prefixes;
mod rdf;
mod readers;
mod resolver;
mod scanner;
mod sniff;
mod standard;
mod syntaxes;
#[cfg(test)]
mod tests;
mod writer;
mod xml;

pub use context::KeepAnnotations;
pub use error::{LoadError, LoadErrorKind};
#[doc(hidden)]
pub use folder::files_below;
pub use loader::{Loader, load};
#[doc(hidden)]
pub use resolver::{NewName, ResolverTables, local_name};
pub use resolver::{ResolveError, ResolveErrorKind, Resolver};
#[doc(hidden)]
pub use standard::with_literal;
pub use syntaxes::DocumentSyntax;
#[doc(hidden)]
pub use writer::TokenKind;
pub use writer::{ManchesterWriter, Phrase};
