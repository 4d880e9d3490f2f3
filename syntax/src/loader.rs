//! Reads any number of documents into one knowledge base.

use std::fs::File;
use std::io::{self, Read};
use std::mem;
use std::path::{Path, PathBuf};

use abox_kb::{Cancel, Ontology, Progress, Statement};
use hashbrown::HashSet;

use crate::blocks::{Blocks, with_stack};
use crate::context::Context;
use crate::encoding::decoded;
use crate::folder::ontology_files;
use crate::imports::Finder;
use crate::input::{Counted, decompressed};
use crate::krss::KrssReader;
use crate::rdf::{RdfFormat, RdfReader, file_iri};
use crate::sniff::{DocumentSyntax, Syntax, sniff};
use crate::{KeepAnnotations, LoadError, functional};

/// How much of a file is searched for its ontology IRI, and then how much if that ends in an awkward place.
const HEADER_BYTES: [usize; 3] = [256 << 10, 32 << 10, 4 << 10];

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
    syntax: Option<DocumentSyntax>,
    catalog: Option<PathBuf>,
}

#[derive(Debug)]
enum Document {
    File(PathBuf),
    StandardInput,
    Text { name: String, text: String },
    Bytes { name: String, bytes: Vec<u8> },
}

impl Loader {
    /// A loader with no documents.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to read just the documents that are given, with a warning for each import that is not among them. The default is
    /// to look for imports, and to fail if one is not found.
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

    /// The syntax of the documents that are added, whatever their content suggests. It does not hold for imports.
    pub fn syntax(mut self, syntax: DocumentSyntax) -> Self {
        self.syntax = Some(syntax);
        self
    }

    /// An XML catalog in which imports are looked up before the `catalog-v001.xml` beside the importing file.
    pub fn catalog(mut self, path: impl AsRef<Path>) -> Self {
        self.catalog = Some(path.as_ref().into());
        self
    }

    /// Adds a file, which may be compressed. A folder stands for the ontology files below it, and `-` for standard input.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        self.documents.push(if path == Path::new("-") { Document::StandardInput } else { Document::File(path.into()) });
        self
    }

    /// Adds a document that is in memory. Messages call it `name`.
    pub fn text(mut self, name: &str, text: &str) -> Self {
        self.documents.push(Document::Text { name: name.into(), text: text.into() });
        self
    }

    /// Adds the content of a file, which may be compressed or in another encoding. Messages call it `name`.
    pub fn bytes(mut self, name: &str, bytes: &[u8]) -> Self {
        self.documents.push(Document::Bytes { name: name.into(), bytes: bytes.into() });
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
        let mut readers = Readers::new(ontology, self.context);
        let mut finder = Finder::new(self.catalog.as_deref())?;
        let (progress, syntax) = (&self.progress, self.syntax.map(DocumentSyntax::reader));
        progress.begin("reading");
        let mut documents = Vec::new();
        for document in self.documents {
            match document {
                Document::File(path) if path.is_dir() => {
                    documents.extend(ontology_files(&path)?.into_iter().map(Document::File));
                }
                _ => documents.push(document),
            }
        }
        let mut is_new = |path: &Path| finder.visit(path).then(|| progress.expect(size(path))).is_some();
        documents.retain(|document| !matches!(document, Document::File(path) if !is_new(path)));
        for document in documents {
            match document {
                Document::Text { name, text } => readers.read(&mut text.as_bytes(), &name, None, syntax)?,
                Document::File(path) => readers.read_file(&path, syntax, progress)?,
                Document::Bytes { name, bytes } => readers.read_bytes(&bytes[..], &name, None, syntax)?,
                Document::StandardInput => readers.read_bytes(io::stdin(), "standard input", None, syntax)?,
            }
        }
        readers.read_imports(&mut finder, progress)?;
        readers.finish()
    }
}

fn size(path: &Path) -> usize {
    path.metadata().map_or(0, |metadata| metadata.len() as usize)
}

