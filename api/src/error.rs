//! The one error type.

use std::fmt;

use abox_kb::{EngineError, Ontology};
use abox_syntax::{LoadError, LoadErrorKind, ResolveError, ResolveErrorKind};

use crate::answers::Explanation;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file cannot be read, or an import is not found.
    Io,
    /// A document, a literal, a class expression or a query is malformed.
    Syntax,
    /// A name in a question fits no entity, or several.
    Name,
    /// The knowledge base has no model, so it entails everything. Or it would have none after a change.
    Inconsistent,
    /// An axiom or a question is outside OWL 2 DL.
    Unsupported,
    /// The chosen engine does not decide a construct that is used.
    BeyondEngine,
    /// The engine could not run, or broke down.
    Engine,
    /// Something is past a limit on its size.
    Limit,
    /// The work was stopped through its token.
    Cancelled,
}

/// Why there is no answer. Its `Display` form gives the place and the cause.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    text: String,
    file: Option<String>,
    line: Option<u64>,
    column: Option<u64>,
    explanation: Option<Box<Explanation>>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    fn new(kind: ErrorKind, text: impl fmt::Display) -> Self {
        Self { kind, text: text.to_string(), file: None, line: None, column: None, explanation: None }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The document that could not be read.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line in that document or in a query, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The column in that line or in a class expression, counted in characters from 1.
    pub fn column(&self) -> Option<u64> {
        self.column
    }

    /// Why a change was refused: axioms of it and of the knowledge base that contradict each other.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanation.as_deref()
    }

    pub(crate) fn refusal(explanation: Option<Explanation>) -> Self {
        let mut text = String::from("the change is refused, because the knowledge base would be inconsistent:");
        for axiom in explanation.iter().flat_map(|explanation| &explanation.axioms) {
            let place = axiom.place.as_ref().map(|(file, line)| format!("  ({file}:{line})"));
            text += &format!("\n  {}{}", axiom.manchester, place.unwrap_or_default());
        }
        Self { explanation: explanation.map(Box::new), ..Self::new(ErrorKind::Inconsistent, text) }
    }

    pub(crate) fn malformed(text: &str) -> Self {
        Self::new(ErrorKind::Syntax, text)
    }

    pub(crate) fn unknown(text: &str) -> Self {
        Self::new(ErrorKind::Name, text)
    }

    /// The reasoner gave no answer about `ontology`.
    #[doc(hidden)]
    pub fn reasoning(error: &abox_precompletion::Error, ontology: &Ontology) -> Self {
        use abox_precompletion::Error as E;
        let kind = match *error {
            E::Inconsistent { individual: Some(at), .. } => {
                let text = format_args!("{error}, with a clash at {}", ontology.names.individuals.name(at));
                return Self::new(ErrorKind::Inconsistent, text);
            }
            E::Inconsistent { .. } => ErrorKind::Inconsistent,
            E::Unsupported(_) => ErrorKind::Unsupported,
            E::BadLiteral(_) => ErrorKind::Syntax,
            E::Limit(_) | E::Engine(EngineError::Limit(_)) => ErrorKind::Limit,
            E::Cancelled | E::Engine(EngineError::Cancelled(_)) => ErrorKind::Cancelled,
            E::Engine(EngineError::Unsupported { .. }) => ErrorKind::BeyondEngine,
            _ => ErrorKind::Engine,
        };
        Self::new(kind, error)
    }

    #[doc(hidden)]
    pub fn reading(error: &LoadError) -> Self {
        let kind = match error.kind() {
            LoadErrorKind::Io | LoadErrorKind::Import => ErrorKind::Io,
            LoadErrorKind::Limit => ErrorKind::Limit,
            LoadErrorKind::Cancelled => ErrorKind::Cancelled,
            _ => ErrorKind::Syntax,
        };
        Self {
            file: error.file().map(Into::into),
            line: error.line(),
            column: error.column(),
            ..Self::new(kind, error)
        }
    }

    #[doc(hidden)]
    pub fn resolving(error: &ResolveError) -> Self {
        let kind = match error.kind() {
            ResolveErrorKind::Unknown | ResolveErrorKind::Ambiguous => ErrorKind::Name,
            ResolveErrorKind::Limit => ErrorKind::Limit,
            _ => ErrorKind::Syntax,
        };
        Self { column: Some(error.column() as u64), ..Self::new(kind, error) }
    }

    #[cfg(feature = "sparql")]
    #[doc(hidden)]
    pub fn parsing(error: &abox_sparql::ParseError) -> Self {
        let kind = if error.is_limit() { ErrorKind::Limit } else { ErrorKind::Syntax };
        let (line, column) = error.place().map(|(line, column)| (line as u64, column as u64)).unzip();
        Self { line, column, ..Self::new(kind, error) }
    }

    #[cfg(feature = "sparql")]
    #[doc(hidden)]
    pub fn querying(error: &abox_sparql::Error, ontology: &Ontology) -> Self {
        match error {
            abox_sparql::Error::Reasoner(error) => Self::reasoning(error, ontology),
            _ => Self::new(ErrorKind::Syntax, error),
        }
    }
}

/// Runs work in which the ids may run out.
pub fn bounded<T, E: From<Error>>(work: impl FnOnce() -> std::result::Result<T, E>) -> std::result::Result<T, E> {
    abox_vocabulary::within_limits(work).map_err(|error| Error::new(ErrorKind::Limit, error))?
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Error {}
