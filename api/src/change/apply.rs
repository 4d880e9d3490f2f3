//! Makes a change: in place where it can, and else by starting over beside the version that is being read.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use abox_kb::{Cancel, Ontology};
use abox_precompletion::{Attempt, Conclusion, Edit, Item, Outcome, Part, Reasoner};
use abox_vocabulary::{Annotation, AnnotationValue};
use hashbrown::HashSet;
use tracing::warn;

use super::read::{Reader, twin};
use super::{Change, Changed};
use crate::answers::Explanation;
use crate::error::{Error, ErrorKind, Result, bounded};
use crate::knowledge_base::KnowledgeBase;
use crate::options::warn_of_ignored;
use crate::version::Version;
use crate::versions::Writer;

/// Runs parallel work on threads of its own. Those of the caller's pool may all be waiting for their turn to write, and one that
/// waited here for a task could pick up another that does.
fn apart<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build() else {
        return work();
    };
    let ended = std::thread::scope(|scope| scope.spawn(|| pool.install(work)).join());
    ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Hands the memory of a past version back to the system. Without this, glibc keeps about as much again as is in use.
pub fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code, reason = "it halves the memory after many changes")]
    // SAFETY: it takes no pointer, locks each arena, and touches no memory that is in use.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// How long readers and the writer wait for each other: about as long as a copy would take.
fn patience(ontology: &Ontology) -> Duration {
    Duration::from_nanos(1_000_000 + 10 * ontology.size() as u64)
}

impl KnowledgeBase {
    /// Makes all of a change, or none of it. Other threads may ask meanwhile, and each question sees the knowledge base wholly
    /// before or wholly after it.
    ///
    /// # Errors
    /// As [`Builder::build`](crate::Builder::build), and with [`ErrorKind::Inconsistent`] and an [`Error::explanation`] if the
    /// result would have no model. A knowledge base that has none takes any change that only retracts.
    pub fn apply(&self, change: &Change) -> Result<Changed> {
        bounded(|| self.make(change))
    }

    fn make(&self, change: &Change) -> Result<Changed> {
        let (options, serial) = (&self.options, || self.documents.fetch_add(1, Relaxed));
        let cancel = &Cancel::below(&[&options.settings.cancel, &change.cancel]);
        let edit = &Reader { version: &self.versions.read(), options, cancel, serial: &serial }.edit(change)?;
        let mut writer = self.versions.write();
        let excerpt = match self.in_place(&mut writer, edit, cancel)? {
            Attempt::Done(outcome) => return Ok(self.report(edit, outcome)),
            Attempt::Clash(excerpt) => Some(*excerpt),
            Attempt::Declined => None,
        };
        let (old, has_clashed) = (self.versions.read(), excerpt.is_some());
        let (next, outcome) = apart(|| {
            excerpt.map_or(Ok(()), |excerpt| self.refuse_nearby(excerpt, old.ontology(), cancel))?;
            let (next, outcome) = old.reasoner.start_over(edit, cancel).map_err(|error| old.error(&error))?;
            let may_stay_inconsistent = !old.reasoner.is_consistent() && edit.added.statements().next().is_none();
            if next.is_consistent() || may_stay_inconsistent { Ok((next, outcome)) } else { Err(refusal(&next)) }
        })?;
        debug_assert!(!has_clashed, "a change that clashed in place has a model");
        if next.ignored().len() > old.reasoner.ignored().len() {
            warn_of_ignored(next.ignored(), next.ontology());
        }
        self.install(&mut writer, old, next);
        Ok(self.report(edit, outcome))
    }

    fn install(&self, writer: &mut Writer<'_, Version>, old: Arc<Version>, mut next: Reasoner) {
        let is_large = old.ontology().size() > 1 << 16;
        next.set_cancel(&self.options.settings.cancel);
        writer.replace(Version::new(next));
        drop(old);
        if is_large {
            trim();
        }
    }

    fn in_place(&self, writer: &mut Writer<'_, Version>, edit: &Edit, cancel: &Cancel) -> Result<Attempt> {
        let mut version = self.versions.read();
        if version.reasoner.is_worn() && edit.is_local(version.ontology()) {
            let renewed = apart(|| version.reasoner.start_over(&Edit::default(), cancel));
            let (renewed, _) = renewed.map_err(|error| version.error(&error))?;
            self.install(writer, version, renewed);
            version = self.versions.read();
        }
        if !version.reasoner.suits(edit) {
            return Ok(Attempt::Declined);
        }
        let patience = patience(version.ontology());
        drop(version);
        match writer.in_place(patience, |version, interrupt| version.change(edit, &Cancel::below(&[cancel, interrupt])))
        {
            Some(Err(error)) if error.kind() == ErrorKind::Cancelled && cancel.check().is_ok() => {}
            Some(attempt) => return attempt,
            None => {}
        }
        let mut copy = self.versions.read().fork();
        let attempt = copy.change(edit, cancel)?;
        if matches!(attempt, Attempt::Done(_)) {
            writer.replace(copy);
        }
        Ok(attempt)
    }

