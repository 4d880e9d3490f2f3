//! Reads RDF/XML, Turtle, N-Triples, TriG, N-Quads and JSON-LD, and maps the triples to axioms.
//!
//! Reading interns every term and sorts the triples into integer columns. What a triple means may depend on a
//! declaration in any file, so the mapping (the W3C's "OWL 2 Mapping to RDF Graphs") runs once, after the last file.

mod assertions;
mod axioms;
mod batch;
mod entities;
mod expansion;
mod expressions;
mod graph;
mod identifiers;
mod json_ld;
mod kinds;
mod mapper;
mod plain_lines;
mod prolog;
mod reification;
mod rules;
mod structure;
#[cfg(test)]
mod tests;
mod turtle;
mod vocabulary;
mod xml;

use std::io::Read;
use std::path::{self, Path};

use abox_kb::{Ontology, Origin};

use self::batch::Batch;
use self::graph::{Graph, Kind, Term};
use self::turtle::{Directives, Turtle};
use self::vocabulary as v;
use crate::LoadError;
use crate::blocks::Blocks;
use crate::context::{Context, Import};

/// The syntaxes of RDF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RdfFormat {
    RdfXml,
    /// TriG, or its subsets Turtle and N-Triples.
    Turtle,
    NQuads,
    JsonLd,
}

/// Collects the triples of all the RDF files of one knowledge base.
#[derive(Default)]
pub(crate) struct RdfReader {
    graph: Graph,
}

impl RdfReader {
    /// Reads a document in UTF-8 whose first line is `first`, and returns its last line. Its prefixes go to the
    /// ontology at once, and its ontology IRIs and imports to the context.
    #[allow(clippy::too_many_arguments)]
    pub fn read(
        &mut self,
        format: RdfFormat,
        input: &mut dyn Read,
        file: &str,
        base_iri: Option<&str>,
        first: Origin,
        ontology: &mut Ontology,
        context: &mut Context,
    ) -> Result<Origin, LoadError> {
        let (blank_prefix, cancel) = (&context.blank_prefix(), &context.cancel);
        let graph = &mut self.graph;
        let old = graph.structure.len();
        let merge = |mut batch: Batch| {
            cancel.check()?;
            ontology.prefixes.append(&mut batch.prefixes);
            let full = || LoadError::limit(file, format!("there are more than {} names or literals", Term::LIMIT));
            graph.merge(&batch, context.keep_annotations).then_some(()).ok_or_else(full)
        };
        let last = match format {
            RdfFormat::RdfXml => xml::read(input, file, base_iri, first, blank_prefix, merge),
            RdfFormat::JsonLd => json_ld::read(input, file, base_iri, first, blank_prefix, merge),
            RdfFormat::Turtle | RdfFormat::NQuads => {
                let grammar = Turtle { blank_prefix, cancel, quads: format == RdfFormat::NQuads };
                Blocks::new(input, file, first).parse(&grammar, Directives::new(base_iri), cancel, merge)
            }
        };
        let iri = |node| (!graph.nodes.is(node, Kind::BLANK)).then(|| Box::from(graph.nodes.name(node)));
        for triple in &graph.structure[old..] {
            match (triple.predicate, triple.object.node()) {
                (v::TYPE, Some(v::ONTOLOGY)) => context.ontology_iris.extend(iri(triple.subject)),
                (v::VERSION_IRI, Some(version)) => context.ontology_iris.extend(iri(version)),
                (v::IMPORTS, Some(other)) => {
                    context.imports.extend(iri(other).map(|iri| Import { file: file.into(), iri }));
                }
                _ => {}
            }
        }
        last
    }

    /// Adds what the triples say to the ontology, with the declarations of every file in view.
    pub fn finish(self, ontology: &mut Ontology, context: &mut Context) -> Result<(), LoadError> {
        if let Some(leftovers) = mapper::map(self.graph, ontology, context)? {
            tracing::warn!("{leftovers}");
        }
        Ok(())
    }
}

/// The `file:` IRI of a path, against which a document without a base resolves its relative IRIs.
pub(crate) fn file_iri(path: &Path) -> Option<String> {
    let path = path::absolute(path).ok()?.to_string_lossy().replace(path::MAIN_SEPARATOR, "/");
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    Some(format!("file:///{}", path.trim_start_matches('/').bytes().map(escape).collect::<String>()))
}

/// A parser's message, which may quote any amount of the input, made short and safe to print on a terminal.
fn printable(message: &str) -> String {
    message.chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect()
}
