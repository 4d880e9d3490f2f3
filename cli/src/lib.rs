//! The `abox` command. It wires the readers, the reasoner and an engine together, and holds no reasoning.
//!
//! What is public here serves the Python package, and may change in any release.

#![doc(hidden)]

mod answer;
mod args;
mod bar;
mod commands;
mod destination;
mod documents;
mod each;
mod engines;
mod facts;
mod failure;
mod format;
mod idle;
mod input;
mod journal;
mod lanes;
mod log;
mod manual;
mod memory;
mod output;
mod query;
mod question;
mod rows;
mod serve;
mod signals;
mod workers;

use std::ffi::OsString;
use std::io::{self, Write};

use abox_kb::{Cancel, Ontology, Settings};

pub use crate::args::MOST_THREADS;
use crate::args::{Action, Args, Command};
use crate::destination::Destination;
pub use crate::documents::read as read_documents;
pub use crate::engines::rows as engines;
pub use crate::failure::{Failure, Status};
use crate::format::Format;
pub use crate::lanes::{Brake, Lanes};
pub use crate::memory::resident;
pub use crate::output::picture;
pub use crate::rows::write_rows;
use crate::workers::Workers;

/// Runs a command line, and returns the exit status. The process must end then.
pub fn command(arguments: Vec<OsString>) -> u8 {
    let status = match Args::read(arguments) {
        Ok(args) => {
            let mut settings = args.options.settings();
            if let Action::Serve { .. } = args.action {
                settings.cancel = Cancel::following_threads();
            }
            let (args, stats) = (keep(args), settings.stats.clone());
            log::start(args.options.verbose);
            let status = run(args, settings).unwrap_or_else(Failure::report);
            if args.options.stats {
                log::stats(&stats);
            }
            status
        }
        Err(error) => show_usage(&error).unwrap_or_else(Failure::report),
    };
    signals::pass_on(status);
    status as u8
}

/// Keeps a value until the process ends. The system takes back a large knowledge base faster than its destructors.
fn keep<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// Prints the help, the version or a mistake in the command line.
fn show_usage(error: &clap::Error) -> Result<Status, Failure> {
    let printed = error.print().and_then(|()| io::stdout().flush());
    if error.use_stderr() {
        return Ok(Status::BadInput);
    }
    Destination::Stdout.settle(printed).map(|()| Status::Yes)
}

fn run(args: &'static Args, settings: Settings) -> Result<Status, Failure> {
    let (Args { action, options }, inputs) = (args, args.inputs());
    input::require_one_use_of_stdin(&inputs)?;
    let asked_for = Format::asked_for(options.format, options.output.as_deref(), action.formats())?;
    let destination = Destination::new(options.output.as_deref(), &inputs)?;
    let format = asked_for.unwrap_or(Format::usual(destination.is_terminal()));
    let colour = destination.is_terminal() && output::is_colour_wanted();
    let mut workers = Workers::start(options, &settings)?;
    let done = |()| Status::Yes;

    let (ontology, answer) = match action {
        Action::Reason(Command::Check { input, each }) if !each.is_empty() => {
            (keep(Ontology::default()), each::answer(&input.files, each, options, settings, &mut workers)?)
        }
        Action::Reason(command) => workers.run(move || commands::answer(command, options, settings))?,
        Action::Query { input, sparql } => {
            return query::run(&input.files, sparql, options, settings, asked_for, destination, &workers);
        }
        Action::Serve { input, flags } => return serve::run(&input.files, flags, options, settings, workers),
        Action::Engines => return destination.write(&workers, move |out| engines::write(format, out)).map(done),
        Action::Completions { shell } => {
            return destination.write(&workers, |out| out.write_all(&manual::completions(*shell))).map(done);
        }
        Action::Optimisations => {
            return destination.write(&workers, |out| out.write_all(args::optimisations().as_bytes())).map(done);
        }
        Action::Manual => return destination.write(&workers, manual::write).map(done),
    };
    let answer = keep(answer);
    destination.write(&workers, move |out| output::write(format, colour, answer, ontology, out))?;
    Ok(answer.status())
}
