//! Reads any number of documents into one knowledge base.

use std::fs::File;
use std::io::Read;
use std::mem;
use std::path::{Path, PathBuf};

use abox_kb::{Cancel, Ontology, Progress, Statement};

use crate::blocks::{Blocks, with_stack};
use crate::context::Context;
use crate::input::decompressed;
use crate::krss::KrssReader;
use crate::rdf::{RdfFormat, RdfReader, file_iri};
use crate::sniff::{Syntax, sniff};
use crate::{KeepAnnotations, LoadError, functional};

/// Reads files, in any order and any mix of syntaxes, as one knowledge base. [`Loader`] has the options.
pub fn load(paths: &[impl AsRef<Path>]) -> Result<Ontology, LoadError> {
    paths.iter().fold(Loader::new(), Loader::file).finish()
}

/// Reads a further file with the declarations of `ontology`, and returns its logical axioms instead of adding them.
/// Its new names are added to `ontology`. [`Loader::finish_axioms`] does the same with options.
pub fn load_axioms(ontology: &mut Ontology, path: impl AsRef<Path>) -> Result<Vec<Statement>, LoadError> {
    Loader::new().file(path).finish_axioms(ontology)
}

/// Collects options and documents, then reads them as one knowledge base. Each one's syntax is found from its content.
///
/// ```
/// let text = "Prefix(:=<http://example.org/>) Ontology(ClassAssertion(:Cat :tom))";
/// let ontology = abox_syntax::Loader::new().text("cats", text).finish()?;
/// assert_eq!(ontology.assertions.classes.len(), 1);
/// # Ok::<(), abox_syntax::LoadError>(())
/// ```
#[derive(Debug, Default)]
#[must_use = "nothing is read until `finish` is called"]
pub struct Loader {
    context: Context,
    progress: Progress,
    documents: Vec<Document>,
}

#[derive(Debug)]
enum Document {
    File(PathBuf),
    Text { name: String, text: String },
}

impl Loader {
    /// A loader with no documents.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to go on, with a warning, when an imported ontology is not among the documents. The default is to fail.
    pub fn ignore_imports(mut self, ignore: bool) -> Self {
        self.context.ignore_imports = ignore;
        self
    }

    /// Which annotation assertions to keep. The default is the labels.
    pub fn keep_annotations(mut self, keep: KeepAnnotations) -> Self {
        self.context.keep_annotations = keep;
        self
    }

    /// The token that stops the reading.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.context.cancel = cancel;
        self
    }

    /// Where to count the bytes that are read.
    pub fn progress(mut self, progress: Progress) -> Self {
        self.progress = progress;
        self
    }

    /// Adds a file.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.documents.push(Document::File(path.as_ref().into()));
        self
    }

    /// Adds a document that is in memory. Messages call it `name`.
    pub fn text(mut self, name: &str, text: &str) -> Self {
        self.documents.push(Document::Text { name: name.into(), text: text.into() });
        self
    }

    /// Reads the documents.
    pub fn finish(self) -> Result<Ontology, LoadError> {
        let mut ontology = Ontology::default();
        self.finish_into(&mut ontology).map(|()| ontology)
    }

    /// Reads the documents with the declarations of `ontology`, and adds them to it. After an error it holds a part of them.
    pub fn finish_into(self, ontology: &mut Ontology) -> Result<(), LoadError> {
        with_stack(|| self.read_into(ontology))
    }

    /// Reads the documents with the declarations of `ontology`, and returns their logical axioms in the order of their
    /// lines instead of adding them. Their new names are added to `ontology`, even if the reading fails.
    pub fn finish_axioms(self, ontology: &mut Ontology) -> Result<Vec<Statement>, LoadError> {
        let mut further = Ontology::default();
        let swap = |first: &mut Ontology, second: &mut Ontology| {
            mem::swap(&mut first.names, &mut second.names);
            mem::swap(&mut first.declared, &mut second.declared);
            mem::swap(&mut first.sources, &mut second.sources);
        };
        with_stack(move || {
            swap(ontology, &mut further);
            let result = self.read_into(&mut further);
            swap(ontology, &mut further);
            result?;
            let mut statements = mem::take(&mut further.axioms);
            statements.extend(further.statements());
            statements.sort_by_key(|statement| statement.origin);
            Ok(statements)
        })
    }

    fn read_into(mut self, ontology: &mut Ontology) -> Result<(), LoadError> {
        self.context.recall(&ontology.declared);
        let mut readers = Readers { ontology, context: self.context, krss: None, rdf: RdfReader::default() };
        self.progress.begin("reading");
        for document in &self.documents {
            if let Document::File(path) = document {
                self.progress.expect(path.metadata().map_or(0, |metadata| metadata.len() as usize));
            }
        }
        for document in self.documents {
            match document {
                Document::Text { name, text } => readers.read(&mut text.as_bytes(), &name, None)?,
                Document::File(path) => {
                    let name = path.to_string_lossy();
                    let input = File::open(&path).and_then(|file| decompressed(Counted(file, &self.progress)));
                    readers.read(&mut input.map_err(|error| LoadError::io(&name, error))?, &name, Some(&path))?;
                }
            }
        }
        readers.finish()
    }
}

