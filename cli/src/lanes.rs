//! Threads for questions that can be stopped one by one.
//!
//! A lane is a pool that works on one job at a time. So no job waits for the parallel work of another, and cancelling the token of a
//! lane's threads stops just that job, though all share one reasoner. That must have a [`Cancel::following_threads`].

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use abox_kb::Cancel;
use rayon::ThreadPool;

use crate::failure::Failure;
use crate::log::Warnings;
use crate::workers;

/// Work that takes this long may have used much memory.
const LONG: Duration = Duration::from_millis(200);

struct Lane {
    pool: ThreadPool,
    cancel: Cancel,
    warnings: Warnings,
}

pub struct Lanes {
    /// They are made as they are needed. The last is the warmest.
    idle: Mutex<Vec<Arc<Lane>>>,
    threads: usize,
}

#[derive(Default)]
enum Stage {
    #[default]
    Waiting,
    Running(Cancel),
    Ended,
}

/// Stops one job, as long as it runs. Dropping it does so too.
#[derive(Default)]
pub struct Brake(Arc<Mutex<Stage>>);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Brake {
    pub fn pull(&self) {
        if let Stage::Running(cancel) = &*lock(&self.0) {
            cancel.cancel();
        }
    }

    pub fn has_started(&self) -> bool {
        !matches!(*lock(&self.0), Stage::Waiting)
    }
}

impl Drop for Brake {
    fn drop(&mut self) {
        self.pull();
    }
}

impl Lane {
    fn new(threads: usize) -> Result<Self, Failure> {
        let (cancel, warnings) = (Cancel::default(), Warnings::default());
        let (own, dispatch) = (cancel.clone(), warnings.dispatch());
        let builder = workers::builder(threads).start_handler(move |_| {
            own.bind_thread();
            // The thread keeps it to its end.
            std::mem::forget(tracing::dispatcher::set_default(&dispatch));
        });
        Ok(Self { pool: builder.build().map_err(workers::no_threads)?, cancel, warnings })
    }
}

impl Lanes {
    /// Each lane has so many threads, or one for each core if that is 0.
    pub fn new(threads: usize) -> Self {
        Self { idle: Mutex::default(), threads }
    }

    /// Runs `job` with the token of its lane. `done` gets the outcome, or nothing after a panic, and the warnings.
    /// Running out of ids is an error of the job.
    pub fn start<T, E: From<abox_api::Error>>(
        &'static self,
        brake: &Brake,
        job: impl FnOnce(&Cancel) -> Result<T, E> + Send + 'static,
        done: impl FnOnce(Option<Result<T, E>>, Vec<String>) + Send + 'static,
    ) -> Result<(), Failure> {
        let idle = lock(&self.idle).pop();
        let lane = idle.map_or_else(|| Lane::new(self.threads).map(Arc::new), Ok)?;
        let (stage, own) = (Arc::clone(&brake.0), Arc::clone(&lane));
        *lock(&stage) = Stage::Running(lane.cancel.clone());
        lane.pool.spawn(move || {
            let started = Instant::now();
            let job = || abox_api::bounded(|| job(&own.cancel));
            let (outcome, warnings) = (catch_unwind(AssertUnwindSafe(job)).ok(), own.warnings.take());
            let has_freed_much = started.elapsed() > LONG || own.cancel.check().is_err();
            *lock(&stage) = Stage::Ended;
            own.cancel.renew();
            lock(&self.idle).push(own);
            done(outcome, warnings);
            if has_freed_much {
                abox_api::trim();
            }
        });
        Ok(())
    }
}
