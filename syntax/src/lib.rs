//! Readers and writers for OWL 2.

mod context;
mod error;

pub use context::KeepAnnotations;
pub use error::{LoadError, LoadErrorKind};
