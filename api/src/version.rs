//! One state of a knowledge base, and the names in a question about it, among them those that it does not have.

use std::sync::OnceLock;

use abox_kb::{Axiom, Cancel, Names, Ontology};
use abox_precompletion::{Attempt, Edit, Item, Reasoner, Taxonomy};
use abox_syntax::{DocumentSyntax, Loader, ResolveError, Resolver, ResolverTables};

use crate::error::{Error, Result};
use crate::options::Options;

/// A knowledge base as it is between two changes.
#[doc(hidden)]
pub struct Version {
    pub reasoner: Reasoner,
    tables: ResolverTables,
    declarations: OnceLock<Ontology>,
    memo: Memo,
}

/// What is made on first use, and holds until the next change.
#[derive(Default)]
struct Memo {
    taxonomy: OnceLock<Taxonomy>,
    #[cfg(feature = "sparql")]
    lexicon: OnceLock<abox_sparql::Lexicon>,
}

/// A question in ids, and the ontology that they belong to if that had to gain names.
pub(crate) struct Resolved<T> {
    pub question: T,
    pub widened: Option<Ontology>,
}

fn sizes(names: &Names) -> [usize; 4] {
    [names.classes.len(), names.properties.len(), names.data_properties.len(), names.individuals.len()]
}

impl Version {
    pub(crate) fn new(reasoner: Reasoner) -> Self {
        Self { reasoner, tables: ResolverTables::default(), declarations: OnceLock::new(), memo: Memo::default() }
    }

    /// A copy that can be changed while this one is read.
    pub(crate) fn fork(&self) -> Self {
        let (tables, declarations) = (self.tables.clone(), self.declarations.clone());
        Self { reasoner: self.reasoner.fork(), tables, declarations, memo: Memo::default() }
    }

    pub(crate) fn ontology(&self) -> &Ontology {
        self.reasoner.ontology()
    }

    pub(crate) fn error(&self, error: &abox_precompletion::Error) -> Error {
        Error::reasoning(error, self.ontology())
    }

    /// Tries a change in place.
    pub(crate) fn change(&mut self, edit: &Edit, cancel: &Cancel) -> Result<Attempt> {
        self.memo = Memo::default();
        let attempt = self.reasoner.change(edit, cancel).map_err(|error| self.error(&error))?;
        if let Attempt::Done(outcome) = &attempt {
            self.tables.catch_up(self.reasoner.ontology());
            let retracted = outcome.retracted.iter().map(|&place| (&edit.retracted.items[place], false));
            for (item, is_present) in retracted.chain(outcome.added.iter().map(|&it| (&edit.added.items[it], true))) {
                if let Item::Annotation(annotation) = item {
                    self.tables.annotate(annotation, is_present);
                }
            }
        }
        Ok(attempt)
    }

    pub fn taxonomy(&self) -> std::result::Result<&Taxonomy, abox_precompletion::Error> {
        match self.memo.taxonomy.get() {
            Some(known) => Ok(known),
            None => self.reasoner.classify().map(|made| self.memo.taxonomy.get_or_init(|| made)),
        }
    }

    #[cfg(feature = "sparql")]
    pub fn lexicon(&self) -> &abox_sparql::Lexicon {
        self.memo.lexicon.get_or_init(|| abox_sparql::Lexicon::new(self.ontology()))
    }

    /// The one axiom of a text in functional syntax, which has no new name. No file is touched.
    pub fn axiom(&self, text: &str) -> Result<Axiom> {
        let (text, cancel) = (format!("Ontology({text}\n)"), &self.reasoner.settings().cancel);
        let loader = Options::default().sealed("the axiom", &text, DocumentSyntax::Functional, cancel);
        let mut read = self.declarations().clone();
        let statements = loader.finish_axioms(&mut read).map_err(|error| Error::reading(&error))?;
        let Ok([only]) = <[_; 1]>::try_from(statements) else { return Err(Error::malformed("expected one axiom")) };
        let known = only.axiom.among(&read.names, &self.ontology().names);
        known.ok_or_else(|| Error::unknown("the axiom has a name that is not in the knowledge base"))
    }

    pub fn resolver(&self) -> Resolver<'_> {
        Resolver::with(self.ontology(), Some(&self.tables))
    }

    /// `note` is told the IRI of each new name.
    pub(crate) fn resolve<T>(
        &self,
        read: impl Fn(&Resolver<'_>) -> std::result::Result<T, ResolveError>,
        note: impl Fn(&str),
    ) -> Result<Resolved<T>> {
        let (mut outcome, mut widened) = (read(&self.resolver()), None);
        loop {
            let error = match outcome {
                Ok(question) => return Ok(Resolved { question, widened }),
                Err(error) => error,
            };
            let name = error.new_name().ok_or_else(|| Error::resolving(&error))?;
            note(name.iri());
            let ontology = widened.get_or_insert_with(|| self.ontology().clone());
            name.add_to(&mut ontology.names);
            outcome = read(&Resolver::new(ontology));
        }
    }

    /// The axioms of a document, read with the declarations of the knowledge base.
    pub(crate) fn axioms(&self, document: Loader) -> Result<Resolved<Vec<Axiom>>> {
        let (ontology, mut scratch) = (self.ontology(), Ontology::default());
        (scratch.names, scratch.declared) = (ontology.names.clone(), ontology.declared.clone());
        (scratch.sources, scratch.annotations) = (ontology.sources.clone(), ontology.annotations.clone());
        let statements = document.finish_axioms(&mut scratch).map_err(|error| Error::reading(&error))?;
        let widened = (sizes(&scratch.names) != sizes(&ontology.names)).then(|| {
            let mut widened = ontology.clone();
            widened.names = scratch.names;
            widened
        });
        Ok(Resolved { question: statements.into_iter().map(|statement| statement.axiom).collect(), widened })
    }

    pub(crate) fn declarations(&self) -> &Ontology {
        self.declarations.get_or_init(|| declarations_of(self.ontology()))
    }
}

/// An ontology that tells a reader what kind of entity each IRI is. Its size follows the schema's: it has no axiom, and an
/// individual only if that is a class or a property too.
pub fn declarations_of(ontology: &Ontology) -> Ontology {
    let (Ontology { names, declared, sources, .. }, mut few) = (ontology, Ontology::default());
    (few.names.classes, few.names.properties) = (names.classes.clone(), names.properties.clone());
    (few.names.data_properties, few.declared) = (names.data_properties.clone(), declared.clone());
    (few.declared.individuals, few.declared.class_origins, few.declared.undeclared) = Default::default();
    let entities = names.classes.all().chain(names.properties.all()).chain(names.data_properties.all());
    entities.filter(|iri| names.individuals.get(iri).is_some()).for_each(|iri| _ = few.names.individuals.intern(iri));
    let place_of = few.sources.absorb(sources, &mut few.declared.origins_mut().map(|origin| *origin));
    few.declared.origins_mut().for_each(|origin| *origin = place_of(*origin));
    few
}
