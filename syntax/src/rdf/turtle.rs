//! TriG with its subsets Turtle and N-Triples, and N-Quads, block by block. The names of graphs are dropped.

use abox_vocabulary::{Cancel, Origin};
use memchr::{memchr, memchr_iter, memchr2, memrchr, memrchr_iter};
use oxrdf::{NamedOrBlankNode, Quad, Term, Triple};
use oxttl::{NQuadsParser, TriGParser};

use super::batch::Batch;
use super::{escapes, plain_lines, plain_statements};
use crate::blocks::Grammar;
use crate::error::printable;
use crate::fault::{Fault, Stop, count_lines};
use crate::standard::has_scheme;

const FOUR_TERMS: &str = "a triple has a fourth term; if this is N-Quads, name the file *.nq or give --syntax nquads";

/// What the directives so far have set.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Directives {
    base: Option<String>,
    /// Sorted.
    prefixes: Vec<(Box<str>, Box<str>)>,
}

impl Directives {
    pub fn new(base: Option<&str>) -> Self {
        Self { base: base.map(Into::into), prefixes: Vec::new() }
    }

    /// Turtle that sets the same. Unlike the parser's builder, it accepts the odd IRIs that a file may declare.
    fn preamble(&self, with_base: bool) -> String {
        let escape = |iri: &str| iri.replace('\\', "\\u005C").replace('>', "\\u003E");
        let prefixes = self.prefixes.iter().map(|(name, iri)| format!("@prefix {name}: <{}> .\n", escape(iri)));
        prefixes
            .chain(self.base.iter().filter(|_| with_base).map(|iri| format!("@base <{}> .\n", escape(iri))))
            .collect()
    }
}

pub(super) struct Turtle<'a> {
    pub blank_prefix: &'a str,
    pub cancel: &'a Cancel,
    /// Whether a line may name a graph after its triple.
    pub quads: bool,
}

impl Grammar for Turtle<'_> {
    type State = Directives;
    type Output = Batch;

    /// Always after a line break, so that no token but a long string is cut, and if possible after a full stop.
    fn cut(&self, bytes: &[u8]) -> Option<usize> {
        let stop = memrchr_iter(b'\n', bytes).find(|&at| bytes[..at].ends_with(b".") || bytes[..at].ends_with(b" .\r"));
        stop.or_else(|| memrchr(b'\n', bytes)).map(|at| at + 1)
    }

    fn parse(&self, text: &str, first: Origin, last: bool, state: &mut Directives) -> Stop<(Batch, usize)> {
        let mut batch = Batch::new(self.blank_prefix);
        let mut line = first;
        let rest = n_triples(text, self.quads, &mut line, &mut batch);
        let start = text.len() - plain_statements::read(rest, &state.prefixes, &mut line, &mut batch).len();
        let names = batch.names.ids().map(|node| batch.names.name(node));
        if let Some(iri) = names.chain(batch.literals.datatypes()).find(|iri| memchr(b'<', iri.as_bytes()).is_some()) {
            return Err(Fault::syntax(text.find(iri).unwrap_or(0).saturating_sub(1), "an IRI has no closing `>`"));
        }
        match self.statements(text, start, line, state, &mut batch) {
            Ok(()) => Ok((batch, text.len())),
            Err(fault) if fault.is_truncation && !last => Ok((Batch::new(self.blank_prefix), 0)),
            Err(fault) => Err(fault),
        }
    }
}

