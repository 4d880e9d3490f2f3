//! The fast path for statements of Turtle that have no brackets, no escapes and no relative IRIs.
//!
//! It never reports an error: from the first statement that it does not recognise in full, the text is left to `oxttl`.

use abox_vocabulary::Origin;

use super::batch::{Batch, TYPE};
use super::graph::Triple;
use super::plain_lines::{iri, skip_blanks, span, until};
use super::vocabulary::Node;
use crate::standard::XSD_STRING;

const XSD_INTEGER: &str = "http://www.w3.org/2001/XMLSchema#integer";

/// A namespace and a local name.
type Name<'a> = [&'a str; 2];

enum Object<'a> {
    Name(Name<'a>),
    /// The lexical form, the datatype and the language tag.
    Literal(&'a str, Name<'a>, &'a str),
}

/// Reads the plain statements at the start of `text`, moving `line` on, and returns what follows them. `prefixes` is sorted.
pub(super) fn read<'a>(
    mut text: &'a str,
    prefixes: &'a [(Box<str>, Box<str>)],
    line: &mut Origin,
    batch: &mut Batch,
) -> &'a str {
    let (mut cursor, mut pairs, mut buffer) = (Cursor { rest: text, line: *line, prefixes }, Vec::new(), String::new());
    while let Some(subject) = cursor.statement(&mut pairs) {
        let subject = intern(subject, &mut buffer, batch);
        for (predicate, object, origin) in pairs.drain(..) {
            let predicate = intern(predicate, &mut buffer, batch);
            let object = match object {
                Object::Name(name) => intern(name, &mut buffer, batch).into(),
                Object::Literal(lexical, datatype, tag) => batch.literal(lexical, join(datatype, &mut buffer), tag),
            };
            batch.triples.push(Triple { subject, predicate, object, origin });
        }
        (text, *line) = (cursor.rest, cursor.line);
    }
    text
}

fn join<'a>([namespace, local]: Name<'a>, buffer: &'a mut String) -> &'a str {
    if local.is_empty() {
        return namespace;
    }
    buffer.clear();
    buffer.extend([namespace, local]);
    buffer
}

fn intern(name: Name<'_>, buffer: &mut String, batch: &mut Batch) -> Node {
    batch.names.intern(join(name, buffer))
}

struct Cursor<'a> {
    rest: &'a str,
    line: Origin,
    prefixes: &'a [(Box<str>, Box<str>)],
}

impl<'a> Cursor<'a> {
    /// Returns the subject, and adds each predicate and object to `pairs`.
    fn statement(&mut self, pairs: &mut Vec<(Name<'a>, Object<'a>, Origin)>) -> Option<Name<'a>> {
        self.skip()?;
        let subject = self.name()?;
        let mut predicate = self.predicate()?;
        loop {
            self.skip()?;
            pairs.push((predicate, self.object()?, self.line));
            // With the mark on a later line, `oxttl` may place the triple there.
            let (mark, rest) = skip_blanks(self.rest).split_at_checked(1)?;
            self.rest = rest;
            match mark {
                "," => {}
                ";" => predicate = self.predicate()?,
                "." if rest.starts_with([' ', '\r', '\n']) => return Some(subject),
                _ => return None,
            }
        }
    }

    /// Skips spaces and comments.
    fn skip(&mut self) -> Option<()> {
        loop {
            self.rest = skip_blanks(self.rest);
            let length = match self.rest.as_bytes().first()? {
                b'\n' => {
                    self.line = self.line.plus(1);
                    1
                }
                b'\r' => 1,
                b'#' => memchr::memchr2(b'\n', b'\r', self.rest.as_bytes())?,
                _ => return Some(()),
            };
            self.rest = &self.rest[length..];
        }
    }

    fn predicate(&mut self) -> Option<Name<'a>> {
        self.skip()?;
        let Some(rest) = self.rest.strip_prefix("a ") else { return self.name() };
        self.rest = rest;
        Some([TYPE, ""])
    }

    fn name(&mut self) -> Option<Name<'a>> {
        if let Some((iri, rest)) = iri(self.rest) {
            self.rest = rest;
            return Some([iri, ""]);
        }
        let (prefix, rest) = span(self.rest, |byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'));
        // By bytes, since `memcmp` is slow on the empty prefix.
        let at = self.prefixes.binary_search_by(|binding| binding.0.bytes().cmp(prefix.bytes())).ok()?;
        let rest = rest.strip_prefix(':')?;
        let (word, after) = span(rest, |byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.'));
        let local = word.strip_suffix('.').unwrap_or(word);
        self.rest = &rest[local.len()..];
        let is_whole = after.starts_with([' ', '\t', '\r', '\n', ',', ';']);
        (is_whole && !local.starts_with(['-', '.']) && !local.ends_with('.')).then_some([&self.prefixes[at].1, local])
    }

    fn object(&mut self) -> Option<Object<'a>> {
        let Some(inside) = self.rest.strip_prefix('"') else {
            let (digits, rest) = span(self.rest, |byte| byte.is_ascii_digit());
            if digits.is_empty() || !rest.starts_with([' ', ',', ';']) {
                return self.name().map(Object::Name);
            }
            self.rest = rest;
            return Some(Object::Literal(digits, [XSD_INTEGER, ""], ""));
        };
        let (lexical, rest) = until(inside, b'"')?;
        let (tag, rest) = match rest.strip_prefix('@') {
            Some(rest) => Some(span(rest, |byte| byte.is_ascii_alphabetic())).filter(|(tag, _)| !tag.is_empty())?,
            None => ("", rest),
        };
        let typed = rest.strip_prefix("^^").filter(|_| tag.is_empty());
        self.rest = typed.unwrap_or(rest);
        Some(Object::Literal(lexical, if typed.is_some() { self.name()? } else { [XSD_STRING, ""] }, tag))
    }
}
