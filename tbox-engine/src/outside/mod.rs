//! Reasoners in another process.
//!
//! Each is an [`AsyncEngine`] that turns a batch of questions into one small ontology, a [`theory::Theory`], and asks which
//! of its classes are satisfiable. [`Batched`] makes an [`Engine`](abox_kb::Engine) of it.

mod batched;
mod factpp;
mod installed;
mod konclude;
mod message;
mod owllink;
mod program;
mod shrink;
#[cfg(test)]
mod tests;
mod theory;

use std::thread;
use std::time::{Duration, Instant};

use abox_kb::{Answer, Cancel, Concept, EngineError, Logic};
pub use batched::Batched;
pub(crate) use factpp::FACTPP;
use futures_channel::oneshot;
pub(crate) use installed::Installed;
pub(crate) use konclude::KONCLUDE;
pub(crate) use owllink::OwlLink;

/// How long a reasoner may take over one batch before it counts as hung.
const PATIENCE: Duration = Duration::from_secs(600);
/// How often a thread that waits looks at its token.
const POLL: Duration = Duration::from_millis(5);

/// The async form of [`Engine`](abox_kb::Engine), for a reasoner that is dear to reach. [`Batched`] makes an engine of it.
///
/// Several batches may be in flight at once. The futures are polled on the thread that asks, so an engine that needs a
/// runtime such as Tokio spawns its work there and awaits the handle.
///
/// ```
/// use abox_kb::{Answer, Cancel, Concept, Engine, EngineError, Logic};
/// use abox_tbox_engine::{AsyncEngine, Batched};
///
/// struct Remote;
///
/// impl AsyncEngine for Remote {
///     fn name(&self) -> &str {
///         "remote"
///     }
///
///     fn logic(&self) -> Logic {
///         Logic::SHI
///     }
///
///     async fn satisfiable_all(&self, questions: &[&[Concept]], _: &Cancel) -> Result<Vec<Answer>, EngineError> {
///         Err(EngineError::Failed(format!("no connection for {} questions", questions.len())))
///     }
/// }
///
/// let engine: Box<dyn Engine> = Box::new(Batched::new(Remote));
/// assert!(engine.satisfiable(&[Concept::TOP], &Cancel::default()).is_err());
/// ```
#[trait_variant::make(Send)]
pub trait AsyncEngine: Sync {
    /// The name, for messages.
    fn name(&self) -> &str;

    /// What it decides. The ABox layer asks nothing beyond it.
    fn logic(&self) -> Logic;

    /// Answers independent questions, in their order. A core that is the whole question is shrunk by further batches.
    ///
    /// # Errors
    /// Soon after `cancel` is cancelled, or when the engine fails.
    async fn satisfiable_all(&self, questions: &[&[Concept]], cancel: &Cancel) -> Result<Vec<Answer>, EngineError>;
}

/// Asks a reasoner that only says which questions are satisfiable. `job` blocks, so it gets a thread of its own.
async fn offload(
    questions: &[&[Concept]],
    job: impl FnOnce() -> Result<Vec<bool>, EngineError> + Send + 'static,
) -> Result<Vec<Answer>, EngineError> {
    let (sender, receiver) = oneshot::channel();
    spawn(move || drop(sender.send(job())))?;
    let verdicts = receiver.await.map_err(|_| lost_thread())??;
    let answer = |(satisfiable, question): (bool, &&[Concept])| {
        if satisfiable { Answer::Satisfiable } else { Answer::Unsatisfiable(question.to_vec()) }
    };
    Ok(verdicts.into_iter().zip(questions).map(answer).collect())
}

fn spawn(job: impl FnOnce() + Send + 'static) -> Result<(), EngineError> {
    let started = thread::Builder::new().spawn(job);
    started.map(drop).map_err(|error| EngineError::Limit(format!("cannot start a thread: {error}")))
}

fn lost_thread() -> EngineError {
    EngineError::Failed("the thread that waits for the outside reasoner broke down".into())
}

/// Calls `poll` until it has a result, the token is cancelled, or the patience with `whom` runs out.
fn wait_for<T>(
    whom: &str,
    patience: Duration,
    cancel: &Cancel,
    mut poll: impl FnMut() -> Option<T>,
) -> Result<T, EngineError> {
    let started = Instant::now();
    loop {
        cancel.check()?;
        if let Some(result) = poll() {
            return Ok(result);
        }
        if started.elapsed() > patience {
            return Err(EngineError::Limit(format!("{whom} gave no answer within {} s", patience.as_secs_f64())));
        }
        thread::sleep((started.elapsed() / 8).min(POLL));
    }
}

/// A reasoner's own words, cut to fit one line of a message.
fn excerpt(text: &str) -> String {
    let words = text.split_whitespace().flat_map(|word| word.chars().chain([' ']));
    let line: String = words.filter(|letter| !letter.is_control()).take(300).collect();
    line.trim_end().into()
}
