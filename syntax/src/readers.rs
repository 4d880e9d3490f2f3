//! Hands each document to the reader of its syntax.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use abox_vocabulary::{Ontology, Progress};

use crate::blocks::Blocks;
use crate::compression::{Counted, decompressed};
use crate::context::{Context, Source};
use crate::encoding::{decoded, with_line_feeds};
use crate::krss::KrssReader;
use crate::manchester::ManchesterReader;
use crate::paths::file_iri;
use crate::rdf::RdfReader;
use crate::sniff::{Syntax, sniff};
use crate::{LoadError, functional, owl_xml};

/// The readers of all syntaxes, at work on one knowledge base.
pub(crate) struct Readers<'a> {
    pub context: Context,
    ontology: &'a mut Ontology,
    krss: Option<KrssReader>,
    manchester: ManchesterReader,
    rdf: RdfReader,
}

impl<'a> Readers<'a> {
    pub fn new(ontology: &'a mut Ontology, mut context: Context) -> Self {
        context.recall(&ontology.declared);
        Self { context, ontology, krss: None, manchester: ManchesterReader::default(), rdf: RdfReader::default() }
    }

    pub fn read_file(&mut self, path: &Path, syntax: Option<Syntax>, progress: &Progress) -> Result<(), LoadError> {
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| LoadError::io(&name, error))?;
        self.read_bytes(Counted(file, |bytes| progress.advance(bytes)), &name, Some(path), syntax)
    }

    /// Reads a document that may be compressed, in any encoding.
    pub fn read_bytes(
        &mut self,
        input: impl Read,
        file: &str,
        path: Option<&Path>,
        syntax: Option<Syntax>,
    ) -> Result<(), LoadError> {
        let mut input = decompressed(input).and_then(decoded).map_err(|error| LoadError::io(file, error))?;
        self.read_text(&mut input, file, path, syntax)
    }

    /// Reads a document in UTF-8.
    pub fn read_text(
        &mut self,
        input: &mut dyn Read,
        file: &str,
        path: Option<&Path>,
        syntax: Option<Syntax>,
    ) -> Result<(), LoadError> {
        let Self { context, ontology, krss, manchester, rdf } = self;
        context.cancel.check()?;
        let (found, head) = sniff(input, file).map_err(|error| LoadError::io(file, error))?;
        let syntax = syntax.unwrap_or(found);
        tracing::debug!(file, ?syntax, "reading");
        if head.trim_ascii().is_empty() {
            tracing::warn!("{file} is empty");
        }
        let (input, base) = (&mut with_line_feeds(&head, input), path.and_then(file_iri));
        let source = Source { input, file, base: base.as_deref(), first: ontology.sources.open(file) };
        context.file_number = ontology.sources.count();
        let last = match syntax {
            Syntax::Functional => {
                functional::read(Blocks::new(source.input, file, source.first), file, ontology, context)
            }
            Syntax::OwlXml => owl_xml::read(source, ontology, context),
            Syntax::Krss => {
                krss.get_or_insert_with(|| KrssReader::new(ontology)).read(source, ontology, &context.cancel)
            }
            Syntax::Manchester => manchester.read(source, ontology, context),
            Syntax::Rdf(format) => rdf.read(format, source, ontology, context),
            Syntax::Other(what) => Err(LoadError::syntax(
                file,
                format!("this is {what}; give an ontology in a syntax of OWL or RDF, or in KRSS"),
            )),
        }?;
        ontology.sources.close(last);
        Ok(())
    }

    /// Reads what had to wait for the declarations of every file.
    pub fn finish(self) -> Result<(), LoadError> {
        let Self { mut context, ontology, krss, manchester, rdf } = self;
        if let Some(krss) = krss {
            krss.finish(ontology);
        }
        rdf.finish(ontology, &mut context)?;
        manchester.finish(ontology, &mut context)?;
        context.record(&mut ontology.declared);
        Ok(())
    }
}
