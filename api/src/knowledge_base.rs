//! The questions.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use abox_kb::{Axiom, Ontology};
use abox_precompletion::{Reasoner, Verdict};
use abox_syntax::{Loader, ResolveError, Resolver};
use tracing::warn;

use crate::answers::{Facts, iris};
use crate::error::{Error, Result, bounded};
use crate::options::{Options, warn_of_ignored};
use crate::version::{Resolved, Version};
use crate::versions::Versions;

type Reasoned<T> = std::result::Result<T, abox_precompletion::Error>;

/// A knowledge base, loaded once, that answers many questions from many threads, and [takes changes](Self::apply).
///
/// A class is an expression in Manchester syntax. A name is `<IRI>`, `prefix:name`, a bare local name or a `'quoted label'`. In
/// the first two forms it may be new to the knowledge base. Such a question gets a warning, and costs a new consistency check.
///
/// Every question but those about consistency and entailment fails with [`ErrorKind::Inconsistent`](crate::ErrorKind) if the
/// knowledge base has no model.
pub struct KnowledgeBase {
    pub(crate) versions: Versions<Version>,
    pub(crate) options: Options,
    /// How many documents the changes have brought.
    pub(crate) documents: AtomicU64,
}

impl KnowledgeBase {
    pub(crate) fn new(ontology: Ontology, options: Options) -> Result<Self> {
        let reasoner = options.reasoner(&Arc::new(ontology))?;
        warn_of_ignored(reasoner.ignored(), reasoner.ontology());
        Ok(Self::of(Version::new(reasoner), options))
    }

    pub(crate) fn of(version: Version, options: Options) -> Self {
        Self { versions: Versions::new(version), options, documents: AtomicU64::new(1) }
    }

    /// The latest version, whose reasoner answers in ids. The command writes millions of rows from those.
    #[doc(hidden)]
    pub fn version(&self) -> Arc<Version> {
        self.versions.read()
    }

    pub(crate) fn answer<Q, A>(
        &self,
        resolve: impl FnOnce(&Version) -> Result<Resolved<Q>>,
        ask: impl FnOnce(&Reasoner, Q) -> Reasoned<A>,
    ) -> Result<A> {
        let version = self.version();
        let resolved = resolve(&version)?;
        let widened = resolved.widened.map(|ontology| self.options.reasoner(&Arc::new(ontology))).transpose()?;
        let reasoner = widened.as_ref().unwrap_or(&version.reasoner);
        bounded(|| ask(reasoner, resolved.question).map_err(|error| Error::reasoning(&error, reasoner.ontology())))
    }

    pub(crate) fn about<Q, A>(
        &self,
        read: impl Fn(&Resolver<'_>) -> std::result::Result<Q, ResolveError>,
        ask: impl FnOnce(&Reasoner, Q) -> Reasoned<A>,
    ) -> Result<A> {
        let note = |iri: &str| warn!("<{iri}> is not in the knowledge base, so nothing is asserted of it");
        self.answer(|version| version.resolve(read, note), ask)
    }

    pub(crate) fn about_axioms<A>(
        &self,
        document: &str,
        ask: impl FnOnce(&Reasoner, Vec<Axiom>) -> Reasoned<A>,
    ) -> Result<A> {
        let options = Options { syntax: None, ..self.options.clone() };
        let document = options.apply(Loader::new().text("the axioms", document), &options.settings.cancel);
        self.answer(|version| version.axioms(document), ask)
    }

    pub(crate) fn about_all<A>(&self, ask: impl FnOnce(&Reasoner) -> Reasoned<A>) -> Result<A> {
        let version = self.version();
        bounded(|| ask(&version.reasoner).map_err(|error| version.error(&error)))
    }

    /// Whether the knowledge base has a model.
    pub fn is_consistent(&self) -> bool {
        self.version().reasoner.is_consistent()
    }

    /// The named individuals that are in the class in every model, sorted.
    pub fn instances(&self, class: &str) -> Result<Vec<String>> {
        self.about(
            |names| names.class_expression(class),
            |reasoner, class| Ok(iris(&reasoner.ontology().names.individuals, reasoner.instances(&class)?)),
        )
    }

    /// Whether the individual is in the class, in its complement, or in neither for certain.
    pub fn ask(&self, individual: &str, class: &str) -> Result<Verdict> {
        self.about(
            |names| Ok((names.individual(individual)?, names.class_expression(class)?)),
            |reasoner, (individual, class)| reasoner.ask(individual, &class),
        )
    }

    /// The named classes of an individual but for `owl:Thing`, sorted.
    pub fn types(&self, individual: &str) -> Result<Vec<String>> {
        self.about(
            |names| names.individual(individual),
            |reasoner, individual| Ok(iris(&reasoner.ontology().names.classes, reasoner.types(individual)?)),
        )
    }

    /// The most specific of the [`KnowledgeBase::types`].
    #[doc(hidden)]
    pub fn direct_types(&self, individual: &str) -> Result<Vec<String>> {
        let version = self.version();
        self.about(
            |names| names.individual(individual),
            |reasoner, individual| {
                let own = (!std::ptr::eq(reasoner, &version.reasoner)).then(|| reasoner.classify()).transpose()?;
                let taxonomy = own.as_ref().map_or_else(|| version.taxonomy(), Ok)?;
                Ok(iris(&reasoner.ontology().names.classes, taxonomy.most_specific(&reasoner.types(individual)?)))
            },
        )
    }

    /// The edges, the values and the other names of an individual.
    pub fn facts(&self, individual: &str) -> Result<Facts> {
        self.about(
            |names| names.individual(individual),
            |reasoner, individual| Ok(Facts::new(reasoner.facts(individual)?, reasoner.ontology())),
        )
    }

    /// The named individuals in the class as a database reads it, sorted: there are no other individuals, and what is not
    /// entailed is false. The facts that this needs are kept for later questions, until the next change.
    pub fn closed_instances(&self, class: &str) -> Result<Vec<String>> {
        self.about(
            |names| names.class_expression(class),
            |reasoner, class| {
                Ok(iris(&reasoner.ontology().names.individuals, reasoner.closed_instances(&[class])?.concat()))
            },
        )
    }

    /// Whether the individual is among the [`KnowledgeBase::closed_instances`].
    pub fn closed_ask(&self, individual: &str, class: &str) -> Result<bool> {
        self.about(
            |names| Ok((names.individual(individual)?, names.class_expression(class)?)),
            |reasoner, (individual, class)| reasoner.closed_ask(individual, &class),
        )
    }

    /// Whether the class has an instance in some model.
    pub fn is_satisfiable(&self, class: &str) -> Result<bool> {
        self.about(|names| names.class_expression(class), |reasoner, class| reasoner.is_satisfiable(&class))
    }

    /// Whether the axioms of a document, in any syntax, hold together in every model.
    pub fn entails(&self, document: &str) -> Result<bool> {
        self.about_axioms(document, |reasoner, axioms| reasoner.entails_all(&axioms))
    }

    /// The results of a SELECT, ASK or CONSTRUCT query over the entailed facts.
    #[cfg(feature = "sparql")]
    pub fn query(&self, sparql: &str) -> Result<abox_sparql::Results> {
        let query = abox_sparql::Query::parse(sparql).map_err(|error| Error::parsing(&error))?;
        let version = self.version();
        query
            .evaluate_with(&version.reasoner, version.lexicon())
            .map_err(|error| Error::querying(&error, version.ontology()))
    }
}

impl fmt::Debug for KnowledgeBase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KnowledgeBase").field("is_consistent", &self.is_consistent()).finish_non_exhaustive()
    }
}
