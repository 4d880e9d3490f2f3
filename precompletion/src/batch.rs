//! Many ABoxes over one schema.

use std::sync::{Arc, Mutex};

use abox_kb::{Cancel, Engine, EngineError, Names, Ontology, Refusal, Settings, TBox};
use abox_tbox::Reason;

use crate::abox::Told;
use crate::error::{Error, Result};
use crate::lock;
use crate::precomplete::Precompletion;
use crate::prepare::{MakeEngine, admit, compile, precomplete, warn_of_datatypes, warn_of_ignored};
use crate::schema::Schema;
use crate::search::Pool;

/// A schema, compiled once, that many ABoxes are checked against from many threads.
///
/// The checks share the engine, its caches and the lemmas, all of which speak of the schema alone. An ABox that brings axioms
/// about classes or properties is checked with a schema of its own, so nothing that holds of one reaches another.
pub struct Batch {
    whole: Ontology,
    /// The names and the assertions of `whole`: what each ABox starts from.
    start: Ontology,
    pub(crate) schema: Schema,
    ignored: Vec<Refusal>,
    pub(crate) make_engine: Arc<MakeEngine>,
    pools: Mutex<Vec<Arc<Pool>>>,
}

impl Batch {
    /// Compiles the schema and makes an engine for it. Its assertions, if it has any, are part of every ABox.
    ///
    /// # Errors
    /// As [`Reasoner::new`](crate::Reasoner::new).
    pub fn new(
        schema: Ontology,
        settings: Settings,
        engine: impl Fn(Arc<TBox>, &Settings) -> std::result::Result<Box<dyn Engine>, EngineError> + Send + Sync + 'static,
    ) -> Result<Self> {
        let (mut whole, mut ignored) = (schema, Vec::new());
        warn_of_datatypes(&whole);
        let (schema, _) = compile(&whole, &settings, &engine, false, &mut ignored)?;
        let (axioms, annotations) = (std::mem::take(&mut whole.axioms), std::mem::take(&mut whole.annotations));
        let mut start = whole.clone();
        start.axioms = axioms.iter().filter(|statement| statement.axiom.is_assertion()).cloned().collect();
        (whole.axioms, whole.annotations) = (axioms, annotations);
        Ok(Self { whole, start, schema, ignored, make_engine: Arc::new(engine), pools: Mutex::default() })
    }

    /// The schema.
    pub fn ontology(&self) -> &Ontology {
        &self.whole
    }

    /// The schema's axioms that were left out under [`Settings::ignore_unsupported`]. Those of an ABox get a warning.
    pub fn ignored(&self) -> &[Refusal] {
        &self.ignored
    }

    /// Whether the schema is consistent with the ABox that `read` adds to an ontology with the schema's names. `cancel` stops
    /// this check alone.
    ///
    /// # Errors
    /// Those of `read`, and as [`Reasoner::new`](crate::Reasoner::new).
    pub fn check<E: From<Error>>(
        &self,
        cancel: &Cancel,
        read: impl FnOnce(&mut Ontology) -> std::result::Result<(), E>,
    ) -> std::result::Result<bool, E> {
        let mut ontology = self.start.clone();
        read(&mut ontology)?;
        match self.precomplete(ontology, self.schema.with_cancel(cancel)) {
            Ok(()) => Ok(true),
            Err(Error::Inconsistent { .. }) => Ok(false),
            Err(error) => Err(error.into()),
        }
    }

    /// The schema with the ABox that `read` adds. What that tells comes too, if the compiled schema serves for any question about it.
    pub(crate) fn join<E>(
        &self,
        read: impl FnOnce(&mut Ontology) -> std::result::Result<(), E>,
    ) -> std::result::Result<(Ontology, Option<Told>), E> {
        let mut ontology = self.start.clone();
        read(&mut ontology)?;
        let sizes = |names: &Names| [names.classes.len(), names.properties.len(), names.data_properties.len()];
        let is_plain = ontology.axioms.iter().all(|statement| statement.axiom.is_assertion())
            && sizes(&ontology.names) == sizes(&self.whole.names);
        ontology.axioms.extend(self.whole.axioms.iter().filter(|statement| !statement.axiom.is_assertion()).cloned());
        ontology.annotations.extend_from_slice(&self.whole.annotations);
        let told = is_plain.then(|| Told::new(&ontology, &self.schema.tbox)).filter(|told| told.1.is_empty());
        Ok((ontology, told.map(|told| told.0)))
    }

    fn precomplete(&self, mut ontology: Ontology, schema: Schema) -> Result<()> {
        let (told, mut ignored) = Told::new(&ontology, &schema.tbox);
        let is_plain = ontology.axioms.iter().all(|statement| statement.axiom.is_assertion())
            && ignored.iter().all(|refusal| refusal.reason != Reason::NeedsTopProperty);
        if !is_plain {
            ontology
                .axioms
                .extend(self.whole.axioms.iter().filter(|statement| !statement.axiom.is_assertion()).cloned());
        }
        let (ontology, ignores) = (Arc::new(ontology), schema.settings.ignore_unsupported);
        let outcome = if is_plain {
            admit(&ontology, &schema.settings, &mut ignored)?;
            let pool = lock(&self.pools).pop().unwrap_or_default();
            let outcome = Precompletion::find(schema, Arc::clone(&pool), &ontology, told).map(drop);
            pool.change_abox();
            lock(&self.pools).push(pool);
            outcome
        } else {
            ignored.clear();
            precomplete(&ontology, &schema.settings, &*self.make_engine, false, &mut ignored).map(drop)
        };
        if ignores {
            warn_of_ignored(ignored.iter().filter(|refusal| !self.ignored.contains(refusal)), &ontology);
        }
        outcome
    }
}