impl Turtle<'_> {
    /// Parses `text` from `start`, which is on `line`. Success shows that it ends between two statements.
    fn statements(
        &self,
        text: &str,
        start: usize,
        mut line: Origin,
        state: &mut Directives,
        batch: &mut Batch,
    ) -> Stop<()> {
        let bytes = text.as_bytes();
        // With a base the parser takes every IRI apart, so it gets one only if some IRI may be relative.
        let may_be_relative = |at| !has_scheme(&text[start + at + 1..]);
        let preamble = state.preamble(memchr_iter(b'<', &bytes[start..]).any(may_be_relative));
        let mut parser = TriGParser::new().lenient().low_level();
        parser.extend_from_slice(preamble.as_bytes());
        // `fed` bytes have gone to the parser, and those after `fruitful` gave no triple.
        let (mut fed, mut fruitful) = (start, start);
        while !parser.is_end() && self.cancel.check().is_ok() {
            // One line at a time tells each triple's line. The parser scans an open token again after each piece, so
            // the pieces grow inside a long string.
            let idle = fed - fruitful;
            let piece = &bytes[fed..through_line(bytes, if idle < 1 << 16 { fed } else { fed + idle / 8 })];
            if piece.is_empty() {
                parser.end();
            }
            parser.extend_from_slice(piece);
            let (here, breaks) = (line, count_lines(piece));
            line = line.plus(breaks);
            let here = here.plus(breaks - usize::from(piece.ends_with(b"\n")));
            while let Some(triple) = parser.parse_next() {
                let triple = triple.map(Triple::from).map_err(|error| {
                    let offset = start + (error.location().start.offset as usize).saturating_sub(preamble.len());
                    if piece.is_empty() {
                        unfinished(text, offset, error.message())
                    } else if !self.quads && has_graph(line_around(bytes, offset)) {
                        Fault::syntax(offset, FOUR_TERMS)
                    } else {
                        Fault::syntax(offset, printable(error.message()))
                    }
                })?;
                // The lenient parser reads an IRI up to the next `>`, and would swallow whole statements on the way.
                if iris(&triple).any(|iri| memchr2(b'\n', b'<', iri.as_bytes()).is_some()) {
                    return Err(Fault::syntax(fruitful, "an IRI that starts in this statement is not closed with `>`"));
                }
                batch.add(triple.as_ref(), here);
                fruitful = fed + piece.len();
            }
            fed += piece.len();
        }
        escapes::check(bytes, start)?;
        let mut prefixes: Vec<_> = parser.prefixes().map(|(name, iri)| (name.into(), iri.into())).collect();
        prefixes.sort_unstable();
        batch.prefixes = prefixes.iter().filter(|new| state.prefixes.binary_search(new).is_err()).cloned().collect();
        *state = Directives { base: parser.base_iri().map(Into::into).or(state.base.take()), prefixes };
        Ok(())
    }
}

/// A fault that the end of the text brought on. If no token is to blame, it points at the last line that has one.
fn unfinished(text: &str, offset: usize, message: &str) -> Box<Fault> {
    let last_line = text.trim_ascii_end().rfind('\n').map_or(0, |at| at + 1);
    Fault::truncated(if offset < text.trim_ascii_end().len() { offset } else { last_line }, printable(message))
}

/// Whether the line is a statement of N-Quads that names a graph.
pub(crate) fn has_graph(line: &[u8]) -> bool {
    matches!(NQuadsParser::new().lenient().for_slice(line).next(), Some(Ok(quad)) if !quad.graph_name.is_default_graph())
}

fn line_around(text: &[u8], offset: usize) -> &[u8] {
    let start = memrchr(b'\n', &text[..offset.min(text.len())]).map_or(0, |at| at + 1);
    &text[start..through_line(text, offset)]
}

/// The length of the lines of `text` up to the one that holds the byte at `from`.
fn through_line(text: &[u8], from: usize) -> usize {
    text.get(from..).and_then(|rest| memchr(b'\n', rest)).map_or(text.len(), |at| from + at + 1)
}

