//! From the command line to a knowledge base and its reasoner.

use std::path::PathBuf;
use std::sync::Arc;

use abox_kb::{Ontology, Refusal, Settings};
use abox_precompletion::{Batch, Reasoner};
use abox_syntax::Loader;
use tracing::{info_span, warn};

use crate::args::Options;
use crate::failure::Failure;
use crate::keep;

/// A loader with no files, whose progress is shown.
pub fn loader(options: &Options, settings: &Settings) -> Loader {
    options.loader(&settings.cancel).progress(settings.progress.clone())
}

pub fn load(loader: Loader, files: &[PathBuf]) -> Result<Ontology, Failure> {
    Ok(info_span!("read").in_scope(|| files.iter().fold(loader, Loader::file).finish())?)
}

pub fn reasoner(ontology: Ontology, options: &Options, settings: Settings) -> Result<&'static Reasoner, Failure> {
    let (_phase, engine, ontology) =
        (info_span!("prepare").entered(), options.engine.clone(), keep(Arc::new(ontology)));
    let reasoner = Reasoner::new(Arc::clone(ontology), settings, engine.factory());
    let reasoner = keep(reasoner.map_err(|error| Failure::reasoning(&error, ontology))?);
    warn_of(reasoner.ignored(), ontology);
    Ok(reasoner)
}

pub fn batch(schema: Ontology, options: &Options, settings: Settings) -> Result<&'static Batch, Failure> {
    let (_phase, engine) = (info_span!("prepare").entered(), options.engine.clone());
    let batch = Batch::new(schema, settings, engine.factory());
    // Compiling a schema finds no clash, so the error names no individual.
    let batch = keep(batch.map_err(|error| Failure::reasoning(&error, &Ontology::default()))?);
    warn_of(batch.ignored(), batch.ontology());
    Ok(batch)
}

fn warn_of(ignored: &[Refusal], ontology: &Ontology) {
    abox_precompletion::warn_of_ignored(ignored, ontology);
    if !ignored.is_empty() {
        warn!("answers may be missing, since not every axiom is used");
    }
}
