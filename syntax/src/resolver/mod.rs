//! Turns the names and class expressions that people type into those of a knowledge base, and back.

mod datatypes;
mod error;
mod index;
mod lookup;
mod new_name;
mod tables;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

use abox_vocabulary::{Class, ClassExpression, DataProperty, Individual, Literal, NameTable, Ontology, Property};

use crate::blocks::with_stack;
use crate::fault::{Fault, Stop};
use crate::manchester::{self, NameForm, Signature, is_plain_word};
use crate::standard::{self, PREFIXES};
use datatypes::datatypes_in;
pub use error::{ResolveError, ResolveErrorKind};
pub use index::local_name;
use index::{Index, Table, is_symbol};
use lookup::Lookup;
pub use new_name::NewName;
pub use tables::ResolverTables;
use tables::{Captions, Labels};

abox_vocabulary::id!(Datatype);

/// Reads names and Manchester class expressions against a knowledge base.
///
/// A name is `<IRI>`, `prefix:name`, a bare local name or a `'quoted label'`. KRSS names match in any letter case.
/// Making a resolver costs nothing: each index is built when it is first needed, so keep one for many questions.
///
/// ```
/// let text = "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Fish)))";
/// let ontology = abox_syntax::Loader::new().text("cats", text).finish()?;
/// let resolver = abox_syntax::Resolver::new(&ontology);
/// assert!(resolver.class_expression("Cat and eats only Fish").is_ok());
/// assert_eq!(resolver.class_expression("Fsih").unwrap_err().near_matches(), ["Fish"]);
/// # Ok::<(), abox_syntax::LoadError>(())
/// ```
pub struct Resolver<'a> {
    pub(crate) ontology: &'a Ontology,
    classes: Index<'a, Class>,
    properties: Index<'a, Property>,
    data_properties: Index<'a, DataProperty>,
    individuals: Index<'a, Individual>,
    datatypes: OnceLock<Index<'static, Datatype>>,
    labels: Cow<'a, OnceLock<Labels>>,
    captions: Cow<'a, OnceLock<Captions>>,
}

impl<'a> Resolver<'a> {
    /// A resolver for the names of `ontology`.
    pub fn new(ontology: &'a Ontology) -> Self {
        Self::with(ontology, None)
    }

    /// The same, but it keeps its indexes in `tables`.
    #[doc(hidden)]
    pub fn with(ontology: &'a Ontology, tables: Option<&'a ResolverTables>) -> Self {
        let (names, by_local) = (&ontology.names, |kind: usize| tables.map(|tables| &tables.by_local[kind]));
        Self {
            ontology,
            classes: Index::new(Cow::Borrowed(&names.classes), by_local(0)),
            properties: Index::new(Cow::Borrowed(&names.properties), by_local(1)),
            data_properties: Index::new(Cow::Borrowed(&names.data_properties), by_local(2)),
            individuals: Index::new(Cow::Borrowed(&names.individuals), by_local(3)),
            datatypes: OnceLock::new(),
            labels: tables.map(|tables| Cow::Borrowed(&tables.labels)).unwrap_or_default(),
            captions: tables.map(|tables| Cow::Borrowed(&tables.captions)).unwrap_or_default(),
        }
    }

    /// Parses a class expression in Manchester syntax.
    pub fn class_expression(&self, text: &str) -> Result<ClassExpression, ResolveError> {
        // A short text cannot nest deeply, and a new stack would cost more than parsing it.
        let parse = || self.parse(text, manchester::class_expression);
        if text.len() < 1000 { parse() } else { with_stack(parse) }
    }

    /// Finds an individual by its name.
    pub fn individual(&self, text: &str) -> Result<Individual, ResolveError> {
        self.parse(text, manchester::individual)
    }

