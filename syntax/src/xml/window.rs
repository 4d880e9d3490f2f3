//! The input, with the text of the current axiom or tag kept for messages.

use std::io::{self, BufRead, Read};

use super::entities::Entities;
use super::prolog;
use crate::LoadError;
use crate::error::printable;
use crate::fault::{Fault, Place, Stop};

/// How many bytes are read at once.
const STEP: usize = 1 << 16;

/// Offsets count from the start of the document.
pub(super) struct Window<'a> {
    input: &'a mut dyn Read,
    text: Vec<u8>,
    /// The offset of `text`.
    start: usize,
    /// How much of `text` is no longer needed, and the place after that part.
    released: usize,
    place: Place,
    consumed: usize,
    /// Why the input has failed.
    failure: Option<io::Error>,
    /// More was wanted than the input has.
    pub is_exhausted: bool,
}

impl<'a> Window<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        let (text, start, released, place, consumed, failure, is_exhausted) = Default::default();
        Self { input, text, start, released, place, consumed, failure, is_exhausted }
    }

    /// Consumes the prolog, and returns its length and its entities.
    pub fn skip_prolog(&mut self) -> Stop<(usize, Entities)> {
        loop {
            let count = self.extend(STEP.max(self.text.len())).map_err(|error| Fault::syntax(0, error.to_string()))?;
            match prolog(&self.text) {
                Err(fault) if fault.is_truncation && count > 0 => {}
                result => return result.inspect(|&(length, _)| self.consumed = length),
            }
        }
    }

    fn extend(&mut self, wanted: usize) -> io::Result<usize> {
        let result = self.input.take(wanted as u64).read_to_end(&mut self.text);
        result.map_err(|error| self.failure.insert(error).kind().into())
    }

    /// Gives up the text before `offset`, and returns the line there, counted from 0.
    pub fn release(&mut self, offset: usize) -> usize {
        let end = offset.saturating_sub(self.start).clamp(self.released, self.consumed);
        self.place = self.place.after(&self.text[self.released..end]);
        self.released = end;
        if end > STEP {
            self.text.drain(..end);
            (self.start, self.consumed, self.released) = (self.start + end, self.consumed - end, 0);
        }
        self.place.line
    }

    /// The input that has not been consumed, and where it starts.
    pub fn into_rest(mut self) -> (impl Read + use<'a>, Place) {
        self.release(usize::MAX);
        (io::Cursor::new(self.text.split_off(self.consumed)).chain(self.input), self.place)
    }

    pub fn error(&mut self, fault: Fault, file: &str) -> LoadError {
        if let Some(failure) = self.failure.take() {
            return LoadError::io(file, failure);
        }
        let offset = fault.offset.saturating_sub(self.start + self.released);
        let message = printable(&fault.message);
        Fault { offset, message, ..fault }.locate(file, &self.text[self.released..], self.place)
    }
}

impl BufRead for Window<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.text.len() {
            // A reader that is resumed for one element needs little.
            self.is_exhausted = self.extend((self.start + self.text.len()).clamp(1 << 10, STEP))? == 0;
        }
        Ok(&self.text[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

impl Read for Window<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&count| self.consume(count))
    }
}
