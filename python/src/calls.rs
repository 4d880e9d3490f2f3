//! Runs the work of a call on other threads, while the calling one watches for Ctrl-C and the limits without the GIL.

use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use abox_api::{Cancel, ErrorKind};
use abox_cli::{Brake, Lanes};
use pyo3::prelude::*;

use crate::error::Fault;

/// Most questions end sooner than a sleeping thread would wake up.
const SPIN: Duration = Duration::from_micros(50);
const TICK: Duration = Duration::from_millis(10);
/// A read that blocks does not heed its token. It is left behind after this long.
const PATIENCE: Duration = Duration::from_secs(1);

/// The last exception of an engine in Python that no call has raised yet.
pub type Raised = Arc<Mutex<Option<PyErr>>>;

#[derive(Clone, Default)]
pub struct Caller {
    pub threads: usize,
    pub timeout: Option<Duration>,
    pub max_memory: Option<u64>,
    pub raised: Raised,
}

type Ended<T> = (Option<Result<T, Fault>>, Vec<String>);

/// The child of a fork has none of its parent's threads.
fn lanes(threads: usize) -> &'static Lanes {
    static ALL: Mutex<Vec<((u32, usize), &Lanes)>> = Mutex::new(Vec::new());
    let (mut all, key) = (ALL.lock().unwrap_or_else(PoisonError::into_inner), (std::process::id(), threads));
    all.iter().find(|entry| entry.0 == key).map(|entry| entry.1).unwrap_or_else(|| {
        let lanes = &*Box::leak(Box::new(Lanes::new(threads)));
        all.push((key, lanes));
        lanes
    })
}

fn wait<T: Send>(py: Python<'_>, receiver: &mut Receiver<T>, most: Duration) -> Option<T> {
    py.detach(move || {
        let started = Instant::now();
        while started.elapsed() < SPIN {
            match receiver.try_recv() {
                Ok(ended) => return Some(ended),
                Err(_) => std::thread::yield_now(),
            }
        }
        receiver.recv_timeout(most).ok()
    })
}

impl Caller {
    pub fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Cancel) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<T> {
        self.run(py, false, job)
    }

    /// A limit may come too late to stop a change, which then returns as usual. After Ctrl-C it is made wholly or not at all.
    pub fn change<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Cancel) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<T> {
        self.run(py, true, job)
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        is_change: bool,
        job: impl FnOnce(&Cancel) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<T> {
        let (brake, (sender, mut receiver), started) = (Brake::default(), mpsc::sync_channel(1), Instant::now());
        let done = move |outcome, warnings| drop(sender.send((outcome, warnings)));
        lanes(self.threads).start(&brake, job, done).map_err(|failure| Fault::from(failure).raise(py))?;
        let (stop, is_signal) = loop {
            if let Some(ended) = wait(py, &mut receiver, TICK) {
                return self.settle(py, ended);
            }
            if let Err(signal) = py.check_signals() {
                break (signal, true);
            }
            if let Some(limit) = self.limit(started) {
                break (Fault::Limit(limit).raise(py), false);
            }
        };
        brake.pull();
        match wait(py, &mut receiver, if is_change { Duration::MAX } else { PATIENCE }) {
            Some(ended @ (Some(Ok(_)), _)) if !is_signal => self.settle(py, ended),
            _ => Err(stop),
        }
    }

    fn limit(&self, started: Instant) -> Option<String> {
        let time = self.timeout.filter(|&limit| started.elapsed() > limit);
        let memory = || self.max_memory.filter(|&limit| abox_cli::resident().is_some_and(|held| held > limit));
        time.map(|limit| format!("the time limit of {} s was reached", limit.as_secs_f64()))
            .or_else(|| memory().map(|limit| format!("the memory limit of {limit} bytes was reached")))
    }

    fn settle<T>(&self, py: Python<'_>, (outcome, warnings): Ended<T>) -> PyResult<T> {
        for warning in warnings {
            py.import("logging")?.call_method1("getLogger", ("abox",))?.call_method1("warning", ("%s", warning))?;
        }
        outcome.unwrap_or(Err(Fault::Defect)).map_err(|fault| {
            let raised = || self.raised.lock().unwrap_or_else(PoisonError::into_inner).take();
            (fault.kind() == Some(ErrorKind::Engine)).then(raised).flatten().unwrap_or_else(|| fault.raise(py))
        })
    }
}
