//! The thread pool, the time limit and Ctrl-C.
//!
//! All work runs on the pool while the main thread only watches the clock. So the limit holds in every phase, even in a
//! read or a write that blocks.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use abox_kb::{Cancel, Progress};
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use signal_hook::consts::SIGINT;

use crate::bar;
use crate::failure::{Failure, Status};

/// Address space for each thread's stack. Only the part that is used takes memory.
const STACK_BYTES: usize = 256 << 20;

/// How often the main thread looks up from waiting.
const TICK: Duration = Duration::from_millis(100);
/// Work that is done sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(700);

pub struct Workers {
    started: Instant,
    limit: Duration,
    cancel: Cancel,
    interrupted: Arc<AtomicBool>,
}

impl Workers {
    /// Starts the global pool and the clock, and takes over Ctrl-C, so that no half-written file stays behind.
    pub fn start(threads: Option<NonZeroUsize>, limit: Option<Duration>, cancel: Cancel) -> Result<Self, Failure> {
        builder(threads.map_or(0, NonZeroUsize::get)).build_global().map_err(no_threads)?;
        let interrupted = Arc::default();
        // Without the handler, Ctrl-C still ends the process.
        let _ = signal_hook::flag::register(SIGINT, Arc::clone(&interrupted));
        Ok(Self { started: Instant::now(), limit: limit.unwrap_or(Duration::MAX), cancel, interrupted })
    }

    /// Runs `job` on the pool, and waits for it as long as the limit allows, showing its `progress`.
    pub fn run<T: Send + 'static>(
        &self,
        progress: Option<&Progress>,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let (sender, receiver) = mpsc::sync_channel(1);
        rayon::spawn(move || drop(sender.send(job())));
        let outcome = loop {
            let left = self.limit.saturating_sub(self.started.elapsed());
            match receiver.recv_timeout(left.min(TICK)) {
                _ if self.interrupted.load(Ordering::Relaxed) => {
                    break Err(Failure::new(Status::Interrupted, "interrupted"));
                }
                Ok(done) => break Ok(done),
                Err(RecvTimeoutError::Timeout) if left > TICK => {}
                Err(error) => break Err(stopped(error, self.limit)),
            }
            progress.filter(|_| self.started.elapsed() > PATIENCE).into_iter().for_each(bar::show);
        };
        bar::hide();
        outcome.inspect_err(|_| self.cancel.cancel())
    }
}

fn builder(threads: usize) -> ThreadPoolBuilder {
    // The panic's message is printed already, and whoever waits notices that no result comes.
    ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).panic_handler(drop)
}

fn no_threads(error: ThreadPoolBuildError) -> Failure {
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
