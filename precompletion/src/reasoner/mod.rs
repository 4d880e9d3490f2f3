//! The reasoner that users call.

mod changes;
mod entails;
mod facts;
mod variants;

use std::sync::{Arc, OnceLock};

use abox_datatypes::ValueSet;
use abox_kb::{
    ClassExpression, Concept, DataRange, Engine, EngineError, Individual, Ontology, Refusal, Settings, TBox,
};
use abox_tbox::{Polarity, Reason};
pub use facts::Facts;
use tracing::info_span;

use crate::answers::{Disjointness, Extensions, PropertyTaxonomy, Realization, Relations, Taxonomy};
use crate::batch::Batch;
use crate::error::{Error, Result};
use crate::explain::{Conclusion, Explainer, Explanation, quietly};
use crate::live::Live;
use crate::parallel;
use crate::precomplete::Precompletion;
use crate::prepare::{MakeEngine, precomplete, refuse, warn_of_datatypes};

/// Whether an individual is an instance of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is in every model.
    Yes,
    /// It is in none.
    No,
    /// It is in some models and not in others.
    Unknown,
}

/// The precompletion, or the ontology and the individual at its clash.
type Found = std::result::Result<Precompletion, (Arc<Ontology>, Option<Individual>)>;

/// A knowledge base, loaded once, that answers many questions from many threads.
///
/// Parallel work runs on the current rayon pool. Every question but [`Reasoner::is_consistent`] and those about entailment fails
/// with [`Error::Inconsistent`] if the knowledge base has no model, and every one can fail with [`Error::Unsupported`],
/// [`Error::Limit`], [`Error::Engine`] or [`Error::Cancelled`].
pub struct Reasoner {
    settings: Settings,
    make_engine: Arc<MakeEngine>,
    ignored: Vec<Refusal>,
    found: Found,
    /// Present once it has been made ready for changes.
    live: Option<Live>,
    /// The same with `owl:topObjectProperty`, which is dear, for the first question that needs it.
    with_top: OnceLock<Precompletion>,
    relations: OnceLock<Relations>,
    extensions: OnceLock<Extensions>,
}

impl Reasoner {
    /// Compiles the schema, makes an engine for it, and checks the knowledge base for consistency.
    ///
    /// # Errors
    /// If an axiom is outside OWL 2 DL or the engine's logic, if a literal is ill-formed, or if the work is cancelled. An
    /// inconsistent knowledge base is no error here.
    pub fn new(
        ontology: impl Into<Arc<Ontology>>,
        settings: Settings,
        engine: impl Fn(Arc<TBox>, &Settings) -> std::result::Result<Box<dyn Engine>, EngineError> + Send + Sync + 'static,
    ) -> Result<Self> {
        let (ontology, mut ignored) = (ontology.into(), Vec::new());
        warn_of_datatypes(&ontology);
        let found = rayon::scope(|_| precomplete(&ontology, &settings, &engine, false, &mut ignored));
        Self::of(ontology, found, settings, Arc::new(engine), ignored)
    }

    /// The reasoner for the schema of a batch with the ABox that `read` adds. It shares the compiled schema and its lemmas if it can.
    #[doc(hidden)]
    pub fn in_batch<E: From<Error>>(
        batch: &Batch,
        read: impl FnOnce(&mut Ontology) -> std::result::Result<(), E>,
    ) -> std::result::Result<Self, E> {
        let ((ontology, told), settings, mut ignored) = (batch.join(read)?, batch.schema.settings.clone(), Vec::new());
        let ontology = Arc::new(ontology);
        let found = match told {
            Some(told) => {
                ignored.extend_from_slice(batch.ignored());
                Precompletion::find(batch.schema.clone(), Arc::default(), &ontology, told)
            }
            None => precomplete(&ontology, &settings, &*batch.make_engine, false, &mut ignored),
        };
        Ok(Self::of(ontology, found, settings, Arc::clone(&batch.make_engine), ignored)?)
    }

    fn of(
        ontology: Arc<Ontology>,
        found: Result<Precompletion>,
        settings: Settings,
        make_engine: Arc<MakeEngine>,
        ignored: Vec<Refusal>,
    ) -> Result<Self> {
        let found = match found {
            Ok(precompletion) => Ok(precompletion),
            Err(Error::Inconsistent { individual }) => Err((ontology, individual)),
            Err(error) => return Err(error),
        };
        let (live, with_top, relations, extensions) = Default::default();
        Ok(Self { settings, make_engine, ignored, found, live, with_top, relations, extensions })
    }

    /// The knowledge base.
    pub fn ontology(&self) -> &Ontology {
        self.shared()
    }

    fn shared(&self) -> &Arc<Ontology> {
        self.found.as_ref().map_or_else(|clash| &clash.0, |precompletion| &precompletion.abox.ontology)
    }

    /// The settings that it was made with.
    #[doc(hidden)]
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The axioms that were left out under [`Settings::ignore_unsupported`].
    pub fn ignored(&self) -> &[Refusal] {
        &self.ignored
    }

    /// Whether the knowledge base has a model.
    pub fn is_consistent(&self) -> bool {
        self.found.is_ok()
    }

    /// Fails with [`Error::Inconsistent`], which names an individual at the clash, if the knowledge base has no model.
    #[doc(hidden)]
    pub fn require_consistent(&self) -> Result<()> {
        self.precompletion().map(drop)
    }

    fn precompletion(&self) -> Result<&Precompletion> {
        self.found.as_ref().map_err(|&(_, individual)| Error::Inconsistent { individual })
    }

    fn refuse(&self, question: &str, reason: &Reason) -> Error {
        refuse(question, reason, self.ontology())
    }

