//! The thread pool and the time limit.
//!
//! All work runs on the pool while the main thread only watches the clock. So the limit holds in every phase, even in a
//! read or a write that blocks.

use std::num::NonZeroUsize;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use abox_kb::Cancel;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::failure::{Failure, Status};

/// Address space for each thread's stack. Only the part that is used takes memory.
const STACK_BYTES: usize = 256 << 20;

pub struct Workers {
    started: Instant,
    limit: Duration,
    cancel: Cancel,
}

impl Workers {
    /// Starts the global pool and the clock.
    pub fn start(threads: Option<NonZeroUsize>, limit: Option<Duration>, cancel: Cancel) -> Result<Self, Failure> {
        builder(threads.map_or(0, NonZeroUsize::get)).build_global().map_err(no_threads)?;
        Ok(Self { started: Instant::now(), limit: limit.unwrap_or(Duration::MAX), cancel })
    }

    /// Runs `job` on the pool, and waits for it as long as the limit allows.
    pub fn run<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Result<T, Failure> {
        let (sender, receiver) = mpsc::sync_channel(1);
        rayon::spawn(move || drop(sender.send(job())));
        receiver.recv_timeout(self.limit.saturating_sub(self.started.elapsed())).map_err(|error| {
            self.cancel.cancel();
            stopped(error, self.limit)
        })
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
