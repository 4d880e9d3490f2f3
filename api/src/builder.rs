//! From documents and options to a knowledge base.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use abox_kb::{Cancel, Engine, EngineError, Ontology, Optimisation, Settings, TBox};
use abox_syntax::{DocumentSyntax, KeepAnnotations, Loader};
use abox_tbox_engine::EngineChoice;
use tracing::info_span;

use crate::error::{Error, Result, bounded};
use crate::knowledge_base::KnowledgeBase;
use crate::options::Options;
use crate::schema::Schema;

/// The documents of one knowledge base, in any order and any mix of syntaxes, and the options for them.
///
/// ```no_run
/// let kb = abox_api::Builder::new().file("schema.owl").file("data.ttl.gz").unique_names(true).build()?;
/// # Ok::<(), abox_api::Error>(())
/// ```
#[derive(Default)]
#[must_use = "nothing is read until `build` is called"]
pub struct Builder {
    documents: Loader,
    options: Options,
}

impl Builder {
    /// No documents, and the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, which may be compressed. A folder stands for the ontology files below it, and `-` for standard input.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        Self { documents: self.documents.file(path), ..self }
    }

    /// Adds a document that is in memory. Messages call it `name`.
    pub fn text(self, name: &str, text: &str) -> Self {
        Self { documents: self.documents.text(name, text), ..self }
    }

    /// Adds the content of a file, which may be compressed or in another encoding. Messages call it `name`.
    pub fn bytes(self, name: &str, bytes: &[u8]) -> Self {
        Self { documents: self.documents.bytes(name, bytes), ..self }
    }

    /// Replaces the documents.
    #[doc(hidden)]
    pub fn documents(self, documents: Loader) -> Self {
        Self { documents, ..self }
    }

    /// The syntax of the documents, whatever their content suggests. It does not hold for imports.
    pub fn syntax(mut self, syntax: DocumentSyntax) -> Self {
        self.options.syntax = Some(syntax);
        self
    }

    /// An XML catalog in which imports are looked up before the `catalog-v001.xml` beside the importing file.
    pub fn catalog(mut self, path: impl AsRef<Path>) -> Self {
        self.options.catalog = Some(path.as_ref().into());
        self
    }

    /// Whether to read just the documents that are given, and none that they import.
    pub fn ignore_imports(mut self, ignore: bool) -> Self {
        self.options.ignore_imports = ignore;
        self
    }

    /// Whether to go on without the imports that are not found. Answers may then be missing.
    pub fn ignore_missing_imports(mut self, ignore: bool) -> Self {
        self.options.ignore_missing_imports = ignore;
        self
    }

    /// Whether to go on without the axioms that are outside OWL 2 DL. Answers may then be missing.
    pub fn ignore_unsupported(mut self, ignore: bool) -> Self {
        self.options.settings.ignore_unsupported = ignore;
        self
    }

    /// Whether to keep just the labels among the annotations. That saves memory, and SPARQL then finds no others.
    pub fn only_labels(mut self, only: bool) -> Self {
        self.options.annotations = if only { KeepAnnotations::Labels } else { KeepAnnotations::All };
        self
    }

    /// Whether different names denote different individuals.
    pub fn unique_names(mut self, unique: bool) -> Self {
        self.options.settings.unique_names = unique;
        self
    }

    /// The engine that decides concept satisfiability.
    pub fn engine(self, engine: EngineChoice) -> Self {
        self.own_engine(engine.factory())
    }

    /// An engine of your own, which `make` sets up for a TBox. The crate `abox-kb` has the trait.
    pub fn own_engine(
        mut self,
        make: impl Fn(Arc<TBox>, &Settings) -> std::result::Result<Box<dyn Engine>, EngineError> + Send + Sync + 'static,
    ) -> Self {
        self.options.engine = Arc::new(make);
        self
    }

    /// Switches an optimisation off. No answer depends on it.
    pub fn without(mut self, optimisation: Optimisation) -> Self {
        self.options.settings.without.push(optimisation);
        self
    }

    /// The token that stops the reading, and all later work on the knowledge base.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.options.settings.cancel = cancel;
        self
    }

    /// Replaces the reasoner's settings, with their counters and their progress.
    #[doc(hidden)]
    pub fn settings(mut self, settings: Settings) -> Self {
        self.options.settings = settings;
        self
    }

    /// Reads the documents, and checks them for consistency.
    ///
    /// # Errors
    /// If a document cannot be read or is outside OWL 2 DL. An inconsistent knowledge base is no error here.
    pub fn build(self) -> Result<KnowledgeBase> {
        self.read()?.check()
    }

    /// Reads the documents as the schema of many ABoxes.
    ///
    /// # Errors
    /// As [`Builder::build`].
    pub fn build_schema(self) -> Result<Schema> {
        self.read()?.compile()
    }

    /// The first half of [`Builder::build`], after which a mistyped question can be reported at once.
    #[doc(hidden)]
    pub fn read(self) -> Result<Unchecked> {
        let Self { documents, options } = self;
        let loader = options.apply(documents, &options.settings.cancel).progress(options.settings.progress.clone());
        let ontology =
            info_span!("read").in_scope(|| bounded(|| loader.finish().map_err(|error| Error::reading(&error))))?;
        Ok(Unchecked { ontology, options })
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").finish_non_exhaustive()
    }
}

/// Documents that are read, and not yet reasoned with.
#[doc(hidden)]
pub struct Unchecked {
    pub ontology: Ontology,
    pub(crate) options: Options,
}

impl Unchecked {
    /// The axioms of a further file, whose names join the ontology.
    pub fn axioms(&mut self, path: &Path) -> Result<Vec<abox_kb::Axiom>> {
        let loader = self.options.apply(Loader::new().file(path), &self.options.settings.cancel);
        let statements = loader.progress(self.options.settings.progress.clone()).finish_axioms(&mut self.ontology);
        Ok(statements.map_err(|error| Error::reading(&error))?.into_iter().map(|statement| statement.axiom).collect())
    }

    /// An ontology that is to be reasoned with as this one is.
    pub fn like(&self, ontology: Ontology) -> Self {
        Self { ontology, options: self.options.clone() }
    }

    /// Adds further documents.
    pub fn read_more(&mut self, documents: Loader) -> Result<()> {
        let loader = self.options.apply(documents, &self.options.settings.cancel);
        bounded(|| loader.finish_into(&mut self.ontology).map_err(|error| Error::reading(&error)))
    }

    pub fn compile(self) -> Result<Schema> {
        info_span!("prepare").in_scope(|| Schema::new(self.ontology, self.options))
    }

    pub fn check(self) -> Result<KnowledgeBase> {
        info_span!("prepare").in_scope(|| bounded(|| KnowledgeBase::new(self.ontology, self.options)))
    }
}

impl KnowledgeBase {
    /// Starts a knowledge base with options, or with documents that are in memory.
    pub fn builder() -> Builder {
        Builder::new()
    }

    /// Reads files, in any order and any mix of syntaxes, and checks them for consistency.
    ///
    /// # Errors
    /// As [`Builder::build`].
    pub fn load(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self> {
        paths.into_iter().fold(Builder::new(), Builder::file).build()
    }
}
