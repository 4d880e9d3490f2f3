//! `check --each`: many ABoxes against one schema.

use std::fs;
use std::io::{self, BufRead};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use abox_kb::{Cancel, Ontology, Progress};
use abox_precompletion::{Batch, Error};

use crate::args::Options;
use crate::failure::{Failure, Status};
use crate::{log, workers};

/// A file and how its check ended. [`Status::Yes`] is consistent.
pub struct Checked {
    pub file: PathBuf,
    pub status: Status,
}

impl Checked {
    pub fn word(&self) -> &'static str {
        match self.status {
            Status::Yes => "consistent",
            Status::No => "inconsistent",
            _ => "error",
        }
    }
}

/// The files that the arguments name. A folder stands for the files below it, in the order of their names, and `-` for the
/// list on standard input.
pub fn list(arguments: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for argument in arguments {
        if argument == Path::new("-") {
            for line in io::stdin().lock().lines() {
                let line = line.map_err(|error| Failure::at("standard input", error))?;
                if !line.trim().is_empty() {
                    descend(line.into(), &mut files)?;
                }
            }
        } else {
            descend(argument.clone(), &mut files)?;
        }
    }
    Ok(files)
}

/// Hidden entries are left out, and a link to a folder is followed only where it is named.
fn descend(path: PathBuf, files: &mut Vec<PathBuf>) -> Result<(), Failure> {
    if !path.is_dir() {
        files.push(path);
        return Ok(());
    }
    let entries = fs::read_dir(&path).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let mut entries = entries.map_err(|error| Failure::file(&path, error))?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let visible = entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    visible
        .map(fs::DirEntry::path)
        .filter(|entry| !(entry.is_symlink() && entry.is_dir()))
        .try_for_each(|entry| descend(entry, files))
}

/// Why one file got no answer.
enum Fault {
    Reading(Failure),
    Reasoning(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Reasoning(error)
    }
}

fn check(batch: &Batch, options: &Options, file: &Path, cancel: &Cancel) -> Result<bool, Failure> {
    let read = |ontology: &mut Ontology| {
        options.loader(cancel).file(file).finish_into(ontology).map_err(|error| Fault::Reading(error.into()))
    };
    batch.check(cancel, read).map_err(|fault| match fault {
        Fault::Reading(failure) => failure,
        Fault::Reasoning(error) => Failure::reasoning(&error, batch.ontology()),
    })
}

/// Checks one file on a pool that does nothing else, so that its time limit counts its own work alone.
fn check_in_time(
    pool: &rayon::ThreadPool,
    batch: &Arc<Batch>,
    options: &'static Options,
    file: &Path,
) -> Result<bool, Failure> {
    let (cancel, (sender, receiver)) = (Cancel::default(), mpsc::sync_channel(1));
    let job = (Arc::clone(batch), file.to_owned(), cancel.clone());
    pool.spawn(move || drop(sender.send(check(&job.0, options, &job.1, &job.2))));
    let limit = options.timeout.unwrap_or(Duration::MAX);
    receiver.recv_timeout(limit).unwrap_or_else(|error| {
        cancel.cancel();
        Err(workers::stopped(error, limit))
    })
}

/// Checks the files in parallel. One that fails is reported at once, and does not stop the others.
pub fn check_all(
    batch: Batch,
    options: &'static Options,
    files: Vec<PathBuf>,
    progress: &Progress,
) -> Result<Vec<Checked>, Failure> {
    progress.begin("checking");
    progress.expect(files.len());
    let (batch, next, threads) = (Arc::new(batch), AtomicUsize::new(0), rayon::current_num_threads());
    let lanes = threads.min(files.len()).max(1);
    let lane = || -> Result<Vec<(usize, Status)>, Failure> {
        let (mut pool, mut done) = (workers::pool(threads / lanes)?, Vec::new());
        loop {
            let place = next.fetch_add(1, Ordering::Relaxed);
            let Some(file) = files.get(place) else { return Ok(done) };
            let status = match check_in_time(&pool, &batch, options, file) {
                Ok(consistent) => {
                    if consistent {
                        Status::Yes
                    } else {
                        Status::No
                    }
                }
                Err(Failure { status, message }) => {
                    let name = file.display().to_string();
                    let place = if message.starts_with(&name) { String::new() } else { name + ": " };
                    log::line(format_args!("error: {place}{message}"));
                    // The pool may still be busy, even in a read that never ends.
                    pool = workers::pool(threads / lanes)?;
                    status
                }
            };
            done.push((place, status));
            progress.advance(1);
        }
    };
    let outcomes = thread::scope(|scope| {
        let running: Vec<_> = (0..lanes).map(|_| scope.spawn(lane)).collect();
        running
            .into_iter()
            .map(|lane| lane.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect::<Result<Vec<_>, _>>()
    });
    let mut statuses = outcomes?.concat();
    statuses.sort_unstable();
    std::mem::forget(batch);
    Ok(files.into_iter().zip(statuses).map(|(file, (_, status))| Checked { file, status }).collect())
}
