//! Reads JSON-LD. The parser is given no means to load a remote context.

mod flatten;
mod prune;
mod scope;
mod terms;
mod tree;

use std::cell::Cell;
use std::io::{self, Read};

use abox_vocabulary::Origin;
use oxjsonld::{JsonLdErrorCode, JsonLdParseError, JsonLdParser, JsonLdProfile};

use super::batch::Batch;
use crate::LoadError;
use crate::context::Source;
use crate::error::{excerpt, printable};
use crate::fault::count_lines;
use flatten::{Flat, flatten};
use prune::Pruned;
use tree::Tree;

/// How deep a document may nest that cannot be flattened. The parser goes over a value again for each object around it.
const MAX_NESTING: usize = 1000;

const REMOTE: &str = "a remote JSON-LD context is never fetched; copy it into `@context`";

/// Hands the triples of all the graphs of a document to `merge`, and returns its last line.
pub(super) fn read(
    Source { input, file, base, first }: Source<'_>,
    mut batch: Batch,
    mut merge: impl FnMut(Batch) -> Result<(), LoadError>,
) -> Result<Origin, LoadError> {
    let mut text = Vec::new();
    input.read_to_end(&mut text).map_err(|error| LoadError::io(file, error))?;
    let last = first.plus(count_lines(&text));
    let (text, lines) = prepared(text, file)?;
    let mut parser = base.and_then(|base| JsonLdParser::new().with_base_iri(base).ok()).unwrap_or_default().lenient();
    let line = Cell::new(0);
    // Unless it streams, the parser tells no triple before the end of the outermost object, so each gets the first line.
    if lines.is_some() {
        parser = parser.with_profile(JsonLdProfile::Streaming);
    }
    let pieces = Pieces { text: &text, lines: lines.as_deref().unwrap_or_default(), position: 0, line: &line };
    let mut parser = parser.for_reader(pieces);
    let mut is_empty = true;
    while let Some(quad) = parser.next() {
        let quad = quad.map_err(|error| fault(file, error, lines.as_ref().map(|_| line.get())))?;
        batch.add(quad.as_ref().into(), first.plus(line.get()));
        if std::mem::take(&mut is_empty) {
            batch.prefixes.extend(parser.prefixes().map(|(name, iri)| (name.into(), iri.into())));
            batch.prefixes.sort_unstable();
        }
        if batch.is_full() {
            merge(batch.take())?;
        }
    }
    if is_empty {
        tracing::warn!("{file} holds no triples; JSON-LD drops the keys that its context does not define");
    }
    merge(batch).map(|()| last)
}

type Lines = Vec<(usize, usize)>;

/// The text and the lines of the [`Flat`] document, or if there is none, the text without its undefined keys.
fn prepared(text: Vec<u8>, file: &str) -> Result<(Vec<u8>, Option<Lines>), LoadError> {
    let tree = Tree::parse(&text).map_err(|error| {
        let place = error.location().start;
        LoadError::syntax(file, printable(error.message())).at(place.line + 1, place.column + 1)
    })?;
    let Some(root) = tree.root() else { return Ok((Vec::new(), None)) };
    if let Some(Flat { text: flat, lines, undefined }) = flatten(root) {
        return report(&undefined, &text, file).map(|()| (flat.into(), Some(lines)));
    }
    if tree.depth > MAX_NESTING {
        let message = format!("the JSON nests more than {MAX_NESTING} deep, and has no single plain context");
        return Err(LoadError::limit(file, message));
    }
    let pruned = Pruned::new(root);
    if pruned.is_remote {
        return Err(LoadError::syntax(file, REMOTE));
    }
    report(&pruned.undefined, &text, file)?;
    let shorter = pruned.text(root).map_err(|error| LoadError::io(file, error))?;
    Ok((shorter.unwrap_or(text), None))
}

/// Warns of the keys that are left out of `text`.
fn report(undefined: &[(&str, usize)], text: &[u8], file: &str) -> Result<(), LoadError> {
    let Some((key, line)) = undefined.iter().min_by_key(|dropped| dropped.1) else { return Ok(()) };
    if memchr::memmem::find(text, b"\"@").is_none() {
        return Err(LoadError::syntax(file, "this is JSON, but not JSON-LD: it has no `@context`"));
    }
    let (line, key, count) = (line + 1, excerpt(key), undefined.len());
    tracing::warn!("{file}:{line}: leaving out the key `{key}`, which the context does not define ({count} in all)");
    Ok(())
}

/// Gives the parser the text of one line at a time. It asks for more only when it has told every triple so far.
struct Pieces<'a> {
    text: &'a [u8],
    /// Those of [`Flat::lines`] that lie ahead.
    lines: &'a [(usize, usize)],
    position: usize,
    line: &'a Cell<usize>,
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let [(start, line), later @ ..] = self.lines
            && *start <= self.position
        {
            self.line.set(*line);
            self.lines = later;
        }
        let end = self.lines.first().map_or(self.text.len(), |next| next.0);
        (&self.text[self.position..end]).read(buffer).inspect(|count| self.position += count)
    }
}

fn fault(file: &str, error: JsonLdParseError, line: Option<usize>) -> LoadError {
    let error = match error {
        // The text is in memory, so only the parser's own buffer can fail.
        JsonLdParseError::Io(_) => return LoadError::limit(file, "a JSON string is longer than 16 MiB"),
        JsonLdParseError::Syntax(error) => error,
    };
    if matches!(error.code(), Some(JsonLdErrorCode::LoadingRemoteContextFailed)) {
        return LoadError::syntax(file, REMOTE);
    }
    line.into_iter()
        .fold(LoadError::syntax(file, printable(&error.to_string())), |error, line| error.at(line as u64 + 1, 1))
}