    /// The IRI of an individual, which may be new if the text spells the IRI out.
    #[doc(hidden)]
    pub fn individual_iri(&self, text: &str) -> Result<Cow<'a, str>, ResolveError> {
        self.spelt_out(text, &[&self.individuals]).map_or_else(
            || Ok(self.ontology.names.individuals.name(self.individual(text)?).into()),
            |iri| Ok(iri.into()),
        )
    }

    /// The IRI that a text spells out, unless it is a name of something in `tables`.
    fn spelt_out(&self, text: &str, tables: &[&dyn Table]) -> Option<String> {
        let is_iri = |iri: &&str| iri.contains(':') && !iri.contains(|c: char| c <= ' ' || "<>\"'".contains(c));
        if let Some(iri) = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return Some(iri).filter(|iri| is_iri(iri) && !iri.starts_with("_:")).map(Into::into);
        }
        let (prefix, local) = Some(text).filter(is_iri)?.split_once(':')?;
        if prefix == "_" || !self.meanings(text, NameForm::Word, tables, 1).is_empty() {
            return None;
        }
        let mut namespaces = self.prefixes().filter(|known| known.0 == prefix).map(|known| known.1);
        match namespaces.next() {
            Some(first) => namespaces.all(|other| other == first).then(|| [first, local].concat()),
            None => (local.starts_with("//") || prefix == "urn").then(|| text.into()),
        }
    }

    /// The same for an object property, or for a data property if it `has_values`.
    #[doc(hidden)]
    pub fn property_iri(&self, text: &str, has_values: bool) -> Result<Cow<'a, str>, ResolveError> {
        let tables: [&dyn Table; 2] = [&self.properties, &self.data_properties];
        let is_new = |iri: &String| tables.iter().all(|table| table.exact(iri).is_none());
        if let Some(iri) = self.spelt_out(text, &tables).filter(is_new) {
            return Ok(iri.into());
        }
        let (names, filler) = (&self.ontology.names, if has_values { "value 0" } else { "Self" });
        let restriction = format!("{text} {filler}");
        match self.class_expression(&restriction)? {
            ClassExpression::DataHasValue(property, _) => Ok(names.data_properties.name(property).into()),
            ClassExpression::HasSelf(role) if !role.is_inverse() => Ok(names.properties.name(role.property()).into()),
            _ => Err(ResolveError::new(text, *Fault::syntax(0, "expected the name of a property"), None)),
        }
    }

    /// The shortest text that resolves to this entity alone: its local name, `prefix:name` or `<IRI>`.
    pub fn short_name<'i>(&self, iri: &'i str) -> Cow<'i, str> {
        let means =
            |word: &str| if is_plain_word(word) { self.means_only(word, NameForm::Word, iri) } else { Some(false) };
        let resolves = |word: &str| means(word) != Some(false);
        let local = if iri.starts_with("_:") { iri } else { local_name(iri) };
        if means(local) == Some(true) {
            return local.into();
        }
        let prefixed =
            self.prefixes().filter_map(|(prefix, start)| Some(format!("{prefix}:{}", iri.strip_prefix(start)?)));
        prefixed.filter(|word| resolves(word)).min_by_key(String::len).unwrap_or_else(|| format!("<{iri}>")).into()
    }

    /// The first label of an entity that is short enough for a name. One in English or in no language comes before any other.
    #[doc(hidden)]
    pub fn label(&self, iri: &str) -> Option<&str> {
        let is_foreign =
            |label: &&Literal| label.language.as_deref().is_some_and(|tag| tag.split('-').next() != Some("en"));
        let own = self.captions.get_or_init(|| tables::captions(self.ontology)).get(iri)?;
        own.iter().min_by_key(is_foreign).map(|label| &*label.lexical)
    }

    /// Whether the label, in quotes, resolves to this entity alone.
    pub(crate) fn is_sole_label(&self, label: &str, iri: &str) -> bool {
        self.means_only(label, NameForm::Quoted, iri) == Some(true)
    }

    /// Whether a name stands for `iri` alone, among each kind of entity that has this IRI. Nothing if no kind has it.
    fn means_only(&self, text: &str, form: NameForm, iri: &str) -> Option<bool> {
        let kinds: [&[&dyn Table]; 4] =
            [&[&self.classes], &[&self.properties, &self.data_properties], &[&self.individuals], &[self.datatypes()]];
        let own = kinds.iter().filter(|tables| tables.iter().any(|table| table.exact(iri).is_some()));
        own.map(|tables| self.meanings(text, form, tables, 2) == [iri]).reduce(|all, each| all && each)
    }

    fn parse<T>(&self, text: &str, parser: fn(&str, &mut dyn Signature) -> Stop<T>) -> Result<T, ResolveError> {
        let mut lookup = Lookup { resolver: self, miss: None, new_name: None };
        parser(text, &mut lookup).map_err(|fault| {
            let mut error = ResolveError::new(text, *fault, lookup.miss);
            error.new_name = lookup.new_name.filter(|_| error.kind() == ResolveErrorKind::Unknown);
            error
        })
    }

    fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.ontology.prefixes.iter().map(|(prefix, iri)| (&**prefix, &**iri)).chain(PREFIXES)
    }

    fn labels(&self) -> &Labels {
        self.labels.get_or_init(|| tables::labels(self.ontology))
    }

    /// The standard datatypes, and those that the knowledge base declares or uses.
    fn datatypes(&self) -> &Index<'static, Datatype> {
        self.datatypes.get_or_init(|| {
            let mut names = NameTable::default();
            let declared = self.ontology.declared.datatypes.iter().map(|iri| &**iri);
            let named =
                declared.chain(self.ontology.axioms.iter().flat_map(|statement| datatypes_in(&statement.axiom)));
            standard::datatypes().for_each(|iri| _ = names.intern(&iri));
            named.chain(self.ontology.assertions.literals.datatypes()).for_each(|iri| _ = names.intern(iri));
            Index::new(Cow::Owned(names), None)
        })
    }

    /// The entities in `tables` that a name can stand for, under the first reading that gives any. At most `enough`
    /// are taken from each table by local name.
    fn meanings<'t>(&self, text: &str, form: NameForm, tables: &[&'t dyn Table], enough: usize) -> Vec<&'t str> {
        let exact = |iri: &str| tables.iter().find_map(|table| table.exact(iri));
        let candidates = |fits: &dyn Fn(&str) -> bool| {
            tables.iter().flat_map(|table| table.candidates(text).filter(|name| fits(name)).take(enough)).collect()
        };
        let by_iri = || exact(text).into_iter().collect();
        let by_prefix = || {
            let Some((wanted, local)) = text.split_once(':') else { return Vec::new() };
            let namespaces = self.prefixes().filter(|prefix| prefix.0 == wanted);
            namespaces.filter_map(|prefix| exact(&[prefix.1, local].concat())).collect()
        };
        let by_local = || candidates(&|name| local_name(name) == text);
        let by_symbol = || candidates(&|name| is_symbol(name) && name.to_uppercase() == text.to_uppercase());
        let by_label = || self.labels().get(text).into_iter().flatten().filter_map(|iri| exact(iri)).collect();
        let readings: &[&dyn Fn() -> Vec<&'t str>] = match form {
            NameForm::Iri => &[&by_iri],
            NameForm::Word if text.contains(':') => &[&by_prefix, &by_iri, &by_local],
            NameForm::Word => &[&by_local, &by_symbol, &by_label],
            NameForm::Quoted => &[&by_label, &by_local, &by_symbol],
        };
        let mut found = readings.iter().map(|reading| reading()).find(|found| !found.is_empty()).unwrap_or_default();
        found.sort_unstable();
        found.dedup();
        found
    }
}

impl fmt::Debug for Resolver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resolver").finish_non_exhaustive()
    }
}
