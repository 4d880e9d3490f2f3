//! Threads for the requests.
//!
//! A lane is a pool that works on one request at a time. So no request waits for the parallel work of another, and cancelling the
//! token of a lane's threads stops just that request, though all share one reasoner.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use abox_kb::Cancel;
use rayon::ThreadPool;
use tokio::sync::{Semaphore, oneshot};

use super::refusal::Refusal;
use super::reply::Reply;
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
    free: Semaphore,
    count: u32,
    threads: usize,
}

#[derive(Default)]
enum Stage {
    #[default]
    Waiting,
    Running(Cancel),
    Ended,
}

/// Stops one request, as long as it runs. Dropping it does so too.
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
    fn new(threads: usize) -> Result<Self, Refusal> {
        let (cancel, warnings) = (Cancel::default(), Warnings::default());
        let (own, dispatch) = (cancel.clone(), warnings.dispatch());
        let builder = workers::builder(threads).start_handler(move |_| {
            own.bind_thread();
            // The thread keeps it to its end.
            std::mem::forget(tracing::dispatcher::set_default(&dispatch));
        });
        let pool =
            builder.build().map_err(|error| Refusal::unavailable("memory", format_args!("no threads: {error}")))?;
        Ok(Self { pool, cancel, warnings })
    }
}

impl Lanes {
    pub fn new(count: u32, threads: usize) -> Self {
        Self { idle: Mutex::default(), free: Semaphore::new(count as usize), count, threads }
    }

    /// Waits for a lane, in turn, and runs `job` there with the lane's token.
    pub async fn run(
        &'static self,
        brake: &Brake,
        job: impl FnOnce(&Cancel) -> Result<Reply, Refusal> + Send + 'static,
    ) -> Result<Reply, Refusal> {
        let turn = self.free.acquire().await.map_err(Refusal::defect)?;
        let idle = lock(&self.idle).pop();
        let lane = idle.map_or_else(|| Lane::new(self.threads).map(Arc::new), Ok)?;
        let ((sender, receiver), stage, own) = (oneshot::channel(), Arc::clone(&brake.0), Arc::clone(&lane));
        *lock(&stage) = Stage::Running(lane.cancel.clone());
        lane.pool.spawn(move || {
            let started = Instant::now();
            let outcome = catch_unwind(AssertUnwindSafe(|| job(&own.cancel)));
            let mut outcome = outcome.unwrap_or_else(|_| Err(Refusal::defect("this is a defect in abox")));
            let warnings = own.warnings.take();
            outcome.iter_mut().for_each(|reply| reply.warn(&warnings));
            let has_freed_much = started.elapsed() > LONG || own.cancel.check().is_err();
            *lock(&stage) = Stage::Ended;
            own.cancel.renew();
            lock(&self.idle).push(own);
            drop((turn, sender.send(outcome)));
            if has_freed_much {
                abox_api::trim();
            }
        });
        receiver.await.map_err(Refusal::defect)?
    }

    /// Waits until no lane works.
    pub async fn rest(&self) {
        drop(self.free.acquire_many(self.count).await);
    }
}
