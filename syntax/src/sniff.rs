//! Tells a document's syntax from its first bytes.

use std::io::{self, Read};

/// How much of a document, after its opening comments, is looked at.
const HEAD: usize = 8 << 10;

/// A syntax that [`Loader::syntax`](crate::Loader::syntax) can prescribe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DocumentSyntax {
    /// The OWL 2 functional-style syntax.
    Functional,
    /// The Manchester syntax.
    Manchester,
    /// KRSS.
    Krss,
    /// OWL/XML.
    OwlXml,
    /// RDF/XML.
    RdfXml,
    /// Turtle.
    Turtle,
    /// N-Triples.
    NTriples,
    /// TriG. All graphs are merged.
    TriG,
    /// N-Quads. All graphs are merged.
    NQuads,
    /// JSON-LD. All graphs are merged.
    JsonLd,
}

impl DocumentSyntax {
    /// Every syntax.
    pub const ALL: &[Self] = &[
        Self::Functional,
        Self::Manchester,
        Self::Krss,
        Self::OwlXml,
        Self::RdfXml,
        Self::Turtle,
        Self::NTriples,
        Self::TriG,
        Self::NQuads,
        Self::JsonLd,
    ];

    /// Its name on a command line.
    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub(crate) fn reader(self) -> Syntax {
        self.row().1
    }

    fn row(self) -> (&'static str, Syntax) {
        match self {
            Self::Functional => ("functional", Syntax::Functional),
            Self::Manchester => ("manchester", Syntax::Manchester),
            Self::Krss => ("krss", Syntax::Krss),
            Self::OwlXml => ("owlxml", Syntax::OwlXml),
            Self::RdfXml => ("rdfxml", Syntax::RdfXml),
            Self::Turtle => ("turtle", Syntax::Turtle),
            Self::NTriples => ("ntriples", Syntax::Turtle),
            Self::TriG => ("trig", Syntax::Turtle),
            Self::NQuads => ("nquads", Syntax::NQuads),
            Self::JsonLd => ("jsonld", Syntax::JsonLd),
        }
    }
}

/// The syntax of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Functional,
    Krss,
    Manchester,
    OwlXml,
    RdfXml,
    /// TriG, or its subset Turtle. This is also the guess for text that looks like nothing else.
    Turtle,
    /// N-Quads, or its subset N-Triples.
    NQuads,
    JsonLd,
    /// Something that is recognised but not read, and what it is.
    Other(&'static str),
}

/// Reads the start of `input`. Returns its syntax and the bytes read, without a byte-order mark.
pub(crate) fn sniff(input: &mut dyn Read) -> io::Result<(Syntax, Vec<u8>)> {
    let mut head = Vec::new();
    loop {
        let wanted = head.len().max(2 * HEAD);
        let ended = input.take(wanted as u64).read_to_end(&mut head)? < wanted;
        let text = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&head);
        let start = skip_comments(text);
        if ended || start.len() >= HEAD {
            return Ok((syntax(start), text.to_vec()));
        }
    }
}

fn skip_comments(mut text: &[u8]) -> &[u8] {
    loop {
        text = text.trim_ascii_start();
        // `#|` opens a Lisp comment if it is closed, and is else a comment line of Turtle.
        let block_end = text.strip_prefix(b"#|").and_then(|inside| memchr::memmem::find(inside, b"|#"));
        text = match (block_end, text.first()) {
            (Some(end), _) => &text[end + 4..],
            (None, Some(b'#')) => &text[memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())..],
            _ => return text,
        };
    }
}

fn syntax(text: &[u8]) -> Syntax {
    let (word, after) = text.split_at(text.iter().position(|byte| !byte.is_ascii_alphabetic()).unwrap_or(text.len()));
    match text {
        [0x1F, 0x8B, ..] | [0xFD, b'7', b'z', b'X', b'Z', ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] => {
            Syntax::Other("data that is compressed twice")
        }
        [b'P', b'K', 3, 4, ..] | [b'B', b'Z', b'h', b'1'..=b'9', b'1', ..] => Syntax::Other("a zip or bzip2 archive"),
        _ if text.iter().take(4).any(|&byte| byte == 0) => Syntax::Other("binary data"),
        [b';', ..] => Syntax::Krss,
        [b'(', rest @ ..] if starts_with_symbol(rest) => Syntax::Krss,
        [b'{', rest @ ..] if rest.trim_ascii_start().starts_with(b"\"") => json(text),
        [b'[', rest @ ..] if matches!(rest.trim_ascii(), [b'{', ..] | b"]") => json(text),
        [b'<' | b'_', ..] if is_n_quads(text) => Syntax::NQuads,
        [b'<', rest @ ..] => markup(rest),
        _ if !word.is_empty() && skip_comments(after).starts_with(b"(") => Syntax::Functional,
        _ if matches!(word, b"Prefix" | b"Ontology") && after.starts_with(b":") => Syntax::Manchester,
        _ => Syntax::Turtle,
    }
}

