//! The `abox` command. It wires the readers, the reasoner and an engine together, and holds no reasoning.

mod answer;
mod args;
mod bar;
mod commands;
mod destination;
mod each;
mod engines;
mod failure;
mod log;
mod output;
mod properties;
mod query;
mod rows;
mod workers;

use std::process::ExitCode;

use abox_kb::Settings;
use clap::Parser;

use crate::args::{Action, Args};
use crate::destination::Destination;
use crate::failure::{Failure, Status};
use crate::output::Format;
use crate::workers::Workers;

fn main() -> ExitCode {
    // Nothing is freed at the end: the system takes back a large knowledge base faster than its destructors.
    let args: &Args = Box::leak(Box::new(Args::parse()));
    let settings = args.options.settings();
    log::start(args.options.verbose);
    let status = run(args, settings.clone()).unwrap_or_else(|failure| {
        log::line(format_args!("error: {}", failure.message));
        failure.status
    });
    if args.options.stats {
        log::stats(&settings.stats);
    }
    if status == Status::Interrupted {
        // Ending by the signal itself lets a calling script stop too.
        let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    }
    ExitCode::from(status as u8)
}

fn run(args: &'static Args, settings: Settings) -> Result<Status, Failure> {
    let Args { action, options } = args;
    let destination = Destination::new(options.output.as_deref())?;
    let format = Format::choose(action, options, destination.is_terminal())?;
    let colour = destination.is_terminal() && output::is_colour_wanted();
    if let Action::Query(args) = action {
        return query::run(args, options, settings, format, destination);
    }
    let Action::Reason(command) = action else {
        return destination.write(|mut out| Ok(engines::write(format, &mut out))).map(|()| Status::Yes);
    };
    let is_batch = matches!(command, args::Command::Check { each, .. } if !each.is_empty());
    let workers = Workers::start(options.threads, options.timeout.filter(|_| !is_batch), settings.cancel.clone())?;

    let progress = settings.progress.clone();
    let (ontology, answer) = workers.run(Some(&progress), move || commands::answer(command, options, settings))??;
    let answer = &*Box::leak(Box::new(answer));
    progress.begin("writing");
    // Rows that arrive on the terminal, even through a pipe, would run into the bar.
    let shown = options.output.is_some().then_some(&progress);
    destination.write(|mut out| {
        workers.run(shown, move || {
            let _phase = tracing::info_span!("write").entered();
            output::write(format, colour, answer, ontology, &mut out)?;
            out.flush()
        })
    })?;
    Ok(answer.status())
}
