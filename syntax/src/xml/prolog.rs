//! What stands before the root element. `quick-xml` finds the end of a DOCTYPE by counting angle brackets, even in
//! comments and values, and does not read its declarations.

use memchr::memmem;

use super::decode;
use super::entities::Entities;
use crate::fault::{Fault, Stop};

/// The length of the prolog that starts `text`, and its entities. The fault is a truncation if `text` is too short.
pub(crate) fn prolog(text: &[u8]) -> Stop<(usize, Entities)> {
    let mut prolog = Prolog { text, rest: text, entities: Entities::default() };
    prolog.eats("\u{feff}");
    loop {
        prolog.skip_remarks()?;
        if prolog.eats("<!DOCTYPE") {
            prolog.doctype()?;
        } else if b"<!DOCTYPE".starts_with(prolog.rest) || prolog.rest == b"<!-" {
            return Err(prolog.truncated());
        } else {
            return Ok((prolog.offset(), prolog.entities));
        }
    }
}

struct Prolog<'a> {
    text: &'a [u8],
    rest: &'a [u8],
    entities: Entities,
}

/// A declaration up to its end, or up to the `[` of a DOCTYPE.
#[derive(Default)]
struct Declaration<'a> {
    /// What stands before the first quote.
    words: Vec<&'a [u8]>,
    /// What stands in the first quotes.
    value: Option<&'a [u8]>,
    has_subset: bool,
}

impl<'a> Prolog<'a> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn truncated(&self) -> Box<Fault> {
        Fault::truncated(self.offset(), "the file ends before its root element")
    }

    fn eats(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start.as_bytes()).map(|rest| self.rest = rest).is_some()
    }

    /// Consumes `end`, and returns what stands before it.
    fn through(&mut self, end: &[u8]) -> Stop<&'a [u8]> {
        let (before, rest) = self.rest.split_at(memmem::find(self.rest, end).ok_or_else(|| self.truncated())?);
        self.rest = &rest[end.len()..];
        Ok(before)
    }

    /// Skips spaces, comments and processing instructions, the XML declaration among them.
    fn skip_remarks(&mut self) -> Stop<()> {
        loop {
            self.rest = self.rest.trim_ascii_start();
            if self.eats("<!--") {
                self.through(b"-->")?;
            } else if self.eats("<?") {
                self.through(b"?>")?;
            } else {
                return Ok(());
            }
        }
    }

    fn declaration(&mut self) -> Stop<Declaration<'a>> {
        let mut declaration = Declaration::default();
        loop {
            let at = self.rest.iter().position(|byte| b"\"'[>".contains(byte)).ok_or_else(|| self.truncated())?;
            let (before, mark) = (&self.rest[..at], self.rest[at]);
            self.rest = &self.rest[at + 1..];
            if declaration.value.is_none() {
                declaration.words.extend(before.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()));
            }
            match mark {
                b'[' | b'>' => return Ok(Declaration { has_subset: mark == b'[', ..declaration }),
                quote => _ = declaration.value.get_or_insert(self.through(&[quote])?),
            }
        }
    }

    fn doctype(&mut self) -> Stop<()> {
        if !self.declaration()?.has_subset {
            return Ok(());
        }
        loop {
            self.skip_remarks()?;
            if self.eats("]") {
                return self.declaration().map(drop);
            }
            let offset = self.offset();
            let Declaration { words, value, .. } = self.declaration()?;
            match (&words[..], value) {
                ([b"<!ENTITY", b"%", ..] | [b"<!ELEMENT" | b"<!NOTATION", ..], _) | ([b"<!ATTLIST", ..], None) => {}
                ([b"<!ENTITY", name], Some(value)) => {
                    self.entities.declare(&decode(name, offset)?, &decode(value, offset)?, offset)?;
                }
                ([b"<!ENTITY", name, b"SYSTEM" | b"PUBLIC"], _) => {
                    self.entities.declare_external(&decode(name, offset)?)
                }
                // A default attribute or a parameter entity could change what the document says.
                _ => return Err(Fault::syntax(offset, "of a DOCTYPE only plain entities are read")),
            }
        }
    }
}