/// Reads the lines at the start of `text` that are N-Triples or allowed N-Quads, moving `line` on, and returns what follows them.
fn n_triples<'a>(mut text: &'a str, quads: bool, line: &mut Origin, batch: &mut Batch) -> &'a str {
    loop {
        text = plain_lines::read(text, line, batch);
        let last = (quads && !text.is_empty()).then_some((text, ""));
        let Some((odd, rest)) = text.split_once('\n').or(last) else { return text };
        let triple = |quad: Quad| (quads || quad.graph_name.is_default_graph()).then(|| Triple::from(quad));
        let parser = NQuadsParser::new().lenient().for_slice(odd);
        match parser.map(|quad| triple(quad.ok()?)).collect::<Option<Vec<_>>>() {
            Some(triples) if triples.iter().flat_map(iris).all(|iri| has_scheme(iri) && !iri.contains('<')) => {
                triples.iter().for_each(|triple| batch.add(triple.as_ref(), *line));
            }
            _ => return text,
        }
        *line = line.plus(1);
        text = rest;
    }
}

fn iris(triple: &Triple) -> impl Iterator<Item = &str> {
    let subject = match &triple.subject {
        NamedOrBlankNode::NamedNode(iri) => Some(iri.as_str()),
        NamedOrBlankNode::BlankNode(_) => None,
    };
    let object = match &triple.object {
        Term::NamedNode(iri) => Some(iri.as_str()),
        Term::Literal(literal) => Some(literal.datatype().as_str()),
        Term::BlankNode(_) => None,
    };
    [subject, Some(triple.predicate.as_str()), object].into_iter().flatten()
}

#[cfg(test)]
mod tests {
    use super::*;

    const STATEMENTS: &str = "# a comment\n:a a e:B , <e:C> ;\r\n\t:d \"x\"@en, 12 ; e-1:p.q e:1.\n\
        <e:b> :d \"\"^^e:T , \"é\" .\n<e:c> <e:p> <e:d> .\ne: :p :c .\n";
    const PIECES: &[&str] = &[
        " ", "\n", "\r", "\t", ".", ",", ";", ":", "a", "e", "-", "_", "1", "\"", "@", "^^", "#", "<", ">", "\\", "%",
        "é", "{", "}", "e:", "_:", "",
    ];

    /// The triples with their names, literals and lines.
    fn summary(batch: &Batch) -> String {
        let names: Vec<_> = batch.names.ids().map(|node| batch.names.name(node)).collect();
        let literals = batch.triples.iter().filter_map(|triple| Some(batch.literals.get(triple.object.literal()?)));
        format!("{names:?} {:?} {:?}", batch.triples, literals.collect::<Vec<_>>())
    }

    #[test]
    fn the_fast_paths_read_what_oxttl_reads() {
        let prefixes =
            [("", "e:/"), ("e", "e:#"), ("e-1", "e:1")].map(|(name, iri)| (name.into(), iri.into())).to_vec();
        let (state, first) = (Directives { base: Some("e:/base".into()), prefixes }, Origin::default());
        let rest = plain_statements::read(STATEMENTS, &state.prefixes, &mut { first }, &mut Batch::new("_:"));
        assert_eq!(rest, "\n");

        let grammar = Turtle { blank_prefix: "_:", cancel: &Cancel::default(), quads: false };
        let (mut random, mut valid) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..30_000 {
            let mut text = String::from(STATEMENTS);
            for _ in 0..random.usize(..4) {
                let at = text.floor_char_boundary(random.usize(..text.len()));
                let end = text.floor_char_boundary(at + random.usize(..2) * random.usize(..40).pow(2) / 40);
                text.replace_range(at..end, PIECES[random.usize(..PIECES.len())]);
            }
            let fast = grammar.parse(&text, first, true, &mut state.clone()).map(|(batch, _)| summary(&batch));
            let mut batch = Batch::new("_:");
            let slow = grammar.statements(&text, 0, first, &mut state.clone(), &mut batch).map(|()| summary(&batch));
            valid += usize::from(slow.is_ok());
            assert_eq!(fast.ok(), slow.ok(), "{text:?}");
        }
        assert!(valid > 10_000, "{valid}");
    }
}
