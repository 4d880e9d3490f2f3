//! Why a knowledge base could not be read.

use std::{fmt, io};

use abox_vocabulary::Cancelled;

use crate::context::Import;

/// How much of the offending text an error quotes, in characters.
const QUOTED: usize = 60;

/// The kinds of [`LoadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LoadErrorKind {
    /// A file could not be opened or read.
    Io,
    /// A document is malformed, or in no known syntax.
    Syntax,
    /// A document is past a size limit.
    Limit,
    /// An imported ontology was not found.
    Import,
    /// The work was stopped through its token.
    Cancelled,
}

/// Why a knowledge base could not be read. Its `Display` form gives the place and the cause.
#[derive(Debug)]
pub struct LoadError(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: LoadErrorKind,
    message: String,
    file: Option<String>,
    /// Line and column.
    place: Option<(u64, u64)>,
    text: Option<String>,
    io: Option<io::Error>,
}

impl LoadError {
    fn new(kind: LoadErrorKind, file: Option<&str>, message: String) -> Self {
        Self(Box::new(Details { kind, message, file: file.map(Into::into), place: None, text: None, io: None }))
    }

    pub(crate) fn io(file: &str, error: io::Error) -> Self {
        if error.kind() == crate::compression::PAST_LIMIT {
            return Self::limit(file, error.to_string());
        }
        let mut this = Self::new(LoadErrorKind::Io, Some(file), error.to_string());
        this.0.io = Some(error);
        this
    }

    pub(crate) fn syntax(file: &str, message: impl Into<String>) -> Self {
        Self::new(LoadErrorKind::Syntax, Some(file), message.into())
    }

    pub(crate) fn limit(file: &str, message: impl Into<String>) -> Self {
        Self::new(LoadErrorKind::Limit, Some(file), message.into())
    }

    /// Names every import that was not found. The error's file is that of the first.
    pub(crate) fn imports(missing: &[Import]) -> Self {
        let message = if let [Import { iri, .. }] = missing {
            format!(
                "the imported ontology <{iri}> was not found, and nothing is fetched; give its file too, put it in the \
                 same folder, list it in catalog-v001.xml, or go on without it (--ignore-missing-imports)"
            )
        } else {
            let lines = missing.iter().map(|Import { file, iri }| format!("\n  <{iri}>, imported by {file}"));
            format!(
                "{} imports were not found, and nothing is fetched; give their files too, put them in the importing \
                 file's folder, list them in catalog-v001.xml, or go on without them (--ignore-missing-imports):{}",
                missing.len(),
                lines.collect::<String>()
            )
        };
        Self::new(LoadErrorKind::Import, missing.first().map(|import| &*import.file), message)
    }

    /// Adds the line and the column, both counted from 1.
    pub(crate) fn at(mut self, line: u64, column: u64) -> Self {
        self.0.place = Some((line, column));
        self
    }

    /// Adds the offending text: the start of the first line of `rest`.
    pub(crate) fn quoting(mut self, rest: &str) -> Self {
        self.0.text = Some(excerpt(rest)).filter(|text| !text.is_empty());
        self
    }

    /// What kind of error this is.
    pub fn kind(&self) -> LoadErrorKind {
        self.0.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file that was being read.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.place.map(|place| place.0)
    }

    /// The column, counted in characters from 1.
    pub fn column(&self) -> Option<u64> {
        self.0.place.map(|place| place.1)
    }

    /// The start of the offending text.
    pub fn text(&self) -> Option<&str> {
        self.0.text.as_deref()
    }

    /// The system's error, for the kind [`LoadErrorKind::Io`].
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_ref()
    }
}

/// The start of the first line of `rest`, safe to print on a terminal.
pub(crate) fn excerpt(rest: &str) -> String {
    let line = rest.chars().take(QUOTED).take_while(|c| !matches!(c, '\n' | '\r'));
    line.map(|c| if c.is_control() { ' ' } else { c }).collect::<String>().trim_end().into()
}

/// A parser's message, which may quote any amount of the input, made short and safe to print on a terminal.
pub(crate) fn printable(message: &str) -> String {
    message.chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

impl From<Cancelled> for LoadError {
    fn from(cancelled: Cancelled) -> Self {
        Self::new(LoadErrorKind::Cancelled, None, cancelled.to_string())
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.0.place) {
            (Some(file), Some((line, column))) => write!(f, "{file}:{line}:{column}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, _) => {}
        }
        f.write_str(self.message())?;
        self.text().map_or(Ok(()), |text| write!(f, ", at `{text}`"))
    }
}

impl std::error::Error for LoadError {}
