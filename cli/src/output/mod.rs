//! Writes an answer in one of the formats.

mod explanation;
mod facts;
pub mod json;
mod order;
mod owl;
pub mod results;
mod rows;
mod terms;
mod text;
mod tree;
mod tsv;
mod xml;

use std::io::{self, Write};

use abox_kb::Ontology;

pub use self::explanation::html::picture;
use self::explanation::{COHERENT, Report, Story, html};
pub use self::xml::WellFormed;
use crate::answer::Answer;
use crate::format::Format;

/// Only text has `colour`.
pub fn write(
    format: Format,
    colour: bool,
    answer: &Answer,
    ontology: &Ontology,
    out: &mut (impl Write + Send),
) -> io::Result<()> {
    match (format, answer) {
        (Format::Text, _) => text::write(answer, ontology, colour, out),
        (Format::Tsv, _) => tsv::write(answer, ontology, out),
        (Format::Json, _) => json::write(answer, ontology, out),
        (Format::Turtle | Format::NTriples | Format::Functional, _) => owl::write(format, answer, ontology, out),
        (Format::Html, Answer::Explanations(conclusion, all)) => {
            html::write(&Report::new(conclusion, all, ontology), out)
        }
        (Format::Html, Answer::Roots(none)) if none.is_empty() => html::write_all(COHERENT, &[], out),
        (Format::Html, Answer::Roots(all)) => {
            html::write_all("The roots of the unsatisfiable classes", &Report::of_each(all, ontology), out)
        }
        (Format::Html, Answer::Axioms(all)) => {
            html::write_all("Whether the axioms follow, and why", &Report::of_each(all, ontology), out)
        }
        (Format::Html, Answer::WhyNot(why_not)) => html::write_story(&Story::new(why_not, ontology), out),
        _ => Err(no_such_form(format)),
    }
}

/// For the pairs of answer and format that [`Format::asked_for`] rules out.
pub fn no_such_form(format: Format) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("this answer cannot be written as {format}"))
}

/// Whether a terminal takes colours, by the conventions of `NO_COLOR` and `TERM`.
pub fn is_colour_wanted() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// Escapes control characters and overrides of the writing direction, so that a name in a file can neither command the
/// terminal nor reorder the text around it.
pub fn printable(name: &str) -> String {
    let mut text = String::with_capacity(name.len());
    for character in name.chars() {
        if character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            text.extend(character.escape_unicode());
        } else {
            text.push(character);
        }
    }
    text
}