/// The ontology and version IRIs at the start of a file. One that cannot be read has none.
fn header(path: &Path, cancel: &Cancel) -> Result<HashSet<Box<str>>, LoadError> {
    let start = || -> io::Result<_> {
        let mut input = File::open(path).and_then(decompressed).and_then(decoded)?;
        let (syntax, mut text) = sniff(&mut input)?;
        // JSON-LD has no start that stands on its own.
        let wanted = if syntax == Syntax::JsonLd { u64::MAX } else { HEADER_BYTES[0] as u64 };
        input.take(wanted).read_to_end(&mut text).map(|_| (syntax, text))
    };
    cancel.check()?;
    let Ok((syntax, text)) = start() else { return Ok(HashSet::new()) };
    // How a line ends after a statement, and what may close the document there.
    let (end, closers): (&[u8], &[&str]) = match syntax {
        Syntax::Functional => (b")", &[")"]),
        Syntax::Turtle | Syntax::NQuads => (b".", &["", "}"]),
        _ => (b"", &[""]),
    };
    let cut = |length: usize| {
        let mut breaks = memchr::memrchr_iter(b'\n', text.get(..length)?);
        breaks.find(|&at| text[..at].trim_ascii_end().ends_with(end)).map(|at| &text[..=at])
    };
    let starts = HEADER_BYTES.into_iter().filter_map(cut);
    let closed = starts.flat_map(|start| closers.iter().map(move |closer| (start, *closer)));
    for (start, closer) in [(&text[..], "")].into_iter().chain(closed) {
        let mut scratch = Ontology::default();
        let mut readers = Readers::new(&mut scratch, Context { cancel: cancel.clone(), ..Context::default() });
        let read = || readers.read(&mut start.chain(closer.as_bytes()), "", Some(path), Some(syntax));
        let result = tracing::subscriber::with_default(tracing::subscriber::NoSubscriber::new(), read);
        if result.is_ok() || !readers.context.ontology_iris.is_empty() {
            return Ok(readers.context.ontology_iris);
        }
    }
    cancel.check()?;
    Ok(HashSet::new())
}

/// The readers of all syntaxes, at work on one knowledge base.
struct Readers<'a> {
    ontology: &'a mut Ontology,
    context: Context,
    krss: Option<KrssReader>,
    rdf: RdfReader,
}

impl<'a> Readers<'a> {
    fn new(ontology: &'a mut Ontology, context: Context) -> Self {
        Self { ontology, context, krss: None, rdf: RdfReader::default() }
    }

    /// Reads the imports that can be found, and theirs in turn.
    fn read_imports(&mut self, finder: &mut Finder, progress: &Progress) -> Result<(), LoadError> {
        if self.context.ignore_imports {
            return Ok(());
        }
        let mut next = 0;
        while let Some(import) = self.context.imports.get(next).cloned() {
            next += 1;
            if !self.context.ontology_iris.contains(&import.iri)
                && let Some(path) = finder.find(&import, |path| header(path, &self.context.cancel))?
            {
                self.context.ontology_iris.insert(import.iri);
                if finder.visit(&path) {
                    progress.expect(size(&path));
                    self.read_file(&path, None, progress)?;
                }
            }
        }
        Ok(())
    }

