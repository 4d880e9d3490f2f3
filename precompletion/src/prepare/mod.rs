//! From an ontology to its schema, and on to a precompletion.

mod refusals;

use std::sync::Arc;

use abox_kb::{Engine, EngineError, Ontology, Refusal, Settings, TBox};
pub use refusals::{admit, refuse, warn_of_ignored};
use tracing::{info_span, warn};

use crate::abox::Told;
use crate::error::Result;
use crate::precomplete::Precompletion;
use crate::schema::Schema;

pub type MakeEngine = dyn Fn(Arc<TBox>, &Settings) -> std::result::Result<Box<dyn Engine>, EngineError> + Send + Sync;

pub fn warn_of_datatypes(ontology: &Ontology) {
    for datatype in abox_datatypes::opaque_datatypes(ontology) {
        warn!(
            "the datatype <{datatype}> is unknown: nothing is assumed of its values, and answers that depend on them may be missing"
        );
    }
}

pub fn compile(
    ontology: &Ontology,
    settings: &Settings,
    make_engine: &MakeEngine,
    top: bool,
    ignored: &mut Vec<Refusal>,
) -> Result<(Schema, Told)> {
    let _phase = info_span!("compile").entered();
    let (tbox, refusals) = TBox::compile(ontology, settings, top);
    let (told, more) = Told::new(ontology, &tbox);
    ignored.extend(refusals.into_iter().chain(more));
    admit(ontology, settings, ignored)?;
    let tbox = Arc::new(tbox);
    let engine = make_engine(Arc::clone(&tbox), settings)?;
    Ok((Schema::new(tbox, &ontology.names, engine, settings.clone())?, told))
}

pub fn precomplete(
    ontology: &Arc<Ontology>,
    settings: &Settings,
    make_engine: &MakeEngine,
    top: bool,
    ignored: &mut Vec<Refusal>,
) -> Result<Precompletion> {
    let (schema, told) = compile(ontology, settings, make_engine, top, ignored)?;
    Precompletion::find(schema, Arc::default(), ontology, told)
}
