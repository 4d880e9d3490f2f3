//! Reads JSON-LD. The parser is given no means to load a remote context.

use std::io::Read;

use abox_kb::Origin;
use oxjsonld::{JsonLdErrorCode, JsonLdParseError, JsonLdParser};

use super::batch::Batch;
use super::printable;
use crate::LoadError;
use crate::fault::count_lines;

/// How deep objects and arrays may nest. The parser goes over a value again for each object around it.
const MAX_NESTING: usize = 1000;

/// The triples of all the graphs of a document, and its last line. The parser reports a triple long after it has
/// passed its text, so each one gets the first line.
pub(super) fn read(
    input: &mut dyn Read,
    file: &str,
    base_iri: Option<&str>,
    first: Origin,
    blank_prefix: &str,
    mut merge: impl FnMut(Batch) -> Result<(), LoadError>,
) -> Result<Origin, LoadError> {
    let mut text = Vec::new();
    input.read_to_end(&mut text).map_err(|error| LoadError::io(file, error))?;
    if nesting(&text) > MAX_NESTING {
        return Err(LoadError::limit(file, format!("the JSON nests more than {MAX_NESTING} deep")));
    }
    let based = base_iri.and_then(|base| JsonLdParser::new().with_base_iri(base).ok());
    let mut parser = based.unwrap_or_default().lenient().for_reader(text.as_slice());
    let mut batch = Batch::new(blank_prefix);
    let mut count = 0_usize;
    while let Some(quad) = parser.next() {
        batch.add(&quad.map_err(|error| fault(file, error))?.into(), first);
        if count == 0 {
            batch.prefixes.extend(parser.prefixes().map(|(name, iri)| (name.into(), iri.into())));
            batch.prefixes.sort_unstable();
        }
        count += 1;
        if batch.triples.len() == super::xml::BATCH {
            merge(std::mem::replace(&mut batch, Batch::new(blank_prefix)))?;
        }
    }
    if count == 0 {
        tracing::warn!("{file} holds no triples; JSON-LD drops the keys that its context does not define");
    }
    merge(batch).map(|()| first.plus(count_lines(&text)))
}

fn fault(file: &str, error: JsonLdParseError) -> LoadError {
    let error = match error {
        JsonLdParseError::Io(error) => return LoadError::io(file, error),
        JsonLdParseError::Syntax(error) => error,
    };
    if matches!(error.code(), Some(JsonLdErrorCode::LoadingRemoteContextFailed)) {
        return LoadError::syntax(file, "a remote JSON-LD context is never fetched; copy it into `@context`");
    }
    let fault = LoadError::syntax(file, printable(&error.to_string()));
    match error.location() {
        Some(place) => fault.at(place.start.line + 1, place.start.column + 1),
        None => fault,
    }
}

fn nesting(text: &[u8]) -> usize {
    let (mut depth, mut deepest, mut in_string) = (0_usize, 0, false);
    let mut bytes = text.iter();
    while let Some(byte) = bytes.next() {
        match (byte, in_string) {
            (b'"', _) => in_string = !in_string,
            (b'\\', true) => _ = bytes.next(),
            (b'{' | b'[', false) => depth += 1,
            (b'}' | b']', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}