/// Counts the bytes that pass.
struct Counted<'a, R>(R, &'a Progress);

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(buffer).inspect(|&bytes| self.1.advance(bytes))
    }
}

/// The readers of all syntaxes, at work on one knowledge base.
struct Readers<'a> {
    ontology: &'a mut Ontology,
    context: Context,
    krss: Option<KrssReader>,
    rdf: RdfReader,
}

impl Readers<'_> {
    fn read(&mut self, input: &mut dyn Read, file: &str, path: Option<&Path>) -> Result<(), LoadError> {
        let Self { ontology, context, krss, rdf } = self;
        context.cancel.check()?;
        let (syntax, head) = sniff(input).map_err(|error| LoadError::io(file, error))?;
        tracing::debug!(file, ?syntax, "reading");
        if head.trim_ascii().is_empty() {
            tracing::warn!("{file} is empty");
        }
        let input = &mut head.as_slice().chain(input);
        let first = ontology.sources.open(file);
        context.file_number = ontology.sources.count();
        let last = match syntax {
            Syntax::Functional => functional::read(Blocks::new(input, file, first), file, ontology, context)?,
            Syntax::Krss => krss.get_or_insert_with(|| KrssReader::new(ontology)).read(
                input,
                file,
                first,
                ontology,
                &context.cancel,
            )?,
            Syntax::Manchester => crate::manchester::read(input, file, first, ontology, context)?,
            Syntax::RdfXml | Syntax::Turtle => {
                let format = if syntax == Syntax::RdfXml { RdfFormat::RdfXml } else { RdfFormat::Turtle };
                rdf.read(format, input, file, path.and_then(file_iri).as_deref(), first, ontology, context)?
            }
            Syntax::Other(what) => {
                let message =
                    format!("this is {what}; give functional syntax, RDF/XML, Turtle, N-Triples or KRSS, in UTF-8");
                return Err(LoadError::syntax(file, message));
            }
        };
        ontology.sources.close(last);
        Ok(())
    }

    fn finish(self) -> Result<(), LoadError> {
        let Self { ontology, mut context, krss, rdf } = self;
        if let Some(krss) = krss {
            krss.finish(ontology);
        }
        for import in context.imports.iter().filter(|import| !context.ontology_iris.contains(&import.iri)) {
            if !context.ignore_imports {
                return Err(LoadError::import(&import.file, &import.iri));
            }
            tracing::warn!("{}: going on without the import <{}>; answers may be missing", import.file, import.iri);
        }
        rdf.finish(ontology, &mut context)?;
        context.record(&mut ontology.declared);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::LoadErrorKind;

    const BLANK: &str = "Ontology(<e:blank> ClassAssertion(<e:A> _:x))";

    #[test]
    fn anonymous_individuals_belong_to_their_file() {
        let mut ontology = Loader::new().text("one", BLANK).text("two", BLANK).finish().unwrap();
        let further = Loader::new().text("three", BLANK).finish_axioms(&mut ontology).unwrap();
        assert_eq!((ontology.names.individuals.len(), ontology.statements().count()), (3, 2));
        assert_eq!(
            further.iter().map(|s| ontology.sources.resolve(s.origin)).collect::<Vec<_>>(),
            [Some(("three", 1))]
        );
    }

    #[test]
    fn an_import_must_be_among_the_files() {
        let importing = || Loader::new().text("main", "Ontology(Import(<e:blank>))");
        let error = importing().finish().unwrap_err();
        assert!(error.kind() == LoadErrorKind::Import && error.to_string().contains("<e:blank>"));
        assert!(importing().text("other", BLANK).finish().is_ok());
        assert!(importing().ignore_imports(true).finish().is_ok());
    }

    #[test]
    fn failures_are_typed() {
        let cancel = Cancel::default();
        cancel.cancel();
        assert_eq!(
            Loader::new().cancel(cancel).text("a", BLANK).finish().unwrap_err().kind(),
            LoadErrorKind::Cancelled
        );
        assert_eq!(load(&["no such file"]).unwrap_err().kind(), LoadErrorKind::Io);
    }
}
