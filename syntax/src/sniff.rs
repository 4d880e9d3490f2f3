//! Tells a document's syntax from its first bytes.

use std::io::{self, Read};

use memchr::memmem;
use quick_xml::events::Event;

use crate::folder::extension;
use crate::rdf::RdfFormat::{JsonLd, NQuads, RdfXml, Turtle};
use crate::rdf::{RdfFormat, has_graph};
use crate::xml::prolog;

/// How much of a document, after its opening comments, is looked at.
const HEAD: usize = 8 << 10;

/// What a Manchester document can start with. Turtle cannot start with a prefixed name.
const HEADINGS: &[&[u8]] = &[
    b"Prefix",
    b"Ontology",
    b"Class",
    b"ObjectProperty",
    b"DataProperty",
    b"AnnotationProperty",
    b"Datatype",
    b"Individual",
];

/// The syntax of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Functional,
    Krss,
    Manchester,
    OwlXml,
    /// Turtle is also the guess for text that looks like nothing else.
    Rdf(RdfFormat),
    /// Something that is recognised but not read, and what it is.
    Other(&'static str),
}

/// Reads the start of `input`. Returns its syntax and the bytes read, without a byte-order mark.
pub(crate) fn sniff(input: &mut dyn Read, file: &str) -> io::Result<(Syntax, Vec<u8>)> {
    let mut head = Vec::new();
    loop {
        let wanted = head.len().max(2 * HEAD);
        let ended = input.take(wanted as u64).read_to_end(&mut head)? < wanted;
        let mut text = &head[..];
        while let Some(rest) = text.strip_prefix(b"\xEF\xBB\xBF") {
            text = rest;
        }
        let start = skip_comments(text);
        match syntax(start, file) {
            Some(syntax) if ended || start.len() >= HEAD => return Ok((syntax, text.to_vec())),
            None if ended => return Ok((Syntax::Rdf(RdfXml), text.to_vec())),
            _ => {}
        }
    }
}

fn skip_comments(mut text: &[u8]) -> &[u8] {
    loop {
        text = text.trim_ascii_start();
        // `#|` opens a Lisp comment if it is closed, and is else a comment line of Turtle.
        let block_end = text.strip_prefix(b"#|").and_then(|inside| memmem::find(inside, b"|#"));
        text = match (block_end, text.first()) {
            (Some(end), _) => &text[end + 4..],
            (None, Some(b'#')) => &text[memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())..],
            _ => return text,
        };
    }
}

/// Nothing, if the text is XML and ends before the tag of its root does.
fn syntax(text: &[u8], file: &str) -> Option<Syntax> {
    let (word, after) = text.split_at(text.iter().position(|byte| !byte.is_ascii_alphabetic()).unwrap_or(text.len()));
    Some(match text {
        [0x1F, 0x8B, ..] | [0xFD, b'7', b'z', b'X', b'Z', ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] => {
            Syntax::Other("data that is compressed twice")
        }
        [b'P', b'K', 3, 4, ..] | [b'B', b'Z', b'h', b'1'..=b'9', b'1', ..] => Syntax::Other("a zip or bzip2 archive"),
        _ if text.get(257..263) == Some(b"ustar\0") || text.get(257..265) == Some(b"ustar  \0") => {
            Syntax::Other("a tar archive")
        }
        _ if text.iter().take(4).any(|&byte| byte == 0) => Syntax::Other("binary data"),
        _ if text.starts_with(b"format-version:") => Syntax::Other("the OBO format"),
        _ if text.starts_with(b"version https://git-lfs") => Syntax::Other("a pointer of Git LFS, not the file itself"),
        [b';', ..] => Syntax::Krss,
        [b'(', rest @ ..] if starts_with_symbol(rest) => Syntax::Krss,
        [b'{', rest @ ..] if rest.trim_ascii_start().starts_with(b"\"") => json(text),
        [b'[', rest @ ..] if matches!(rest.trim_ascii(), [b'{', ..] | b"]") => json(text),
        [b'<', rest @ ..] if is_tag(rest) => markup(text)?,
        [b'<' | b'_', ..] if is_n_quads(text, file) => Syntax::Rdf(NQuads),
        _ if !word.is_empty() && skip_comments(after).starts_with(b"(") => Syntax::Functional,
        _ if HEADINGS.contains(&word) && after.starts_with(b":") => Syntax::Manchester,
        _ => Syntax::Rdf(Turtle),
    })
}

/// JSON with no keyword and no IRI would be read as an empty graph.
fn json(text: &[u8]) -> Syntax {
    let has = |part: &[u8]| memmem::find(text, part).is_some();
    if has(b"\"@") || has(b"://") || !has(b"\"") { Syntax::Rdf(JsonLd) } else { Syntax::Other("JSON, but not JSON-LD") }
}

/// A later line with four terms may as well be a broken triple, so only the first counts, and the file's name.
fn is_n_quads(text: &[u8], file: &str) -> bool {
    match extension(file).as_deref() {
        Some("nq" | "nquads") => true,
        Some("nt" | "ttl") => false,
        _ => has_graph(&text[..memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())]),
    }
}

