//! Writes an answer in one of the formats.

mod format;
mod text;
mod tsv;

use std::io::{self, Write};

use abox_kb::Ontology;

pub use self::format::Format;
use crate::answer::Answer;

pub fn write(format: Format, answer: &Answer, ontology: &Ontology, out: &mut (impl Write + Send)) -> io::Result<()> {
    match format {
        Format::Text => text::write(answer, ontology, out),
        Format::Tsv => tsv::write(answer, ontology, out),
        _ => Err(no_such_form(format)),
    }
}

/// For the pairs of answer and format that [`Format::choose`] rules out.
pub fn no_such_form(format: Format) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("this answer cannot be written as {format}"))
}