    /// Prepares a question for a precompletion that can answer it.
    fn prepare<T>(
        &self,
        prepare: impl Fn(&Precompletion) -> std::result::Result<T, Reason>,
        text: impl Fn() -> String,
    ) -> Result<(&Precompletion, T)> {
        let mut precompletion = self.precompletion()?;
        let mut prepared = prepare(precompletion);
        if matches!(prepared, Err(Reason::NeedsTopProperty)) {
            precompletion = match self.with_top.get() {
                Some(known) => known,
                None => {
                    let made = precomplete(self.shared(), &self.settings, &*self.make_engine, true, &mut Vec::new())?;
                    self.with_top.get_or_init(|| made)
                }
            };
            prepared = prepare(precompletion);
        }
        let prepared = prepared.map_err(|reason| self.refuse(&text(), &reason))?;
        Ok((precompletion, prepared))
    }

    pub(crate) fn extensions(&self) -> Result<&Extensions> {
        self.precompletion().map(|_| self.extensions.get_or_init(Extensions::default))
    }

    pub(crate) fn value_set(&self, range: &DataRange) -> Result<ValueSet> {
        let set = self.precompletion()?.schema.tbox.datatypes().value_set(range);
        set.map_err(|error| self.refuse(&self.ontology().names.functional(range).to_string(), &error.into()))
    }

    pub(crate) fn concept(&self, class: &ClassExpression, polarity: Polarity) -> Result<(&Precompletion, Concept)> {
        self.prepare(
            |precompletion| precompletion.schema.tbox.concept_as(class, polarity),
            || self.ontology().names.functional(class).to_string(),
        )
    }

    /// The named instances of a class, in the order of their ids.
    pub fn instances(&self, class: &ClassExpression) -> Result<Vec<Individual>> {
        let (precompletion, concept) = self.concept(class, Polarity::Negative)?;
        precompletion.instances(concept)
    }

    /// The named instances of each class, found in parallel.
    pub fn instances_of_each(&self, classes: &[ClassExpression]) -> Result<Vec<Vec<Individual>>> {
        self.precompletion()?;
        parallel::map(classes, |class| self.instances(class)).collect()
    }

    /// Whether the individual is an instance of the class, of its complement, or of neither.
    pub fn ask(&self, individual: Individual, class: &ClassExpression) -> Result<Verdict> {
        let (precompletion, concept) = self.concept(class, Polarity::Negative)?;
        if precompletion.is_instance(individual, concept)? {
            return Ok(Verdict::Yes);
        }
        let (precompletion, concept) = self.concept(class, Polarity::Positive)?;
        Ok(if precompletion.is_instance(individual, !concept)? { Verdict::No } else { Verdict::Unknown })
    }

    /// Whether the class has an instance in some model.
    pub fn is_satisfiable(&self, class: &ClassExpression) -> Result<bool> {
        let (precompletion, concept) = self.concept(class, Polarity::Positive)?;
        precompletion.is_satisfiable(concept)
    }

    /// Up to `max` minimal sets of axioms from which the conclusion follows, and none if it does not hold. They are the same on
    /// every run and for every thread count.
    ///
    /// For an instance, a class or an axiom these are, in the end, all such sets. For an inconsistency, one axiom of each is set aside until
    /// the rest is consistent, so every conflict shares an axiom with one that is listed. Only [`Conclusion::Inconsistent`] can be
    /// asked of an inconsistent knowledge base.
    pub fn explain(&self, conclusion: &Conclusion, max: usize) -> Result<Vec<Explanation>> {
        let holds = match conclusion {
            Conclusion::Inconsistent => self.found.is_err(),
            Conclusion::Instance(individual, class) => {
                let (precompletion, concept) = self.concept(class, Polarity::Negative)?;
                precompletion.is_instance(*individual, concept)?
            }
            Conclusion::Unsatisfiable(class) => !self.is_satisfiable(class)?,
            Conclusion::Axiom(axiom) => {
                self.precompletion()?;
                match self.rolled_up(std::slice::from_ref(axiom))?.pop() {
                    Some(rolled) if rolled != *axiom => return self.explain(&Conclusion::Axiom(rolled), max),
                    _ => self.entails(axiom)?,
                }
            }
        };
        if !holds {
            return Ok(Vec::new());
        }
        self.settings.progress.begin("explaining");
        let (ontology, make_engine) = (Arc::clone(self.shared()), Arc::clone(&self.make_engine));
        let entails = |part| match conclusion {
            Conclusion::Axiom(axiom) => self.variant(part).and_then(|part| quietly(|| part.entails(axiom))),
            _ => Ok(false),
        };
        let explainer = || Explainer::new(ontology, conclusion, &self.ignored, &self.settings, make_engine);
        rayon::scope(|_| explainer().explain(max, &entails))
    }

    /// The named classes of one individual but for `owl:Thing`, in the order of their ids.
    #[doc(hidden)]
    pub fn types(&self, individual: Individual) -> Result<Vec<abox_kb::Class>> {
        self.precompletion()?.types(individual)
    }

    /// The named classes of every named individual.
    pub fn realize(&self) -> Result<Realization> {
        info_span!("realize").in_scope(|| self.precompletion()?.realize())
    }

    /// The hierarchy of the named classes.
    pub fn classify(&self) -> Result<Taxonomy> {
        info_span!("classify").in_scope(|| self.precompletion()?.classify())
    }

    /// The pairs of satisfiable named classes that have no common instance.
    pub fn disjoint_classes(&self) -> Result<Disjointness> {
        info_span!("classify").in_scope(|| self.precompletion()?.disjoint_classes())
    }

    /// The hierarchies of the named object and data properties.
    pub fn classify_properties(&self) -> Result<PropertyTaxonomy> {
        info_span!("classify").in_scope(|| self.precompletion()?.classify_properties())
    }
}
