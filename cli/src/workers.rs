//! The thread pool, and the watch over time, memory and signals.
//!
//! All work runs on the pool while the main thread only watches. So the limits hold in every phase, even in a read or a write
//! that blocks, and the process can end without waiting for the work to stop.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use abox_kb::{Cancel, Settings};
use abox_vocabulary::{Progress, within_limits};
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::args::Options;
use crate::bar;
use crate::failure::{Failure, Status};
use crate::memory::Size;
use crate::signals::Signals;

/// Address space for each thread's stack. Only the part that is used takes memory.
const STACK_BYTES: usize = 256 << 20;

/// How often the main thread looks up from waiting.
const TICK: Duration = Duration::from_millis(100);
/// The same under a memory limit. A thread can fill about 10 MB in this time.
const MEMORY_TICK: Duration = Duration::from_millis(5);
/// Work that is done sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(700);

pub struct Workers {
    started: Instant,
    time_limit: Duration,
    memory_limit: Option<Size>,
    signals: Signals,
    cancel: Cancel,
    pub progress: Progress,
}

impl Workers {
    /// Starts the global pool and the clock.
    pub fn start(options: &Options, settings: &Settings) -> Result<Self, Failure> {
        builder(options.threads.unwrap_or(0)).build_global().map_err(no_threads)?;
        Ok(Self {
            started: Instant::now(),
            time_limit: options.timeout.unwrap_or(Duration::MAX),
            memory_limit: options.max_memory.clone(),
            signals: Signals::take_over(),
            cancel: settings.cancel.clone(),
            progress: settings.progress.clone(),
        })
    }

    /// For work that keeps its own time from here on.
    pub fn lift_time_limit(&mut self) {
        self.time_limit = Duration::MAX;
    }

    /// Whether a signal has come.
    pub fn is_asked_to_end(&self) -> bool {
        self.signals.require_none().is_err()
    }

    /// Runs `job` on the pool, and waits for it as long as the limits allow, showing its progress.
    pub fn run<T: Send + 'static>(&self, job: impl Job<T>) -> Result<T, Failure> {
        self.run_showing(true, job)
    }

    /// The same without the bar, for a job that may use the terminal itself.
    pub fn run_quietly<T: Send + 'static>(&self, job: impl Job<T>) -> Result<T, Failure> {
        self.run_showing(false, job)
    }

    fn run_showing<T: Send + 'static>(&self, has_bar: bool, job: impl Job<T>) -> Result<T, Failure> {
        let outcome = self.watch(has_bar, job);
        bar::hide();
        outcome.inspect_err(|_| self.cancel.cancel())
    }

    fn watch<T: Send + 'static>(&self, has_bar: bool, job: impl Job<T>) -> Result<T, Failure> {
        let require_room = || self.memory_limit.iter().try_for_each(Size::require_room);
        require_room()?;
        let (sender, receiver) = mpsc::sync_channel(1);
        let job = || within_limits(job).unwrap_or_else(|error| Err(Failure::new(Status::Limit, error)));
        rayon::spawn::<Box<dyn FnOnce() + Send>>(Box::new(move || drop(sender.send(job()))));
        let (tick, mut next_drawing) = (if self.memory_limit.is_some() { MEMORY_TICK } else { TICK }, PATIENCE);
        loop {
            let left = self.time_limit.saturating_sub(self.started.elapsed());
            let received = receiver.recv_timeout(left.min(tick));
            self.signals.require_none()?;
            match received {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) if left > tick => require_room()?,
                Err(error) => return Err(stopped(error, self.time_limit)),
            }
            if has_bar && self.started.elapsed() >= next_drawing {
                next_drawing = self.started.elapsed() + TICK;
                bar::show(&self.progress);
            }
        }
    }
}

/// Work for the pool. It borrows nothing, since nobody waits for it once a limit is reached.
pub trait Job<T>: FnOnce() -> Result<T, Failure> + Send + 'static {}

impl<T, F: FnOnce() -> Result<T, Failure> + Send + 'static> Job<T> for F {}

pub fn builder(threads: usize) -> ThreadPoolBuilder {
    // The panic's message is printed already, and whoever waits notices that no result comes.
    ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).panic_handler(drop)
}

pub fn no_threads(error: ThreadPoolBuildError) -> Failure {
    Failure::new(Status::Limit, format_args!("cannot start the threads: {error}"))
}

/// A pool beside the global one.
pub fn pool(threads: usize) -> Result<ThreadPool, Failure> {
    builder(threads).build().map_err(no_threads)
}

/// Why waiting for a job brought no result.
pub fn stopped(error: RecvTimeoutError, limit: Duration) -> Failure {
    match error {
        RecvTimeoutError::Timeout => {
            Failure::new(Status::Limit, format_args!("the time limit of {} s was reached", limit.as_secs_f64()))
        }
        RecvTimeoutError::Disconnected => Failure::new(Status::Panic, "this is a defect in abox"),
    }
}
