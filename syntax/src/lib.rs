//! Readers and writers for OWL 2.

mod blocks;
mod catalog;
mod chunks;
mod context;
mod encoding;
mod error;
mod fault;
mod folder;
mod functional;
mod imports;
mod input;
mod krss;
mod loader;
mod manchester;
mod operands;
mod owl_xml;
mod rdf;
mod resolver;
mod scanner;
mod sniff;
mod standard;

pub use context::KeepAnnotations;
pub use error::{LoadError, LoadErrorKind};
#[doc(hidden)]
pub use folder::files_below;
pub use loader::{Loader, load, load_axioms};
pub use manchester::{ManchesterWriter, Phrase, TokenKind};
pub use resolver::{ResolveError, ResolveErrorKind, Resolver};
pub use sniff::DocumentSyntax;
