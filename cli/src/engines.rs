//! The list of engines.

use std::io::{self, Write};

use abox_tbox_engine::{Availability, Listing, catalogue};

use crate::format::Format;
use crate::output::json::{Document, Value};

/// Writes a row for each engine: its name, its logic, whether it can run here, and what it is or why it cannot.
pub fn write(format: Format, out: &mut (impl Write + Send)) -> io::Result<()> {
    let rows = rows();
    match format {
        Format::Json => {
            let engine = |index: usize| {
                let values = rows[index].iter().map(Value::string);
                Value::Object(["name", "logic", "state", "note"].into_iter().zip(values).collect())
            };
            Document::new(out).array("engines", rows.len(), engine)?.finish()?;
        }
        Format::Text => {
            for [name, logic, state, note] in
                [["ENGINE", "LOGIC", "STATE", "NOTE"].map(String::from)].iter().chain(&rows)
            {
                writeln!(out, "{name:<13}{logic:<10}{state:<14}{note}")?;
            }
        }
        _ => rows.iter().try_for_each(|row| writeln!(out, "{}", row.join("\t")))?,
    }
    Ok(())
}

pub fn rows() -> Vec<[String; 4]> {
    catalogue().into_iter().map(row).collect()
}

fn row(Listing { name, logic, availability, summary, .. }: Listing) -> [String; 4] {
    let (state, note) = match &availability {
        Availability::Ready => ("ready", summary),
        Availability::NeedsServer => ("needs-server", summary),
        Availability::Unavailable(cause) => ("unavailable", cause.as_str()),
        _ => ("unknown", summary),
    };
    [name, logic.to_string(), state.into(), note.into()]
}
