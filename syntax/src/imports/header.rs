//! Tells which ontology a file holds, without reading all of it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use abox_vocabulary::{Cancel, Ontology};
use hashbrown::HashSet;

use crate::LoadError;
use crate::compression::decompressed;
use crate::context::Context;
use crate::encoding::decoded;
use crate::rdf::RdfFormat::{JsonLd, NQuads, Turtle};
use crate::readers::Readers;
use crate::sniff::{Syntax, sniff};

/// How much of a file is searched for its ontology IRI, and then how much if that ends in an awkward place.
const HEADER_BYTES: [usize; 3] = [256 << 10, 32 << 10, 4 << 10];

/// The ontology and version IRIs at the start of a file. One that cannot be read has none.
pub(super) fn header(path: &Path, cancel: &Cancel) -> Result<HashSet<Box<str>>, LoadError> {
    let start = || -> io::Result<_> {
        let mut input = File::open(path).and_then(decompressed).and_then(decoded)?;
        let (syntax, mut text) = sniff(&mut input, &path.to_string_lossy())?;
        // JSON-LD has no start that stands on its own.
        let wanted = if syntax == Syntax::Rdf(JsonLd) { u64::MAX } else { HEADER_BYTES[0] as u64 };
        input.take(wanted).read_to_end(&mut text).map(|_| (syntax, text))
    };
    cancel.check()?;
    let Ok((syntax, text)) = start() else { return Ok(HashSet::new()) };
    // How a line ends after a statement, and what may close the document there.
    let (end, closers): (&[u8], &[&str]) = match syntax {
        Syntax::Functional => (b")", &[")"]),
        Syntax::Rdf(Turtle | NQuads) => (b".", &["", "}"]),
        _ => (b"", &[""]),
    };
    let cut = |length: usize| {
        let mut breaks = memchr::memrchr2_iter(b'\n', b'\r', text.get(..length)?);
        breaks.find(|&at| text[..at].trim_ascii_end().ends_with(end)).map(|at| &text[..=at])
    };
    let starts = HEADER_BYTES.into_iter().filter_map(cut);
    let closed = starts.flat_map(|start| closers.iter().map(move |closer| (start, *closer)));
    for (start, closer) in [(&text[..], "")].into_iter().chain(closed) {
        let mut scratch = Ontology::default();
        let mut readers =
            Readers::new(&mut scratch, Context { cancel: cancel.clone(), is_partial: true, ..Context::default() });
        let read = || readers.read_text(&mut start.chain(closer.as_bytes()), "", Some(path), Some(syntax));
        let result = tracing::subscriber::with_default(tracing::subscriber::NoSubscriber::new(), read);
        if result.is_ok() || !readers.context.ontology_iris.is_empty() {
            return Ok(readers.context.ontology_iris);
        }
    }
    cancel.check()?;
    Ok(HashSet::new())
}
