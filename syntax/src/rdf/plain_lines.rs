//! The fast path for lines of N-Triples without escapes, which mean the same in Turtle.
//!
//! It never reports an error: a line that it does not recognise in full is left to `oxttl`. An IRI may hold a `<`:
//! the caller checks each name once.

use abox_vocabulary::Origin;
use memchr::memchr3;

use super::batch::{Batch, TYPE};
use super::graph::Triple;
use super::vocabulary::{self as v, Node};
use crate::standard::{XSD_STRING, has_scheme};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Name<'a> {
    Iri(&'a str),
    Blank(&'a str),
    Type,
}

enum Object<'a> {
    Name(Name<'a>),
    /// The lexical form, the datatype and the language tag.
    Literal(&'a str, &'a str, &'a str),
}

/// Reads the plain lines at the start of `text`, moving `line` on, and returns what follows them.
pub(super) fn read<'a>(mut text: &'a str, line: &mut Origin, batch: &mut Batch) -> &'a str {
    let mut last: Option<(Name<'_>, Node)> = None;
    while let Some(((subject, predicate, object), rest)) = triple(text) {
        let node = match last {
            Some((name, node)) if name == subject => node,
            _ => intern(subject, batch),
        };
        last = Some((subject, node));
        let predicate = intern(predicate, batch);
        let object = match object {
            Object::Name(name) => intern(name, batch).into(),
            Object::Literal(lexical, datatype, tag) => batch.literal(lexical, datatype, tag),
        };
        batch.triples.push(Triple { subject: node, predicate, object, origin: *line });
        *line = line.plus(1);
        text = rest;
    }
    text
}

fn intern(name: Name<'_>, batch: &mut Batch) -> Node {
    match name {
        Name::Iri(iri) => batch.names.intern(iri),
        Name::Blank(label) => batch.blank(label),
        Name::Type => v::TYPE,
    }
}

fn triple(text: &str) -> Option<((Name<'_>, Name<'_>, Object<'_>), &str)> {
    let (subject, text) = name(text)?;
    let text = skip_blanks(text);
    let (predicate, text) = match text.strip_prefix('<')?.strip_prefix(TYPE).and_then(|rest| rest.strip_prefix('>')) {
        Some(rest) => (Name::Type, rest),
        None => iri(text).map(|(iri, rest)| (Name::Iri(iri), rest))?,
    };
    let text = skip_blanks(text);
    let (object, text) = match text.strip_prefix('"') {
        Some(text) => literal(text)?,
        None => name(text).map(|(name, rest)| (Object::Name(name), rest))?,
    };
    let text = skip_blanks(skip_blanks(text).strip_prefix('.')?);
    let rest = text.strip_prefix('\n').or_else(|| text.strip_prefix("\r\n"))?;
    Some(((subject, predicate, object), rest))
}

pub(super) fn skip_blanks(text: &str) -> &str {
    span(text, |byte| matches!(byte, b' ' | b'\t')).1
}

/// Splits after the leading bytes that pass the test, which must hold of ASCII only.
pub(super) fn span(text: &str, test: impl Fn(u8) -> bool) -> (&str, &str) {
    text.split_at(text.bytes().position(|byte| !test(byte)).unwrap_or(text.len()))
}

/// Splits around the ASCII byte `end`, unless an escape or the end of the line comes first.
pub(super) fn until(text: &str, end: u8) -> Option<(&str, &str)> {
    let at = memchr3(end, b'\\', b'\n', text.as_bytes())?;
    (text.as_bytes()[at] == end).then(|| (&text[..at], &text[at + 1..]))
}

fn name(text: &str) -> Option<(Name<'_>, &str)> {
    let Some(text) = text.strip_prefix("_:") else { return iri(text).map(|(iri, rest)| (Name::Iri(iri), rest)) };
    let (label, rest) = span(text, |byte| byte.is_ascii_alphanumeric() || byte == b'_');
    (!label.is_empty() && rest.starts_with([' ', '\t'])).then_some((Name::Blank(label), rest))
}

pub(super) fn iri(text: &str) -> Option<(&str, &str)> {
    until(text.strip_prefix('<')?, b'>').filter(|(iri, _)| has_scheme(iri))
}

/// A literal, after its opening quote.
fn literal(text: &str) -> Option<(Object<'_>, &str)> {
    let (lexical, rest) = until(text, b'"')?;
    if let Some(rest) = rest.strip_prefix("^^") {
        iri(rest).map(|(datatype, rest)| (Object::Literal(lexical, datatype, ""), rest))
    } else if let Some(rest) = rest.strip_prefix('@') {
        let (tag, rest) = span(rest, |byte| byte.is_ascii_alphabetic());
        (!tag.is_empty()).then_some((Object::Literal(lexical, XSD_STRING, tag), rest))
    } else {
        Some((Object::Literal(lexical, XSD_STRING, ""), rest))
    }
}
