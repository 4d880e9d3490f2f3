//! Reads any number of documents into one knowledge base.

use std::io;
use std::mem;
use std::path::{Path, PathBuf};

use abox_vocabulary::{Cancel, Ontology, Progress, Statement};

use crate::blocks::with_stack;
use crate::context::Context;
use crate::folder::ontology_files;
use crate::guesses::Guesses;
use crate::imports::Finder;
use crate::readers::Readers;
use crate::{DocumentSyntax, KeepAnnotations, LoadError};

/// Reads files, in any order and any mix of syntaxes, as one knowledge base. [`Loader`] has the options.
pub fn load(paths: &[impl AsRef<Path>]) -> Result<Ontology, LoadError> {
    paths.iter().fold(Loader::new(), Loader::file).finish()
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
    Triples { name: String, text: String },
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

    /// Whether to go on without the imports that are not found, with a warning for each. Those that are found are read.
    pub fn ignore_missing_imports(mut self, ignore: bool) -> Self {
        self.context.ignore_missing_imports = ignore;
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

    /// Takes no guess about the earlier documents for a declaration, and refuses a property that was guessed wrong.
    /// An import of one of their files is not read again.
    #[doc(hidden)]
    pub fn as_if_together(mut self) -> Self {
        self.context.as_if_together = true;
        self
    }

    /// Where to count the bytes that are read.
    #[doc(hidden)]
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

    /// Adds a document in N-Triples, whatever [`Loader::syntax`] says.
    #[doc(hidden)]
    pub fn triples(mut self, name: &str, text: String) -> Self {
        self.documents.push(Document::Triples { name: name.into(), text });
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
            mem::swap(&mut first.annotations, &mut second.annotations);
        };
        with_stack(move || {
            // The documents may use the labels of the ontology, but add none to it.
            let annotations = ontology.annotations.len();
            swap(ontology, &mut further);
            let result = self.read_into(&mut further);
            swap(ontology, &mut further);
            ontology.annotations.truncate(annotations);
            result?;
            let mut statements = mem::take(&mut further.axioms);
            statements.extend(further.statements());
            statements.sort_by_key(|statement| statement.origin);
            Ok(statements)
        })
    }

    fn read_into(self, ontology: &mut Ontology) -> Result<(), LoadError> {
        let (guesses, is_together) = (Guesses::of(ontology), self.context.as_if_together);
        let earlier = if is_together { ontology.declared.files.clone() } else { Default::default() };
        let mut readers = Readers::new(ontology, self.context);
        let mut finder = Finder::new(self.catalog.as_deref(), earlier)?;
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
        documents.retain(|document| !matches!(document, Document::File(path) if !finder.visit(path, progress)));
        for document in documents {
            match document {
                Document::Text { name, text } => readers.read_text(&mut text.as_bytes(), &name, None, syntax)?,
                Document::Triples { name, text } => {
                    readers.read_text(&mut text.as_bytes(), &name, None, Some(DocumentSyntax::NTriples.reader()))?;
                }
                Document::File(path) => readers.read_file(&path, syntax, progress)?,
                Document::Bytes { name, bytes } => readers.read_bytes(&bytes[..], &name, None, syntax)?,
                Document::StandardInput => readers.read_bytes(io::stdin(), "standard input", None, syntax)?,
            }
        }
        finder.read_imports(&mut readers, progress)?;
        readers.finish()?;
        finder.record(&mut ontology.declared);
        guesses.review(ontology, is_together);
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
    fn further_axioms_may_use_the_labels_of_the_ontology() {
        let text = r#"Ontology(ClassAssertion(<e:A> <e:a>) AnnotationAssertion(rdfs:label <e:a> "old Tom"))"#;
        let mut ontology = Loader::new().text("one", text).finish().unwrap();
        let question = r#"Prefix: : <e:> Individual: 'old Tom' Types: A Annotations: rdfs:label "Tom""#;
        let further = Loader::new().text("two", question).finish_axioms(&mut ontology).unwrap();
        assert_eq!(further[0].axiom, ontology.statements().next().unwrap().axiom);
        assert_eq!(ontology.annotations.len(), 1);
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
            "<e:a> <e:p> <e:b> <e:g> .\r\n<e:a> <e:p> <e:c> .\r\n_:x <e:p> <e:d> _:g .",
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
    fn a_broken_triple_is_no_quad() {
        let read = |name, text| Loader::new().text(name, text).finish();
        let (late, early) = ("<e:a> <e:p> <e:b> .\n<e:a> <e:p> <e:b> <e:c> .\n", "<e:a> <e:p> <e:b> <e:c> .\n");
        for (name, text) in [("data.owl", late), ("data.nt.gz", early)] {
            assert!(read(name, text).unwrap_err().message().contains("--syntax nquads"));
        }
        assert!(read("data.nq", late).is_ok() && read("data.owl", early).is_ok());
        assert_eq!(read("data.nt", "<e:a> <e:p> <e:b <e:c> .\n").unwrap_err().column(), Some(13));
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
