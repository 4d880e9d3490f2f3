//! The reader of the OWL 2 functional syntax.

mod assertions;
mod axioms;
mod chunks;
mod expressions;
mod lines;
#[cfg(test)]
pub(crate) mod tests;
mod tokens;

use std::sync::Arc;

use abox_vocabulary::{Ontology, Origin};

use crate::LoadError;
use crate::blocks::{Blocks, Grammar};
use crate::context::{Context, Import, KeepAnnotations};
use crate::fault::{Stop, count_lines};
use crate::prefixes::Prefixes;
use crate::scanner::Scanner;
use lines::Seen;
use tokens::Tokens;

/// Reads one document into `ontology`, and returns its last line.
pub(crate) fn read(
    blocks: Blocks<'_>,
    file: &str,
    ontology: &mut Ontology,
    context: &mut Context,
) -> Result<Origin, LoadError> {
    let grammar = Functional { keep: context.keep_annotations };
    let mut prefixes = Prefixes::standard();
    prefixes.insert("_".into(), context.blank_prefix().into());
    let state = State { stage: Stage::Prefixes, prefixes: Arc::new(prefixes) };
    blocks.parse(&grammar, state, &context.cancel.clone(), |chunk| {
        context.ontology_iris.extend(chunk.ontology_iris);
        context.imports.extend(chunk.imports.into_iter().map(|iri| Import { file: file.into(), iri }));
        context.annotation_properties.extend(chunk.annotation_properties);
        context.datatypes.extend(chunk.datatypes);
        context.inverse_functional.extend(chunk.inverse_functional);
        chunks::merge(ontology, chunk.ontology);
        Ok(())
    })
}

struct Functional {
    keep: KeepAnnotations,
}

/// Where a block starts: before, inside or after `Ontology(...)`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Prefixes,
    Axioms,
    End,
}

#[derive(Clone, PartialEq, Eq)]
struct State {
    stage: Stage,
    prefixes: Arc<Prefixes>,
}

/// What one block says.
#[derive(Default)]
struct Chunk {
    ontology: Ontology,
    ontology_iris: Vec<Box<str>>,
    imports: Vec<Box<str>>,
    annotation_properties: Vec<Box<str>>,
    datatypes: Vec<Box<str>>,
    inverse_functional: Vec<(Box<str>, Origin)>,
}

/// Reads the axioms of one block into its chunk.
struct Parser<'a, 'c> {
    tokens: Tokens<'a>,
    chunk: &'c mut Chunk,
    keep: KeepAnnotations,
    /// Where prefixed names are expanded.
    buffer: String,
    seen: Seen<'a>,
    /// Why the axiom being read is outside OWL 2 DL.
    foreign: Option<&'static str>,
}

/// The start of the first statement of a block that is not yet complete.
struct Progress<'a> {
    text: &'a str,
    last: bool,
    consumed: usize,
    origin: Origin,
}

impl Progress<'_> {
    /// Moves on to the next statement, and tells whether to read one.
    #[inline]
    fn advance(&mut self, tokens: &mut Tokens<'_>) -> bool {
        let end = tokens.scanner.offset();
        let in_comment = tokens.skip();
        // A comment that the block cuts short goes on in the next block.
        let start = if in_comment && !self.last { end } else { tokens.scanner.offset() };
        self.origin = self.origin.plus(count_lines(&self.text.as_bytes()[self.consumed..start]));
        self.consumed = start;
        self.last || !tokens.scanner.rest.is_empty()
    }
}

impl Grammar for Functional {
    type State = State;
    type Output = Chunk;

    fn cut(&self, bytes: &[u8]) -> Option<usize> {
        memchr::memrchr_iter(b'(', bytes).find_map(|open| {
            let before = bytes[..open].trim_ascii_end();
            let start = before.iter().rposition(|byte| !byte.is_ascii_alphabetic())?;
            let apart = before[start].is_ascii_whitespace() || before[start] == b')';
            (apart && axioms::never_nested(&before[start + 1..])).then_some(start + 1)
        })
    }

    fn parse(&self, text: &str, first: Origin, last: bool, state: &mut State) -> Stop<(Chunk, usize)> {
        let mut chunk = Chunk::default();
        let mut progress = Progress { text, last, consumed: 0, origin: first };
        match self.document(&mut progress, state, &mut chunk) {
            Err(fault) if last || !fault.is_truncation => Err(fault),
            _ => Ok((chunk, progress.consumed)),
        }
    }
}

impl Functional {
    fn document(&self, progress: &mut Progress<'_>, state: &mut State, chunk: &mut Chunk) -> Stop<()> {
        let mut scanner = Scanner::new(progress.text);
        while state.stage == Stage::Prefixes {
            let mut tokens = Tokens { scanner, prefixes: &state.prefixes };
            if !progress.advance(&mut tokens) {
                return Ok(());
            }
            let declared = header(&mut tokens, chunk)?;
            scanner.take(tokens.scanner.offset() - scanner.offset());
            match declared {
                Some((prefix, iri)) => {
                    chunk.ontology.prefixes.push((prefix.clone(), iri.clone()));
                    Arc::make_mut(&mut state.prefixes).insert(prefix, iri);
                }
                None => state.stage = Stage::Axioms,
            }
        }
        let tokens = Tokens { scanner, prefixes: &state.prefixes };
        let mut parser =
            Parser { tokens, chunk, keep: self.keep, buffer: String::new(), seen: Seen::default(), foreign: None };
        while progress.advance(&mut parser.tokens) {
            match (state.stage, parser.tokens.scanner.peek()) {
                (Stage::End, None) => break,
                (Stage::End, _) => return Err(parser.tokens.scanner.expected("nothing after the ontology's `)`")),
                (_, Some(b')')) => {
                    parser.tokens.close()?;
                    state.stage = Stage::End;
                }
                _ => match parser.plain_lines(progress.origin) {
                    0 => parser.statement(progress.origin)?,
                    lines => {
                        (progress.origin, progress.consumed) =
                            (progress.origin.plus(lines), parser.tokens.scanner.offset())
                    }
                },
            }
        }
        Ok(())
    }
}

/// Reads a prefix declaration and returns it, or reads `Ontology(` and its IRIs.
fn header(tokens: &mut Tokens<'_>, chunk: &mut Chunk) -> Stop<Option<(Box<str>, Box<str>)>> {
    if tokens.opens("Prefix")? {
        let (prefix, iri) = tokens.prefix_binding()?;
        tokens.close()?;
        return Ok(Some((prefix.into(), iri.into())));
    }
    if !tokens.opens("Ontology")? {
        return Err(tokens.scanner.expected("`Prefix(` or `Ontology(`"));
    }
    for _ in 0..2 {
        if tokens.at_name() {
            chunk.ontology_iris.push(tokens.name("the ontology's IRI")?.boxed());
        }
    }
    tokens.peek().map(|_| None).ok_or_else(|| tokens.scanner.expected("an axiom or `)`"))
}
