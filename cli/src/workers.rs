//! The thread pool and the time limit.
//!
//! All work runs on the pool while the main thread only watches the clock. So the limit holds in every phase, even in a
//! read or a write that blocks.

use std::num::NonZeroUsize;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use abox_kb::Cancel;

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
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.map_or(0, NonZeroUsize::get))
            .stack_size(STACK_BYTES)
            // The panic's message is printed already, and `run` notices that no result comes.
            .panic_handler(drop)
            .build_global()
            .map_err(|error| Failure::new(Status::Limit, format_args!("cannot start the threads: {error}")))?;
        Ok(Self { started: Instant::now(), limit: limit.unwrap_or(Duration::MAX), cancel })
    }

    /// Runs `job` on the pool, and waits for it as long as the limit allows.
    pub fn run<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Result<T, Failure> {
        let (sender, receiver) = mpsc::sync_channel(1);
        rayon::spawn(move || drop(sender.send(job())));
        receiver.recv_timeout(self.limit.saturating_sub(self.started.elapsed())).map_err(|error| {
            self.cancel.cancel();
            match error {
                RecvTimeoutError::Timeout => {
                    let seconds = self.limit.as_secs_f64();
                    Failure::new(Status::Limit, format_args!("the time limit of {seconds} s was reached"))
                }
                RecvTimeoutError::Disconnected => Failure::new(Status::Panic, "this is a defect in abox"),
            }
        })
    }
}
