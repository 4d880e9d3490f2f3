//! The input, with the text of the current axiom kept for messages.

use std::io::{self, BufRead, Read};

use crate::LoadError;
use crate::fault::{Fault, Place};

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
}

impl<'a> Window<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        Self { input, text: Vec::new(), start: 0, released: 0, place: Place::default(), consumed: 0 }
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

    pub fn locate(&self, fault: Fault, file: &str) -> LoadError {
        let offset = fault.offset.saturating_sub(self.start + self.released);
        let message = fault.message.replace(char::is_control, " ");
        Fault { offset, message, ..fault }.locate(file, &self.text[self.released..], self.place)
    }
}

impl BufRead for Window<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.text.len() {
            self.input.take(STEP as u64).read_to_end(&mut self.text)?;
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
