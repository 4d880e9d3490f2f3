//! Exit statuses, and the errors that lead to them.

use std::fmt::Display;
use std::io;
use std::path::Path;

use abox_api::{Error, ErrorKind};
use abox_kb::Ontology;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Unsupported = 3,
    Limit = 4,
    /// A defect of the program. This is the status of any Rust program that panics.
    Panic = 101,
    /// What a shell reports of a process that Ctrl-C ended.
    Interrupted = 130,
    /// Likewise for `SIGTERM`.
    Terminated = 143,
}

impl Status {
    pub fn of_answer(is_yes: bool) -> Self {
        if is_yes { Self::Yes } else { Self::No }
    }
}

/// Why a command gave no answer.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Failure {
    pub status: Status,
    pub message: String,
}

impl Failure {
    pub fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: message.to_string() }
    }

    /// Says it on standard error.
    pub fn report(self) -> Status {
        crate::log::line(format_args!("error: {}", self.message));
        self.status
    }

    /// Ends the writing of an answer that is found while it is written. The destination then keeps no file, and reports this.
    pub fn in_writing(self) -> io::Error {
        io::Error::other(self)
    }

    /// Something is wrong with an argument or a file, which `place` names.
    pub fn at(place: impl Display, cause: impl Display) -> Self {
        Self::new(Status::BadInput, format_args!("{place}: {cause}"))
    }

    /// A file cannot be read or written.
    pub fn file(path: &Path, cause: impl Display) -> Self {
        Self::at(path.display(), cause)
    }

    /// The reasoner gave no answer about `ontology`.
    pub fn reasoning(error: &abox_precompletion::Error, ontology: &Ontology) -> Self {
        Error::reasoning(error, ontology).into()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (status, advice) = match error.kind() {
            ErrorKind::Inconsistent => (Status::No, "; `abox explain` says why"),
            ErrorKind::Unsupported => (Status::Unsupported, ""),
            ErrorKind::BeyondEngine => (Status::Unsupported, "; `--engine auto` picks one that does"),
            ErrorKind::Limit | ErrorKind::Cancelled => (Status::Limit, ""),
            _ => (Status::BadInput, ""),
        };
        Self::new(status, format_args!("{error}{advice}"))
    }
}
