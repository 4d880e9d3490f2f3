//! Reads RDF/XML.

use std::cell::RefCell;
use std::io::{self, Read};
use std::mem;

use abox_kb::Origin;
use memchr::memrchr;
use oxrdfxml::{RdfXmlParseError, RdfXmlParser};

use super::batch::Batch;
use super::expansion::Metered;
use super::identifiers::Mended;
use super::{printable, prolog};
use crate::LoadError;
use crate::fault::{Fault, Place, count_lines};

/// How much of the start of a document is searched for its declaration and its entities.
pub(super) const HEAD: u64 = 1 << 20;
/// How many triples are merged at once.
pub(super) const BATCH: usize = 1 << 14;
/// How many bytes before the parser's position are kept for an error message.
const KEPT: usize = 1 << 16;

/// The parser accepts a document that stops with elements open. This end tag, put after the document, makes it say
/// whether any is: it matches no open tag if and only if the document is complete.
const PROBE: &[u8] = b"</end-of-file>";
const NONE_OPEN: &str = "`</end-of-file>` does not match any open tag";

/// The text around the parser's position.
#[derive(Default)]
struct Window {
    text: Vec<u8>,
    /// The position of `text` in the document.
    start: u64,
    place: Place,
    /// The line breaks of the document before `text[cursor]`.
    breaks: usize,
    cursor: usize,
}

impl Window {
    /// Moves the cursor on to a position of the document, and returns its line, counted from 0.
    fn advance(&mut self, position: u64) -> usize {
        let cursor = (position.saturating_sub(self.start) as usize).clamp(self.cursor, self.text.len());
        self.breaks += count_lines(&self.text[self.cursor..cursor]);
        self.cursor = cursor;
        if cursor > 4 * KEPT {
            self.place = self.place.after(&self.text[..cursor - KEPT]);
            self.text.drain(..cursor - KEPT);
            self.start += (cursor - KEPT) as u64;
            self.cursor = KEPT;
        }
        self.breaks
    }

    /// An error at the tag that the parser read last.
    fn error(&self, file: &str, message: &str) -> LoadError {
        let tag = memrchr(b'<', &self.text[..self.cursor]).unwrap_or(0);
        Fault::syntax(tag, printable(message)).locate(file, &self.text, self.place)
    }
}

/// Copies what is read into the window.
struct Watched<'a, R> {
    input: R,
    window: &'a RefCell<Window>,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.window.borrow_mut().text.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}

/// Hands the triples of a document to `merge`, and returns its last line.
pub(super) fn read(
    input: &mut dyn Read,
    file: &str,
    base_iri: Option<&str>,
    first: Origin,
    blank_prefix: &str,
    mut merge: impl FnMut(Batch) -> Result<(), LoadError>,
) -> Result<Origin, LoadError> {
    let mut head = Vec::new();
    input.take(HEAD).read_to_end(&mut head).map_err(|error| LoadError::io(file, error))?;
    let entities = prolog::normalise(&mut head, file)?;
    let input = Metered::new(head.as_slice().chain(input), entities);

    let window = RefCell::new(Window::default());
    let input = Watched { input: Mended::new(input), window: &window }.chain(PROBE);
    let lenient = || RdfXmlParser::new().lenient();
    let based = base_iri.and_then(|base| lenient().with_base_iri(base).ok());
    let mut parser = based.unwrap_or_else(lenient).for_reader(input);
    let mut batch = Batch::new(blank_prefix);
    let mut is_first = true;
    while let Some(result) = parser.next() {
        let mut window = window.borrow_mut();
        let line = first.plus(window.advance(parser.buffer_position()));
        let past_end = parser.buffer_position() > window.start + window.text.len() as u64;
        match result {
            Ok(triple) => batch.add(&triple, line),
            Err(RdfXmlParseError::Io(error)) => return Err(LoadError::io(file, error)),
            Err(error) if !past_end => return merge(batch).and(Err(window.error(file, &error.to_string()))),
            Err(error) if error.to_string().contains(NONE_OPEN) => return merge(batch).map(|()| line),
            Err(_) => break,
        }
        if mem::take(&mut is_first) {
            batch.prefixes.extend(parser.prefixes().map(|(name, iri)| (name.into(), iri.into())));
        }
        if batch.triples.len() == BATCH {
            merge(mem::replace(&mut batch, Batch::new(blank_prefix)))?;
        }
    }
    // The start of a document is enough to tell its ontology IRI.
    merge(batch)?;
    Err(window.borrow().error(file, "the file ends before its XML elements are closed"))
}
