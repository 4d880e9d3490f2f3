//! Standard error: warnings, the phases behind `-v`, and the counters behind `--stats`.

use std::fmt;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use abox_vocabulary::{Counter, Stats};
use tracing::level_filters::LevelFilter;
use tracing::{Dispatch, Event, Level, Subscriber};
use tracing_subscriber::fmt::format::{FmtSpan, Writer};
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::registry::LookupSpan;

/// Shows warnings, and more with each step of `verbosity`.
pub fn start(verbosity: u8) {
    let level = match verbosity {
        0 => LevelFilter::WARN,
        1 => LevelFilter::INFO,
        2 => LevelFilter::DEBUG,
        _ => LevelFilter::TRACE,
    };
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_writer(stderr)
        .log_internal_errors(false)
        .with_span_events(FmtSpan::CLOSE)
        .event_format(Lines { started: Instant::now() })
        .init();
}

fn stderr() -> io::Stderr {
    crate::bar::hide();
    io::stderr()
}

/// Writes a line. If standard error is closed, there is nowhere left to say so.
pub fn line(text: fmt::Arguments<'_>) {
    let _ = writeln!(stderr(), "{text}");
}

/// Writes each counter's name and value.
pub fn stats(stats: &Stats) {
    for &counter in Counter::ALL {
        line(format_args!("{:<20} {:>12}", counter.name(), stats.get(counter)));
    }
}

/// Keeps warnings for whoever caused them, instead of showing them.
#[derive(Clone, Default)]
pub struct Warnings(Arc<Mutex<Vec<String>>>);

impl Warnings {
    pub fn dispatch(&self) -> Dispatch {
        let this = self.clone();
        let format = tracing_subscriber::fmt::format().without_time().with_level(false).with_target(false);
        tracing_subscriber::fmt()
            .with_max_level(Level::WARN)
            .with_writer(move || this.clone())
            .event_format(format)
            .into()
    }

    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Each warning comes in one piece.
impl Write for Warnings {
    fn write(&mut self, warning: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(String::from_utf8_lossy(warning).trim().into());
        Ok(warning.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A warning reads like a compiler's. Anything else starts with the time so far and the phase.
struct Lines {
    started: Instant,
}

impl<S: Subscriber + for<'a> LookupSpan<'a>, N: for<'a> FormatFields<'a> + 'static> FormatEvent<S, N> for Lines {
    fn format_event(&self, context: &FmtContext<'_, S, N>, mut out: Writer<'_>, event: &Event<'_>) -> fmt::Result {
        if *event.metadata().level() <= Level::WARN {
            write!(out, "warning: ")?;
        } else {
            write!(out, "[{:8.3} s] ", self.started.elapsed().as_secs_f64())?;
            for phase in context.event_scope().into_iter().flat_map(|scope| scope.from_root()) {
                write!(out, "{}: ", phase.name())?;
            }
        }
        if event.metadata().is_span() {
            write!(out, "done")?;
        } else {
            context.format_fields(out.by_ref(), event)?;
        }
        writeln!(out)
    }
}
