//! A cursor over text, shared by the parsers of the functional, Manchester and KRSS syntaxes.

use std::borrow::Cow;

use nom::Parser;
use nom::character::complete::digit1;

use crate::context::MAX_DEPTH;
use crate::fault::{Fault, Stop};

/// Fails if the local part of the name at `offset` has swallowed what was meant to separate it from the next: a space
/// that is not ASCII, or a comma or a semicolon at its end or before a further prefix. Other punctuation is accepted,
/// since tools write it.
pub(crate) fn check_local_name(local: &str, offset: usize) -> Stop<()> {
    if local.bytes().all(|byte| byte.is_ascii() && !matches!(byte, b',' | b';')) {
        return Ok(());
    }
    let last_colon = local.rfind(':');
    let is_stray = |&(at, c): &(usize, char)| match c {
        ',' | ';' => at + 1 == local.len() || Some(at) < last_colon,
        _ => c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}'),
    };
    let Some((_, stray)) = local.char_indices().find(is_stray) else { return Ok(()) };
    let shown = if stray.is_ascii() { format!("`{stray}`") } else { format!("the space U+{:04X}", u32::from(stray)) };
    Err(Fault::syntax(offset, format!("a name holds {shown}; remove it, or write the name as a full <IRI>")))
}

/// The text that a parser has yet to read, and how deep it is in an expression.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    pub rest: &'a str,
    length: usize,
    depth: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, length: text.len(), depth: 0 }
    }

    #[inline]
    pub fn offset(&self) -> usize {
        self.length - self.rest.len()
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.rest.as_bytes().first().copied()
    }

    /// Consumes `length` bytes, which must end at a character's end.
    #[inline]
    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// Consumes what `parser` matches, and nothing if it fails.
    #[inline]
    pub fn attempt<T>(&mut self, mut parser: impl Parser<&'a str, Output = T, Error = ()>) -> Option<T> {
        let (rest, output) = parser.parse(self.rest).ok()?;
        self.rest = rest;
        Some(output)
    }

    /// The fault of not finding `what` here.
    #[cold]
    pub fn expected(&self, what: &str) -> Box<Fault> {
        if self.rest.is_empty() {
            Fault::truncated(self.offset(), format!("expected {what}, but the text ends"))
        } else {
            Fault::syntax(self.offset(), format!("expected {what}"))
        }
    }

    /// Goes one level down, within the nesting limit.
    pub fn descend(&mut self) -> Stop<()> {
        self.depth += 1;
        // The name at the bottom of an expression takes a level too.
        if self.depth > MAX_DEPTH + 1 { Err(Fault::too_deep(self.offset())) } else { Ok(()) }
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// The number of a cardinality restriction.
    pub fn cardinality(&mut self) -> Stop<u32> {
        let start = self.offset();
        let digits = self.attempt(digit1).ok_or_else(|| self.expected("a cardinality"))?;
        digits.parse().map_err(|_| Fault::limit(start, format!("a cardinality is larger than {}", u32::MAX)))
    }

    /// The IRI in the angle brackets that open here.
    #[inline]
    pub fn full_iri(&mut self) -> Stop<&'a str> {
        const UNCLOSED: &str = "an IRI has no closing `>`";
        let inside = &self.rest[1..];
        match memchr::memchr3(b'>', b'<', b'\n', inside.as_bytes()) {
            Some(end) if inside.as_bytes()[end] == b'>' => {
                self.rest = &inside[end + 1..];
                Ok(&inside[..end])
            }
            Some(_) => Err(Fault::syntax(self.offset(), UNCLOSED)),
            None => Err(Fault::truncated(self.offset(), UNCLOSED)),
        }
    }

    /// The text inside the ASCII `quote` that opens here. A backslash escapes the quote and itself, and stands for
    /// itself before anything else.
    #[inline]
    pub fn quoted(&mut self, quote: u8) -> Stop<Cow<'a, str>> {
        let mut inside = &self.rest[1..];
        let mut unescaped = String::new();
        loop {
            let Some(at) = memchr::memchr2(quote, b'\\', inside.as_bytes()) else {
                return Err(Fault::truncated(self.offset(), format!("the closing `{}` is missing", char::from(quote))));
            };
            let (plain, after) = (&inside[..at], &inside[at + 1..]);
            if inside.as_bytes()[at] == quote {
                self.rest = after;
                return Ok(if unescaped.is_empty() { plain.into() } else { (unescaped + plain).into() });
            }
            let escaped = after.bytes().next().filter(|&byte| byte == quote || byte == b'\\');
            unescaped.push_str(plain);
            unescaped.push(char::from(escaped.unwrap_or(b'\\')));
            inside = &after[usize::from(escaped.is_some())..];
        }
    }
}
