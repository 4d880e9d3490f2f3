//! What the requests share, and the limits on their time and memory.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use abox_api::{KnowledgeBase, Version};
use hyper::StatusCode;
use tokio::time::timeout;

use super::guard::Guard;
use super::queue::Queue;
use super::refusal::Refusal;
use super::reply::Reply;
use super::update;
use crate::args::Options;
use crate::args::serve::Flags;
use crate::failure::{Failure, Status};
use crate::journal::Journal;
use crate::lanes::Brake;
use crate::memory::{self, Size};

const USUAL_TIME_LIMIT: Duration = Duration::from_secs(60);
const QUESTIONS_AT_ONCE: u32 = 32;
/// How often the limits are looked at while a request runs.
const TICK: Duration = Duration::from_millis(10);

pub struct Server {
    knowledge_base: KnowledgeBase,
    journal: Option<Mutex<Journal>>,
    questions: Queue,
    /// There is one, so the updates are made in turn.
    updates: Queue,
    pub guard: Guard,
    pub flags: &'static Flags,
    pub time_limit: Duration,
    memory_limit: Option<Size>,
    /// When the requests must have ended, once the server is to stop.
    pub last_moment: OnceLock<Instant>,
    /// Why the knowledge base and the journal may differ.
    pub breakdown: OnceLock<Failure>,
}

impl Server {
    pub fn new(
        knowledge_base: KnowledgeBase,
        journal: Option<Journal>,
        guard: Guard,
        flags: &'static Flags,
        options: &Options,
    ) -> Self {
        // A change to the schema builds the next version beside the last.
        let usual_memory = || memory::resident().map(|loaded| Size::of_megabytes(2048 + 3 * (loaded >> 20)));
        Self {
            knowledge_base,
            journal: journal.map(Mutex::new),
            questions: Queue::new(QUESTIONS_AT_ONCE),
            updates: Queue::new(1),
            guard,
            flags,
            time_limit: options.timeout.unwrap_or(USUAL_TIME_LIMIT),
            memory_limit: options.max_memory.clone().or_else(usual_memory),
            last_moment: OnceLock::new(),
            breakdown: OnceLock::new(),
        }
    }

    pub fn takes_updates(&self) -> bool {
        self.journal.is_some() && !self.guard.bars_all_updates()
    }

    /// Answers from the latest version.
    pub async fn ask(
        &'static self,
        answer: impl FnOnce(&Version) -> Result<Reply, Refusal> + Send + 'static,
    ) -> Result<Reply, Refusal> {
        let (brake, started) = (Brake::default(), Instant::now());
        let mut outcome = pin!(self.questions.run(&brake, move |_| answer(&self.knowledge_base.version())));
        loop {
            match timeout(TICK, &mut outcome).await {
                Ok(outcome) => return outcome,
                Err(_) => self.require_leave(started, &brake)?,
            }
        }
    }

    /// A limit may come too late to stop an update. The answer is then that it was made.
    pub async fn update(&'static self, text: String) -> Result<Reply, Refusal> {
        let read_only = "this server takes no updates; start it with --journal FILE";
        let journal =
            self.journal.as_ref().ok_or_else(|| Refusal::new(StatusCode::FORBIDDEN, "read-only", read_only))?;
        self.require_room()?;
        let (brake, started) = (Brake::default(), Instant::now());
        let mut outcome = pin!(self.updates.run(&brake, move |cancel| self.make(journal, &text, cancel)));
        let limit = loop {
            if let Ok(outcome) = timeout(TICK, &mut outcome).await {
                return outcome;
            }
            if let Err(limit) = self.require_leave(started, &brake) {
                break limit;
            }
        };
        if !brake.has_started() {
            return Err(limit);
        }
        brake.pull();
        outcome.await.map_err(|refusal| if refusal.is_cancelled() { limit } else { refusal })
    }

    fn make(&self, journal: &Mutex<Journal>, text: &str, cancel: &abox_kb::Cancel) -> Result<Reply, Refusal> {
        let (Ok(mut journal), None) = (journal.lock(), self.breakdown.get()) else { return Err(stopping()) };
        let failure = match catch_unwind(AssertUnwindSafe(|| {
            update::make(&self.knowledge_base, &mut journal, text, cancel)
        })) {
            Ok(Ok(outcome)) => return outcome,
            Ok(Err(error)) => Failure::file(journal.path, format_args!("the last update may not be on disk: {error}")),
            Err(_) => Failure::new(Status::Panic, "an update has met a defect in abox, and is not in the journal"),
        };
        let message = format_args!("{}; the server stops", self.breakdown.get_or_init(|| failure).message);
        Err(Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "defect", message))
    }

    /// Fails if a request may not go on.
    fn require_leave(&self, started: Instant, brake: &Brake) -> Result<(), Refusal> {
        if started.elapsed() > self.time_limit {
            let message = format_args!("the time limit of {} s was reached", self.time_limit.as_secs_f64());
            return Err(Refusal::unavailable("time", message));
        }
        if self.last_moment.get().is_some_and(|&moment| Instant::now() > moment) {
            return Err(stopping());
        }
        if brake.has_started() { self.require_room() } else { Ok(()) }
    }

    pub fn require_room(&self) -> Result<(), Refusal> {
        let room = self.memory_limit.iter().try_for_each(Size::require_room);
        room.map_err(|failure| Refusal::unavailable("memory", format_args!("{}; see --max-memory", failure.message)))
    }

    /// Waits for the update that is being made, whose client may have gone.
    pub async fn finish_updates(&self) {
        self.updates.rest().await;
    }
}

fn stopping() -> Refusal {
    Refusal::unavailable("stopping", "the server is shutting down")
}