    fn read_file(&mut self, path: &Path, syntax: Option<Syntax>, progress: &Progress) -> Result<(), LoadError> {
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| LoadError::io(&name, error))?;
        self.read_bytes(Counted(file, |bytes| progress.advance(bytes)), &name, Some(path), syntax)
    }

    fn read_bytes(
        &mut self,
        input: impl Read,
        file: &str,
        path: Option<&Path>,
        syntax: Option<Syntax>,
    ) -> Result<(), LoadError> {
        let mut input = decompressed(input).and_then(decoded).map_err(|error| LoadError::io(file, error))?;
        self.read(&mut input, file, path, syntax)
    }

    fn read(
        &mut self,
        input: &mut dyn Read,
        file: &str,
        path: Option<&Path>,
        syntax: Option<Syntax>,
    ) -> Result<(), LoadError> {
        let Self { ontology, context, krss, rdf } = self;
        context.cancel.check()?;
        let (found, head) = sniff(input).map_err(|error| LoadError::io(file, error))?;
        let syntax = syntax.unwrap_or(found);
        tracing::debug!(file, ?syntax, "reading");
        if head.trim_ascii().is_empty() {
            tracing::warn!("{file} is empty");
        }
        let input = &mut head.as_slice().chain(input);
        let first = ontology.sources.open(file);
        context.file_number = ontology.sources.count();
        let last = match syntax {
            Syntax::Functional => functional::read(Blocks::new(input, file, first), file, ontology, context)?,
            Syntax::OwlXml => crate::owl_xml::read(input, file, path.and_then(file_iri), first, ontology, context)?,
            Syntax::Krss => krss.get_or_insert_with(|| KrssReader::new(ontology)).read(
                input,
                file,
                first,
                ontology,
                &context.cancel,
            )?,
            Syntax::Manchester => crate::manchester::read(input, file, first, ontology, context)?,
            Syntax::RdfXml | Syntax::Turtle | Syntax::NQuads | Syntax::JsonLd => {
                let format = match syntax {
                    Syntax::RdfXml => RdfFormat::RdfXml,
                    Syntax::NQuads => RdfFormat::NQuads,
                    Syntax::JsonLd => RdfFormat::JsonLd,
                    _ => RdfFormat::Turtle,
                };
                rdf.read(format, input, file, path.and_then(file_iri).as_deref(), first, ontology, context)?
            }
            Syntax::Other(what) => {
                let message = format!("this is {what}; give an ontology in a syntax of OWL or RDF, or in KRSS");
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

    fn read(text: &str) -> Result<usize, LoadError> {
        Loader::new().text("text", text).finish().map(|ontology| ontology.statements().count())
    }

    #[test]
    fn all_graphs_are_merged() {
        for text in [
            "<e:a> <e:p> <e:b> .\r\n<e:a> <e:p> <e:c> <e:g> .\r\n_:x <e:p> <e:d> _:g .",
            "PREFIX : <e:> :a :p :b . :g { :a :p :c } GRAPH :h { :a :p :d . }",
            r#"{"@context": {"p": {"@id": "e:p", "@type": "@id"}}, "@id": "e:g",
                "@graph": [{"p": ["e:b", "e:c", "e:d"], "@id": "e:a"}]}"#,
        ] {
            assert_eq!(read(text).unwrap(), 3, "{text}");
            assert!(read(&text[..text.len() - 1]).is_err(), "{text}");
        }
        assert!(read("PREFIX : <e:>\n<e:a> <e:p> <e:b> <e:c> .\n").is_err());
    }

    #[test]
    fn json_ld_stays_local_and_shallow() {
        let error = read(r#"{"@context": "e:context", "@id": "e:a"}"#).unwrap_err();
        assert!(error.message().contains("never fetched"), "{error}");
        let nested = |depth| {
            read(&format!(r#"{}{{"@id":"e:a"}}{}"#, r#"{"@type":"e:A","e:p":"#.repeat(depth), "}".repeat(depth)))
        };
        assert_eq!(nested(999).unwrap(), 2 * 999);
        assert_eq!(nested(1000).unwrap_err().kind(), LoadErrorKind::Limit);
    }

    #[test]
    fn entities_are_limited_and_never_external() {
        let xml = |entity: &str, references| {
            read(&format!(
                "<!DOCTYPE r [<!ENTITY e {entity}>]><r:Description xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' \
                 r:about='e:a'><p xmlns='e:'>{}</p></r:Description>",
                "&e;".repeat(references)
            ))
        };
        let long = format!("'{}'", "x".repeat(60_000));
        assert_eq!(xml(&long, 2).unwrap(), 1);
        assert_eq!(xml(&long, 5000).unwrap_err().kind(), LoadErrorKind::Limit);
        assert_eq!(xml("SYSTEM 'other.xml'", 1).unwrap_err().kind(), LoadErrorKind::Syntax);
    }

    #[test]
    fn a_given_syntax_overrides_the_content() {
        let read = |syntax| Loader::new().syntax(syntax).text("text", BLANK).finish();
        assert!(read(DocumentSyntax::Functional).is_ok() && read(DocumentSyntax::Turtle).is_err());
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
