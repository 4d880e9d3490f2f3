//! The list of engines.

use std::io::{self, Write};

use abox_tbox_engine::{Availability, Listing, catalogue};

use crate::output::{self, Format};

/// Writes a row for each engine: its name, its logic, whether it can run here, and what it is or why it cannot.
pub fn write(format: Format, out: &mut impl Write) -> io::Result<()> {
    let mut row = |[name, logic, state, note]: [&str; 4]| match format {
        Format::Text => writeln!(out, "{name:<13}{logic:<10}{state:<14}{note}"),
        Format::Tsv => writeln!(out, "{name}\t{logic}\t{state}\t{note}"),
        _ => Err(output::no_such_form(format)),
    };
    if matches!(format, Format::Text) {
        row(["ENGINE", "LOGIC", "STATE", "NOTE"])?;
    }
    for Listing { name, logic, availability, summary, .. } in catalogue() {
        let (state, note) = match &availability {
            Availability::Ready => ("ready", summary),
            Availability::NeedsServer => ("needs-server", summary),
            Availability::Unavailable(cause) => ("unavailable", cause.as_str()),
            _ => ("unknown", summary),
        };
        row([&name, &logic.to_string(), state, note])?;
    }
    out.flush()
}
