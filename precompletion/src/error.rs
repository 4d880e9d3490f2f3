//! Why a question has no answer.

use abox_kb::{Cancelled, EngineError, Individual};

use crate::abox::Abox;

/// Why the reasoner gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The knowledge base has no model, so it entails everything.
    #[error("the knowledge base is inconsistent")]
    #[non_exhaustive]
    Inconsistent {
        /// An individual at the clash, unless the schema alone has no model.
        individual: Option<Individual>,
    },
    /// An axiom or a question is outside OWL 2 DL. The text names it and gives the reason.
    #[error("{0}")]
    Unsupported(String),
    /// A literal that its datatype does not allow. The text gives its file and line.
    #[error("{0}")]
    BadLiteral(String),
    /// An axiom, a question or its answer is past a limit on size. The text names it.
    #[error("{0}")]
    Limit(String),
    /// The engine gave no verdict.
    #[error(transparent)]
    Engine(EngineError),
    /// The token was cancelled.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// A clash at an individual. The spare is none of the user's.
    pub(crate) fn clash(abox: &Abox, individual: Individual) -> Self {
        Self::Inconsistent { individual: (individual != abox.spare()).then_some(individual) }
    }
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<EngineError> for Error {
    fn from(error: EngineError) -> Self {
        if matches!(error, EngineError::Cancelled(_)) { Self::Cancelled } else { Self::Engine(error) }
    }
}

pub type Result<T> = std::result::Result<T, Error>;