    /// Fails with the refusal, if the axioms around its clash are enough to explain it.
    fn refuse_nearby(&self, mut excerpt: Ontology, whole: &Ontology, cancel: &Cancel) -> Result<()> {
        let names = &excerpt.names;
        let is_known = |annotation: &&Annotation| {
            let iri = &annotation.subject;
            names.individuals.get(iri).is_some()
                || names.classes.get(iri).is_some()
                || names.properties.get(iri).is_some()
                || names.data_properties.get(iri).is_some()
        };
        excerpt.annotations = whole.annotations.iter().filter(is_known).cloned().collect();
        let mut settings = self.options.settings.clone();
        settings.cancel = cancel.clone();
        let quiet = tracing::Dispatch::none();
        let near =
            tracing::dispatcher::with_default(&quiet, || Reasoner::new(excerpt, settings, self.options.factory()));
        let near = near.map_err(|error| Error::reasoning(&error, &Ontology::default()))?;
        if near.is_consistent() { Ok(()) } else { Err(refusal(&near)) }
    }

    fn report(&self, edit: &Edit, mut outcome: Outcome) -> Changed {
        outcome.retracted.dedup();
        let absent = absent(&edit.retracted, &outcome.retracted);
        if let [first, others @ ..] = &absent[..] {
            let more = if others.is_empty() { String::new() } else { format!(", nor were {} more", others.len()) };
            warn!("{first} was never asserted{more}, so retracting does nothing there");
        }
        let mut changed =
            Changed { added: outcome.added.len(), retracted: outcome.retracted.len(), absent, ..Changed::default() };
        let version = self.versions.read();
        for change in outcome.types {
            let list = if change.is_gained { &mut changed.gained } else { &mut changed.lost };
            list.push((change.individual.into(), version.ontology().names.classes.name(change.class).into()));
        }
        changed.gained.sort_unstable();
        changed.lost.sort_unstable();
        changed
    }
}

/// The error for a change that led to this inconsistent knowledge base.
fn refusal(reasoner: &Reasoner) -> Error {
    match reasoner.explain(&Conclusion::Inconsistent, 1) {
        Ok(found) => Error::refusal(Explanation::all(&found, reasoner.ontology()).pop()),
        Err(error) => Error::reasoning(&error, reasoner.ontology()),
    }
}

/// The items but for the sorted `found` ones, as text. A frame in Manchester syntax declares its subject whether that is meant
/// or not, so a declaration counts only if no axiom stands beside it.
fn absent(part: &Part, found: &[usize]) -> Vec<String> {
    if found.len() == part.items.len() {
        return Vec::new();
    }
    let spoken_of: HashSet<_> = part.statements().flat_map(|it| it.axiom.clone().into_individuals()).collect();
    let term = |name: &str| if name.starts_with("_:") { name.to_owned() } else { format!("<{name}>") };
    let text = |item: &Item| match item {
        Item::Axiom(statement) => Some(part.names.functional(&statement.axiom).to_string()),
        Item::Individual(individual) if spoken_of.contains(individual) => None,
        &Item::Individual(it) => {
            Some(format!("Declaration(NamedIndividual({}))", term(part.names.individuals.name(it))))
        }
        Item::Annotation(Annotation { subject, property, value }) => {
            let value = match value {
                AnnotationValue::Name(name) => term(name),
                AnnotationValue::Literal(literal) => part.names.functional(literal).to_string(),
            };
            Some(format!("AnnotationAssertion(<{property}> {} {value})", term(subject)))
        }
    };
    // An assertion and an annotation that RDF writes alike count as one.
    let triple = |item: &Item| if let Item::Annotation(it) = item { Some(it.clone()) } else { twin(item, &part.names) };
    let mut seen: HashSet<_> = found.iter().filter_map(|&place| triple(&part.items[place])).collect();
    let missing = part.items.iter().enumerate().filter(|entry| found.binary_search(&entry.0).is_err());
    missing.filter(|entry| triple(entry.1).is_none_or(|it| seen.insert(it))).filter_map(|it| text(it.1)).collect()
}
