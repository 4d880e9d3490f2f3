//! `check --each`: many ABoxes against one schema.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{OnceLock, mpsc};
use std::thread;
use std::time::Duration;

use abox_api::{Cancel, Schema};
use abox_kb::Settings;
use abox_vocabulary::Progress;
use tracing::warn;

use crate::answer::{Answer, Checked};
use crate::args::Options;
use crate::failure::{Failure, Status};
use crate::workers::{self, Workers};
use crate::{documents, input, keep};

/// The time limit counts for the schema, and then for each file anew. Memory is shared, so its limit ends the whole run.
pub fn answer(
    schema: &'static [PathBuf],
    each: &'static [PathBuf],
    options: &'static Options,
    settings: Settings,
    workers: &mut Workers,
) -> Result<Answer<'static>, Failure> {
    let progress = settings.progress.clone();
    let schema = workers.run(move || {
        Ok(keep(documents::read::<Failure>(options.builder(schema, settings), options.journal.as_deref())?.compile()?))
    })?;
    workers.lift_time_limit();
    let files = workers.run_quietly(|| list(each))?;
    let statuses = files.iter().map(|_| OnceLock::new()).collect();
    let checks = keep(Checks { schema, options, progress, files, statuses, next: AtomicUsize::new(0) });
    workers.run(|| checks.run()).map_err(|failure| checks.naming_open_files(failure))?;
    let checked =
        |(file, status): (&PathBuf, &OnceLock<_>)| Some(Checked { file: file.clone(), status: *status.get()? });
    Ok(Answer::Each(checks.files.iter().zip(&checks.statuses).filter_map(checked).collect()))
}

/// The files that the arguments name. A folder stands for the files below it, and `-` for the list on standard input.
fn list(arguments: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut named = Vec::new();
    for argument in arguments {
        if input::is_dash(argument) {
            named.extend(input::text(argument)?.lines().filter(|line| !line.trim().is_empty()).map(PathBuf::from));
        } else {
            named.push(argument.clone());
        }
    }
    let mut files = Vec::new();
    for path in named {
        // Within the list, a dash is the name of a file.
        let path = if input::is_dash(&path) { Path::new(".").join(path) } else { path };
        files.extend(abox_syntax::files_below(&path).map_err(|error| abox_api::Error::reading(&error))?);
    }
    if files.is_empty() {
        warn!("--each names no file");
    }
    Ok(files)
}

struct Checks {
    schema: &'static Schema,
    options: &'static Options,
    progress: Progress,
    files: Vec<PathBuf>,
    /// By file, set when its check ends.
    statuses: Vec<OnceLock<Status>>,
    /// The first file that no lane has taken.
    next: AtomicUsize,
}

impl Checks {
    /// Checks the files in parallel.
    fn run(&'static self) -> Result<(), Failure> {
        self.progress.begin("checking");
        self.progress.expect(self.files.len());
        let threads = rayon::current_num_threads();
        let lanes = threads.min(self.files.len());
        thread::scope(|scope| {
            let running: Vec<_> = (0..lanes).map(|_| scope.spawn(|| self.lane(threads / lanes))).collect();
            running
                .into_iter()
                .try_for_each(|lane| lane.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }

    /// Checks one file after another. One that fails is reported at once, and does not stop the others.
    fn lane(&'static self, threads: usize) -> Result<(), Failure> {
        let mut pool = workers::pool(threads)?;
        loop {
            let place = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(file) = self.files.get(place) else { return Ok(()) };
            let status = match self.check_in_time(&pool, file) {
                Ok(consistent) => Status::of_answer(consistent),
                Err(mut failure) => {
                    if !failure.message.starts_with(&*file.to_string_lossy()) {
                        failure.message = format!("{}: {}", file.display(), failure.message);
                    }
                    // The pool may still be busy, even in a read that never ends.
                    pool = workers::pool(threads)?;
                    failure.report()
                }
            };
            _ = self.statuses[place].set(status);
            self.progress.advance(1);
        }
    }

    /// The pool does nothing else, so the file's time limit counts its own work alone.
    fn check_in_time(&'static self, pool: &rayon::ThreadPool, file: &'static Path) -> Result<bool, Failure> {
        let (cancel, (sender, receiver)) = (Cancel::default(), mpsc::sync_channel(1));
        let token = cancel.clone();
        pool.spawn(move || drop(sender.send(self.schema.check_file(file, &token).map_err(Failure::from))));
        let limit = self.options.timeout.unwrap_or(Duration::MAX);
        receiver.recv_timeout(limit).unwrap_or_else(|error| {
            cancel.cancel();
            Err(workers::stopped(error, limit))
        })
    }

    /// Adds the files that were being checked when the run failed.
    fn naming_open_files(&self, failure: Failure) -> Failure {
        let taken = self.files.iter().zip(&self.statuses).take(self.next.load(Ordering::Relaxed));
        let open: Vec<_> =
            taken.filter(|(_, status)| status.get().is_none()).map(|(file, _)| input::name(file)).collect();
        match open[..] {
            [] => failure,
            _ => Failure::new(failure.status, format_args!("{} while checking {}", failure.message, open.join(", "))),
        }
    }
}
