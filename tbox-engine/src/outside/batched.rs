//! From an [`AsyncEngine`] to an [`Engine`].

use std::sync::mpsc::{self, Sender};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use abox_kb::{Answer, Cancel, Concept, Engine, EngineError, Logic};

use super::{AsyncEngine, POLL, lost_thread, shrink};

/// With more batches in flight, fewer questions would be joined, and every batch has a high fixed cost.
const FLIGHTS: usize = 2;

/// An [`Engine`] that sends its questions to an [`AsyncEngine`] in batches.
///
/// One call of [`Engine::satisfiable_all`] is one batch, and a few more if cores have to be shrunk. Two batches can be in
/// flight. The questions that threads ask meanwhile are joined, and leave together when a batch returns.
#[derive(Debug)]
pub struct Batched<E> {
    engine: E,
    /// The most batches in flight.
    room: usize,
    queue: Mutex<Queue>,
    landed: Condvar,
}

#[derive(Debug, Default)]
struct Queue {
    waiting: Vec<Request>,
    flights: usize,
    tickets: u64,
}

/// The questions of one caller.
#[derive(Debug)]
struct Request {
    ticket: u64,
    questions: Vec<Vec<Concept>>,
    reply: Sender<Result<Vec<Answer>, EngineError>>,
}

/// A place among the batches in flight, which is given back even if the engine panics.
struct Flight<'a, E>(&'a Batched<E>);

impl<E> Drop for Flight<'_, E> {
    fn drop(&mut self) {
        self.0.queue().flights -= 1;
        self.0.landed.notify_all();
    }
}

impl<E> Batched<E> {
    /// Wraps an engine.
    pub fn new(engine: E) -> Self {
        Self { engine, room: FLIGHTS, queue: Mutex::default(), landed: Condvar::new() }
    }

    /// Wraps an engine that is safe with only one batch in flight.
    pub(crate) fn one_at_a_time(engine: E) -> Self {
        Self { room: 1, ..Self::new(engine) }
    }

    #[cfg(test)]
    pub(super) fn waiting(&self) -> usize {
        self.queue().waiting.len()
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<E: AsyncEngine> Batched<E> {
    /// Waits until another thread has answered the questions, or there is room to send all that wait.
    fn ask(&self, questions: Vec<Vec<Concept>>, cancel: &Cancel) -> Result<Vec<Answer>, EngineError> {
        if questions.is_empty() {
            return Ok(Vec::new());
        }
        let (reply, replies) = mpsc::channel();
        let mut queue = self.queue();
        let ticket = queue.tickets;
        queue.tickets += 1;
        queue.waiting.push(Request { ticket, questions, reply });
        loop {
            if let Err(cancelled) = cancel.check() {
                queue.waiting.retain(|request| request.ticket != ticket);
                return Err(cancelled.into());
            }
            match replies.try_recv() {
                Ok(answers) => return answers,
                Err(mpsc::TryRecvError::Disconnected) => return Err(lost_thread()),
                Err(mpsc::TryRecvError::Empty) => {}
            }
            if queue.flights < self.room && queue.waiting.iter().any(|request| request.ticket == ticket) {
                queue.flights += 1;
                let (requests, flight) = (std::mem::take(&mut queue.waiting), Flight(self));
                drop(queue);
                self.send(requests, cancel);
                drop(flight);
                queue = self.queue();
            } else {
                queue = self.landed.wait_timeout(queue, POLL).unwrap_or_else(PoisonError::into_inner).0;
            }
        }
    }

    fn send(&self, requests: Vec<Request>, cancel: &Cancel) {
        let questions: Vec<_> = requests.iter().flat_map(|request| &request.questions).map(Vec::as_slice).collect();
        // The engine may look at the token from another thread.
        let cancel = &Cancel::below(&[cancel, &Cancel::of_thread()]);
        let answers = pollster::block_on(self.engine.satisfiable_all(&questions, cancel)).and_then(|answers| {
            if answers.len() == questions.len() {
                return Ok(answers);
            }
            let (name, given, asked) = (self.engine.name(), answers.len(), questions.len());
            Err(EngineError::Failed(format!("the {name} engine gave {given} answers to {asked} questions")))
        });
        match answers {
            Ok(answers) => {
                let mut answers = answers.into_iter();
                for Request { questions, reply, .. } in requests {
                    drop(reply.send(Ok(answers.by_ref().take(questions.len()).collect())));
                }
            }
            // The other callers may hold other tokens, so their questions wait for the next batch.
            Err(_) if cancel.check().is_err() => self.queue().waiting.extend(requests),
            Err(error) => requests.iter().for_each(|request| drop(request.reply.send(Err(error.clone())))),
        }
    }
}

impl<E: AsyncEngine> Engine for Batched<E> {
    fn name(&self) -> &str {
        self.engine.name()
    }

    fn logic(&self) -> Logic {
        self.engine.logic()
    }

    fn satisfiable(&self, question: &[Concept], cancel: &Cancel) -> Result<Answer, EngineError> {
        self.satisfiable_all(&[question], cancel)?.pop().ok_or_else(lost_thread)
    }

    fn satisfiable_all(&self, questions: &[&[Concept]], cancel: &Cancel) -> Result<Vec<Answer>, EngineError> {
        let mut answers = self.ask(questions.iter().map(|question| question.to_vec()).collect(), cancel)?;
        let whole = answers.iter_mut().zip(questions).filter_map(|(answer, question)| match answer {
            Answer::Unsatisfiable(core) if core.len() >= question.len() => Some(core),
            _ => None,
        });
        shrink::shrink(whole.collect(), |questions| self.ask(questions, cancel))?;
        Ok(answers)
    }
}
