//! How documents are read, and how they are reasoned with.

use std::path::PathBuf;
use std::sync::Arc;

use abox_kb::{Cancel, Engine, EngineError, Ontology, Refusal, Settings, TBox};
use abox_precompletion::Reasoner;
use abox_syntax::{DocumentSyntax, KeepAnnotations, Loader};
use abox_tbox_engine::EngineChoice;
use tracing::warn;

use crate::error::{Error, Result};

pub(crate) type MadeEngine = std::result::Result<Box<dyn Engine>, EngineError>;
type MakeEngine = dyn Fn(Arc<TBox>, &Settings) -> MadeEngine + Send + Sync;

#[derive(Clone)]
pub(crate) struct Options {
    pub settings: Settings,
    pub engine: Arc<MakeEngine>,
    pub syntax: Option<DocumentSyntax>,
    pub catalog: Option<PathBuf>,
    pub ignore_imports: bool,
    pub ignore_missing_imports: bool,
    pub annotations: KeepAnnotations,
}

impl Default for Options {
    fn default() -> Self {
        let (settings, syntax, catalog, ignore_imports, ignore_missing_imports) = Default::default();
        let (engine, annotations) = (Arc::new(EngineChoice::Auto.factory()), KeepAnnotations::All);
        Self { settings, engine, syntax, catalog, ignore_imports, ignore_missing_imports, annotations }
    }
}

impl Options {
    /// Sets a loader up to read as these options say.
    pub fn apply(&self, loader: Loader, cancel: &Cancel) -> Loader {
        let loader = loader.ignore_imports(self.ignore_imports).ignore_missing_imports(self.ignore_missing_imports);
        let loader = loader.keep_annotations(self.annotations).cancel(cancel.clone());
        let loader = self.syntax.into_iter().fold(loader, Loader::syntax);
        self.catalog.iter().fold(loader, Loader::catalog)
    }

    /// A loader for a text from a stranger. It touches no file, whatever the text imports.
    pub fn sealed(&self, name: &str, text: &str, syntax: DocumentSyntax, cancel: &Cancel) -> Loader {
        let loader = Loader::new().text(name, text).syntax(syntax).ignore_imports(true);
        loader.keep_annotations(self.annotations).cancel(cancel.clone())
    }

    pub fn factory(&self) -> impl Fn(Arc<TBox>, &Settings) -> MadeEngine + Send + Sync + 'static {
        let engine = Arc::clone(&self.engine);
        move |tbox, settings| engine(tbox, settings)
    }

    pub fn reasoner(&self, ontology: &Arc<Ontology>) -> Result<Reasoner> {
        let reasoner = Reasoner::new(Arc::clone(ontology), self.settings.clone(), self.factory());
        reasoner.map_err(|error| Error::reasoning(&error, ontology))
    }
}

pub(crate) fn warn_of_ignored(ignored: &[Refusal], ontology: &Ontology) {
    abox_precompletion::warn_of_ignored(ignored, ontology);
    if !ignored.is_empty() {
        warn!("answers may be missing, since not every axiom is used");
    }
}