/// JSON with no keyword and no IRI would be read as an empty graph.
fn json(text: &[u8]) -> Syntax {
    let has = |part: &[u8]| memchr::memmem::find(text, part).is_some();
    if has(b"\"@") || has(b"://") || !has(b"\"") { Syntax::JsonLd } else { Syntax::Other("JSON, but not JSON-LD") }
}

/// Whether the first line is a statement of N-Quads.
fn is_n_quads(text: &[u8]) -> bool {
    let line = &text[..memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())];
    // The lenient parser would take the tags of XML on one line for IRIs.
    if matches!(line, [b'<', b'?' | b'!', ..]) || memchr::memmem::find(line, b" xmlns").is_some() {
        return false;
    }
    matches!(oxttl::NQuadsParser::new().lenient().for_slice(line).next(), Some(Ok(_)))
}

/// Tells a KRSS form from a Turtle collection, whose first member has a colon or is no word.
fn starts_with_symbol(text: &[u8]) -> bool {
    let word = text.trim_ascii_start().split(|&byte| byte.is_ascii_whitespace() || b"()".contains(&byte)).next();
    word.is_some_and(|word| word.first().is_some_and(u8::is_ascii_alphabetic) && !word.contains(&b':'))
}

/// Tells XML from an IRI, given what follows the first `<`.
fn markup(text: &[u8]) -> Syntax {
    let tag = text.split(|&byte| byte == b'>').next().unwrap_or(text);
    let is_xml = matches!(tag, [b'?' | b'!', ..] | b"html" | b"HTML") || tag.iter().any(u8::is_ascii_whitespace);
    if !is_xml {
        return Syntax::Turtle;
    }
    let text = String::from_utf8_lossy(text);
    let root = root_element(&text).and_then(|name| name.rsplit(':').next()).unwrap_or_default();
    if root.eq_ignore_ascii_case("html") {
        Syntax::Other("a web page")
    } else if root == "Ontology" && !text.contains("rdf:about") {
        Syntax::OwlXml
    } else {
        Syntax::RdfXml
    }
}

/// The name of the first element, given the text after a `<`.
fn root_element(mut text: &str) -> Option<&str> {
    while text.starts_with(['?', '!']) {
        if text.starts_with("!--") {
            text = text.split_once("-->")?.1;
        }
        text = text.split_once('<')?.1;
    }
    text.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_content_gives_the_syntax() {
        let licence = "# a long licence\n".repeat(5000) + "Ontology()";
        for (text, expected) in [
            ("\u{feff}Prefix (:=<a:>)", Syntax::Functional),
            (&licence, Syntax::Functional),
            ("#| (a\nb |# (implies a b)", Syntax::Krss),
            ("; note", Syntax::Krss),
            ("(ex:a) ex:p ex:b .", Syntax::Turtle),
            ("Prefix : <a:>", Syntax::Turtle),
            ("<a:a> <a:b> <a:c> .", Syntax::NQuads),
            ("{ <a:a> <a:b> <a:c> }", Syntax::Turtle),
            ("[ {\"@id\": \"a:a\"} ]", Syntax::JsonLd),
            ("<?xml version='1.0'?><!-- <html> --><rdf:RDF/>", Syntax::RdfXml),
            ("<?xml version='1.0'?>\n<Ontology xmlns='a:'>", Syntax::OwlXml),
            ("<!DOCTYPE html><html>", Syntax::Other("a web page")),
            ("Prefix: : <a:>", Syntax::Manchester),
        ] {
            assert_eq!(sniff(&mut text.as_bytes()).unwrap().0, expected, "{text}");
        }
    }
}
