//! Why a name or an expression could not be resolved.

use std::fmt;

use super::NewName;
use crate::error::excerpt;
use crate::fault::Fault;

/// The kinds of [`ResolveError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ResolveErrorKind {
    /// The expression is malformed.
    Syntax,
    /// The expression is past a size limit.
    Limit,
    /// The knowledge base has no entity of that name and kind.
    Unknown,
    /// The name fits several entities.
    Ambiguous,
}

/// Why a name or an expression could not be resolved. Its `Display` form gives the cause and the near matches.
#[derive(Clone, Debug)]
pub struct ResolveError {
    kind: ResolveErrorKind,
    message: String,
    column: usize,
    matches: Vec<String>,
    pub(super) new_name: Option<NewName>,
}

/// A name that stands for no entity or for several, and the entities to offer instead.
pub(super) type Miss = (ResolveErrorKind, Vec<String>);

impl ResolveError {
    pub(super) fn new(text: &str, fault: Fault, miss: Option<Miss>) -> Self {
        let (before, rest) = text.split_at_checked(fault.offset).unwrap_or((text, ""));
        let column = before.chars().count() + 1;
        let message = match miss {
            None if !rest.is_empty() => format!("{}, at column {column}: `{}`", fault.message, excerpt(rest)),
            _ => fault.message,
        };
        let plain = if fault.is_limit { ResolveErrorKind::Limit } else { ResolveErrorKind::Syntax };
        let (kind, matches) = miss.unwrap_or((plain, Vec::new()));
        Self { kind, message, column, matches, new_name: None }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ResolveErrorKind {
        self.kind
    }

    /// Where in the text the error is, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The unknown name, if it spells out an IRI that the knowledge base could gain.
    #[doc(hidden)]
    pub fn new_name(&self) -> Option<&NewName> {
        self.new_name.as_ref()
    }

    /// The names that are close to an unknown one, or some of those that an ambiguous one fits.
    pub fn near_matches(&self) -> &[String] {
        &self.matches
    }
}

impl fmt::Display for ResolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if self.matches.is_empty() { Ok(()) } else { write!(f, "; did you mean {}?", self.matches.join(" or ")) }
    }
}

impl std::error::Error for ResolveError {}
