//! Errors as exceptions.

use abox_api::{Error, ErrorKind};
use abox_cli::{Failure, Status};
use pyo3::prelude::*;

use crate::axiom::Axiom;

pub enum Fault {
    Library(Error),
    /// Of the journal or the threads.
    Command(Failure),
    UnknownName(String),
    Limit(String),
    Unsupported(String),
    Io(std::io::Error),
    Defect,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        Self::Command(failure)
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}

impl Fault {
    pub fn kind(&self) -> Option<ErrorKind> {
        if let Self::Library(error) = self { Some(error.kind()) } else { None }
    }

    pub fn raise(self, py: Python<'_>) -> PyErr {
        self.exception(py).map_or_else(|other| other, PyErr::from_value)
    }

    fn exception(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let new = |class: &str, message: &str| py.import("abox._errors")?.getattr(class)?.call1((message,));
        let error = match self {
            Self::Library(error) => error,
            Self::Command(Failure { status: Status::Limit, message }) | Self::Limit(message) => {
                return new("LimitError", &message);
            }
            Self::Command(failure) => return new("ReadError", &failure.message),
            Self::UnknownName(message) => return new("UnknownNameError", &message),
            Self::Unsupported(message) => return new("UnsupportedError", &message),
            Self::Io(error) => return Err(error.into()),
            Self::Defect => return new("Error", "this is a defect in abox"),
        };
        let class = match error.kind() {
            ErrorKind::Io => "ReadError",
            ErrorKind::Syntax => "ParseError",
            ErrorKind::Name => "UnknownNameError",
            ErrorKind::Inconsistent => "InconsistentError",
            ErrorKind::Unsupported | ErrorKind::BeyondEngine => "UnsupportedError",
            ErrorKind::Engine => "EngineError",
            ErrorKind::Limit | ErrorKind::Cancelled => "LimitError",
            _ => "Error",
        };
        let exception = new(class, &error.to_string())?;
        exception.setattr("file", error.file())?;
        exception.setattr("line", error.line())?;
        exception.setattr("column", error.column())?;
        if let Some(explanation) = error.explanation() {
            let class = py.import("abox._explanations")?.getattr("Explanation")?;
            exception.setattr("explanation", class.call1((Axiom::all(explanation.axioms.clone()),))?)?;
        }
        Ok(exception)
    }
}