/// Tells a KRSS form from a Turtle collection, whose first member has a colon or is no word.
fn starts_with_symbol(text: &[u8]) -> bool {
    let word = text.trim_ascii_start().split(|&byte| byte.is_ascii_whitespace() || b"()".contains(&byte)).next();
    word.is_some_and(|word| word.first().is_some_and(u8::is_ascii_alphabetic) && !word.contains(&b':'))
}

/// Tells XML from an IRI, given what follows the first `<`.
fn is_tag(text: &[u8]) -> bool {
    let tag = text.split(|&byte| byte == b'>').next().unwrap_or(text);
    let has_attribute = tag.iter().any(u8::is_ascii_whitespace) && tag.iter().any(|byte| b"\"'".contains(byte));
    matches!(tag, [b'?' | b'!', ..] | b"html" | b"HTML" | b"Ontology") || has_attribute
}

/// The syntax that the root element shows. The reader of RDF/XML is left to say what is wrong with bad XML.
fn markup(text: &[u8]) -> Option<Syntax> {
    if text.get(..14).is_some_and(|start| start.eq_ignore_ascii_case(b"<!DOCTYPE html")) {
        return Some(Syntax::Other("a web page"));
    }
    let start = match prolog(text) {
        Ok((length, _)) => length,
        Err(fault) => return (!fault.is_truncation).then_some(Syntax::Rdf(RdfXml)),
    };
    let root = match quick_xml::Reader::from_reader(&text[start..]).read_event() {
        Ok(Event::Start(root) | Event::Empty(root)) => root,
        Err(quick_xml::Error::Syntax(quick_xml::errors::SyntaxError::UnclosedTag)) => return None,
        _ => return Some(Syntax::Rdf(RdfXml)),
    };
    let mut attributes = root.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let is_node =
        attributes.any(|attribute| matches!(attribute.key.local_name().as_ref(), b"about" | b"ID" | b"nodeID"));
    Some(match root.local_name().as_ref() {
        b"html" | b"HTML" => Syntax::Other("a web page"),
        b"Ontology" if !is_node => Syntax::OwlXml,
        b"RDF" => Syntax::Rdf(RdfXml),
        // A single node can be the root of RDF/XML, and so any XML with namespaces would give some triples.
        _ if memmem::find(&text[..start + root.len() + 1], b"22-rdf-syntax-ns#").is_some() => Syntax::Rdf(RdfXml),
        _ => Syntax::Other("XML, but neither RDF/XML nor OWL/XML"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_content_gives_the_syntax() {
        let licence = "# a long licence\n".repeat(5000) + "Ontology()";
        let tar = format!("{:\0<257}ustar\0", "a.ttl");
        let commented = format!("<!DOCTYPE o [<!-- {} -->]><Ontology>", "a > b ".repeat(9000));
        for (text, expected) in [
            ("\u{feff}Prefix (:=<a:>)", Syntax::Functional),
            (&licence, Syntax::Functional),
            ("#| (a\nb |# (implies a b)", Syntax::Krss),
            ("; note", Syntax::Krss),
            ("(ex:a) ex:p ex:b .", Syntax::Rdf(Turtle)),
            ("Prefix : <a:>", Syntax::Rdf(Turtle)),
            ("<a:a> <a:b> <a:c> .", Syntax::Rdf(Turtle)),
            ("<a:a b> <a:b> <a:c> .", Syntax::Rdf(Turtle)),
            ("<a:a> <a:b> <a:c> <a:g> .", Syntax::Rdf(NQuads)),
            ("<Ontology xmlns='a:'><Literal>rdf:about</Literal>", Syntax::OwlXml),
            (&commented, Syntax::OwlXml),
            ("<o:Ontology xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' r:about=''/>", Syntax::Rdf(RdfXml)),
            ("<project xmlns='a:'><name/></project>", Syntax::Other("XML, but neither RDF/XML nor OWL/XML")),
            (&tar, Syntax::Other("a tar archive")),
            ("format-version: 1.2", Syntax::Other("the OBO format")),
            ("Class: <a:A>", Syntax::Manchester),
            ("{ <a:a> <a:b> <a:c> }", Syntax::Rdf(Turtle)),
            ("[ {\"@id\": \"a:a\"} ]", Syntax::Rdf(JsonLd)),
            ("<?xml version='1.0'?><!-- <html> --><rdf:RDF/>", Syntax::Rdf(RdfXml)),
            ("<?xml version='1.0'?>\n<Ontology xmlns='a:'>", Syntax::OwlXml),
            ("<!DOCTYPE html><html>", Syntax::Other("a web page")),
            ("Prefix: : <a:>", Syntax::Manchester),
        ] {
            assert_eq!(sniff(&mut text.as_bytes(), "test").unwrap().0, expected, "{text}");
        }
    }
}
