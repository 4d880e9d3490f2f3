//! Lets only so many requests run at once.

use abox_kb::Cancel;
use tokio::sync::{Semaphore, oneshot};

use super::refusal::Refusal;
use super::reply::Reply;
use crate::lanes::{Brake, Lanes};

pub struct Queue {
    lanes: Lanes,
    free: Semaphore,
    count: u32,
}

impl Queue {
    pub fn new(count: u32) -> Self {
        Self { lanes: Lanes::new(rayon::current_num_threads()), free: Semaphore::new(count as usize), count }
    }

    /// Waits for a lane, in turn, and runs `job` there with the lane's token.
    pub async fn run(
        &'static self,
        brake: &Brake,
        job: impl FnOnce(&Cancel) -> Result<Reply, Refusal> + Send + 'static,
    ) -> Result<Reply, Refusal> {
        let (turn, (sender, receiver)) = (self.free.acquire().await.map_err(Refusal::defect)?, oneshot::channel());
        let done = move |outcome, warnings| drop((turn, sender.send((outcome, warnings))));
        self.lanes.start(brake, job, done).map_err(|failure| Refusal::unavailable("memory", failure.message))?;
        let (outcome, warnings) = receiver.await.map_err(Refusal::defect)?;
        let mut reply = outcome.ok_or_else(|| Refusal::defect("this is a defect in abox"))??;
        reply.warn(&warnings);
        Ok(reply)
    }

    /// Waits until no lane works.
    pub async fn rest(&self) {
        drop(self.free.acquire_many(self.count).await);
    }
}
