//! Many ABoxes against one schema.

use std::fmt;
use std::path::Path;

use abox_kb::{Cancel, Ontology};
use abox_precompletion::{Batch, Reasoner};
use abox_syntax::{LoadError, Loader};

use crate::error::{Error, Result, bounded};
use crate::knowledge_base::KnowledgeBase;
use crate::options::{Options, warn_of_ignored};
use crate::version::Version;

/// A schema, compiled once, that many ABoxes are checked against from many threads. Its assertions are part of every ABox.
///
/// ```
/// use abox_api::{Builder, Cancel};
///
/// let schema = Builder::new().text("schema", "Ontology(DisjointClasses(<e:Cat> <e:Dog>))").build_schema()?;
/// assert!(!schema.check_text("tom", "<e:tom> a <e:Cat>, <e:Dog> .", &Cancel::default())?);
/// # Ok::<(), abox_api::Error>(())
/// ```
pub struct Schema {
    batch: Batch,
    options: Options,
}

enum Fault {
    Reading(LoadError),
    Reasoning(abox_precompletion::Error),
}

impl From<abox_precompletion::Error> for Fault {
    fn from(error: abox_precompletion::Error) -> Self {
        Self::Reasoning(error)
    }
}

impl Schema {
    pub(crate) fn new(schema: Ontology, options: Options) -> Result<Self> {
        let batch = Batch::new(schema, options.settings.clone(), options.factory());
        // Compiling a schema finds no clash, so the error names no individual.
        let batch = batch.map_err(|error| Error::reasoning(&error, &Ontology::default()))?;
        warn_of_ignored(batch.ignored(), batch.ontology());
        Ok(Self { batch, options })
    }

    /// Whether the schema is consistent with a file. `cancel` stops this check alone.
    ///
    /// # Errors
    /// If the file cannot be read or is outside OWL 2 DL.
    pub fn check_file(&self, path: impl AsRef<Path>, cancel: &Cancel) -> Result<bool> {
        self.check(Loader::new().file(path), cancel)
    }

    /// The same for a document that is in memory. Messages call it `name`.
    ///
    /// # Errors
    /// As [`Schema::check_file`].
    pub fn check_text(&self, name: &str, text: &str, cancel: &Cancel) -> Result<bool> {
        self.check(Loader::new().text(name, text), cancel)
    }

    #[doc(hidden)]
    pub fn check(&self, document: Loader, cancel: &Cancel) -> Result<bool> {
        let loader = self.options.apply(document, cancel).as_if_together();
        let read = |abox: &mut Ontology| loader.finish_into(abox).map_err(Fault::Reading);
        bounded(|| self.batch.check(cancel, read).map_err(|fault| self.error(fault)))
    }

    /// The knowledge base of the schema with a document.
    #[doc(hidden)]
    pub fn load(&self, document: Loader) -> Result<KnowledgeBase> {
        let loader = self.options.apply(document, &self.options.settings.cancel).as_if_together();
        let read = |abox: &mut Ontology| loader.finish_into(abox).map_err(Fault::Reading);
        let reasoner = bounded(|| Reasoner::in_batch(&self.batch, read).map_err(|fault| self.error(fault)))?;
        if reasoner.ignored().len() > self.batch.ignored().len() {
            warn_of_ignored(reasoner.ignored(), reasoner.ontology());
        }
        Ok(KnowledgeBase::of(Version::new(reasoner), self.options.clone()))
    }

    fn error(&self, fault: Fault) -> Error {
        match fault {
            Fault::Reading(error) => Error::reading(&error),
            Fault::Reasoning(error) => Error::reasoning(&error, self.batch.ontology()),
        }
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schema").finish_non_exhaustive()
    }
}
