//! Limits how much the entity references of an XML document add to it.

use std::io::{self, Read};

use hashbrown::HashMap;
use memchr::{memchr, memchr2};

use crate::input::check_growth;

/// References may add this many bytes, or [`RATIO`] times the length of the text so far if that is more.
const ALLOWANCE: u64 = 64 << 20;
const RATIO: u64 = 100;

/// Adds up the references that pass, before the parser expands them.
pub(super) struct Metered<R> {
    input: R,
    /// The expanded size of each entity.
    sizes: HashMap<Vec<u8>, usize>,
    /// The start of the name of a reference that is still open.
    open: Option<Vec<u8>>,
    read: u64,
    added: u64,
}

impl<R> Metered<R> {
    pub fn new(input: R, sizes: HashMap<Vec<u8>, usize>) -> Self {
        Self { input, sizes, open: None, read: 0, added: 0 }
    }

    fn count(&mut self, mut text: &[u8]) {
        let mut name = self.open.take();
        loop {
            if name.is_none() {
                let Some(at) = memchr(b'&', text) else { return };
                text = &text[at + 1..];
            }
            let Some(end) = memchr2(b';', b'&', text) else {
                self.open.insert(name.unwrap_or_default()).extend_from_slice(text);
                return;
            };
            let size = match name.take() {
                Some(start) => self.sizes.get(&[&start, &text[..end]].concat()),
                None => self.sizes.get(&text[..end]),
            };
            self.added += size.map_or(0, |&size| size as u64);
            text = &text[end..];
        }
    }
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        if !self.sizes.is_empty() {
            self.read += count as u64;
            self.count(&buffer[..count]);
            check_growth("XML entities expand", self.read, self.added, ALLOWANCE, RATIO)?;
        }
        Ok(count)
    }
}
