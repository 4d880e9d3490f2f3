//! The answers that are more than a list of IRIs.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use abox_kb::{Id, Literal, NameTable, Names, Ontology, Origin};
use abox_syntax::ManchesterWriter;
use abox_vocabulary::{Annotation, AnnotationValue};

/// The names of some ids, sorted.
pub(crate) fn iris<I: Id>(names: &NameTable<I>, ids: impl IntoIterator<Item = I>) -> Vec<String> {
    let mut iris: Vec<String> = ids.into_iter().map(|id| names.name(id).into()).collect();
    iris.sort_unstable();
    iris
}

/// The entailed inclusions between the named classes, or between the named properties of one kind. The top and the bottom one
/// are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hierarchy {
    /// For each satisfiable one, the others that include it, with its equivalents, sorted.
    pub above: BTreeMap<String, Vec<String>>,
    /// For each satisfiable one, its equivalents and its parents, sorted.
    pub nearest: BTreeMap<String, Vec<String>>,
    /// Those that are empty in every model.
    pub unsatisfiable: BTreeSet<String>,
}

impl Hierarchy {
    /// `place` gives the lists of one that is satisfiable.
    pub(crate) fn new<I: Id>(names: &NameTable<I>, place: impl Fn(I) -> Option<[Vec<I>; 2]>) -> Self {
        let mut hierarchy = Self::default();
        // The top and the bottom one come first.
        for (id, name) in names.ids().skip(2).map(|id| (id, names.name(id))) {
            if let Some([above, nearest]) = place(id) {
                hierarchy.above.insert(name.into(), iris(names, above));
                hierarchy.nearest.insert(name.into(), iris(names, nearest));
            } else {
                hierarchy.unsatisfiable.insert(name.into());
            }
        }
        hierarchy
    }
}

/// The satisfiable named classes around an expression, without `owl:Thing`. Each list is sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// Those strictly below it.
    pub below: Vec<String>,
    /// Those that equal it.
    pub equivalent: Vec<String>,
    /// Those strictly above it.
    pub above: Vec<String>,
}

/// All that is entailed of one individual, but for its classes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facts {
    /// By object property: the named individuals that it is related to, sorted.
    pub related: BTreeMap<String, Vec<String>>,
    /// By data property: its values.
    pub values: BTreeMap<String, Vec<Literal>>,
    /// Its other names, sorted.
    pub same_as: Vec<String>,
}

impl Facts {
    pub(crate) fn new(facts: abox_precompletion::Facts, ontology: &Ontology) -> Self {
        let names = &ontology.names;
        let mut named = Self { same_as: iris(&names.individuals, facts.same_as), ..Self::default() };
        for run in facts.related.chunk_by(|first, second| first.0 == second.0) {
            let objects = iris(&names.individuals, run.iter().map(|pair| pair.1));
            named.related.insert(names.properties.name(run[0].0).into(), objects);
        }
        for (property, value) in facts.values {
            named.values.entry(names.data_properties.name(property).into()).or_default().push(value);
        }
        named
    }
}

/// An axiom, of the knowledge base or of an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Axiom {
    /// In functional syntax, with full IRIs.
    pub functional: String,
    /// In Manchester syntax, with short names, for people.
    pub manchester: String,
    /// Its document, and its line there, counted from 1.
    pub place: Option<(String, u32)>,
    pub(crate) exact: Exact,
}

impl Axiom {
    fn all(axioms: Vec<(&abox_kb::Axiom, Origin)>, ontology: &Ontology) -> Vec<Self> {
        let (writer, mut names) = (ManchesterWriter::new(ontology), Names::default());
        let exact = Vec::from_iter(axioms.iter().map(|it| it.0.clone().rename(&ontology.names, &mut names)));
        let names = Arc::new(naming(names, ontology, &writer));
        let axiom = |((axiom, origin), exact): ((&abox_kb::Axiom, _), _)| Self {
            exact: Exact(exact, Arc::clone(&names)),
            functional: ontology.names.functional(axiom).to_string(),
            manchester: writer.axiom(axiom).to_string(),
            place: ontology.place(origin).map(|(file, line)| (file.into(), line)),
        };
        axioms.into_iter().zip(exact).map(axiom).collect()
    }

    /// The axiom in ids, and an ontology that has just its names and their labels.
    #[doc(hidden)]
    pub fn exact(&self) -> (&abox_kb::Axiom, &Ontology) {
        (&self.exact.0, &self.exact.1)
    }

    /// Axioms that stand in no document.
    pub(crate) fn unplaced(axioms: &[abox_kb::Axiom], ontology: &Ontology) -> Vec<Self> {
        Self::all(axioms.iter().map(|axiom| (axiom, Origin::default())).collect(), ontology)
    }
}

/// An ontology without axioms that calls some names as `whole` does.
fn naming(names: Names, whole: &Ontology, writer: &ManchesterWriter) -> Ontology {
    let label = |iri: &str| {
        let datatype = "http://www.w3.org/2001/XMLSchema#string".into();
        let label = Literal { lexical: writer.resolver().label(iri)?.into(), datatype, language: None };
        let property = "http://www.w3.org/2000/01/rdf-schema#label".into();
        Some(Annotation { subject: iri.into(), property, value: AnnotationValue::Literal(label) })
    };
    let iris = names.individuals.all().chain(names.classes.all());
    let iris = iris.chain(names.properties.all()).chain(names.data_properties.all());
    let mut few = Ontology::default();
    (few.annotations, few.prefixes) = (iris.filter_map(label).collect(), whole.prefixes.clone());
    few.names = names;
    few
}

/// An axiom over names of its own, for a change to retract. Its text would not do: that can have a blank node, or an escape.
#[derive(Clone)]
pub(crate) struct Exact(pub abox_kb::Axiom, pub Arc<Ontology>);

impl Exact {
    fn text(&self) -> String {
        self.1.names.functional(&self.0).to_string()
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

impl Eq for Exact {}

impl fmt::Debug for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Exact").finish_non_exhaustive()
    }
}

/// Axioms from which a conclusion follows, and of which none can go.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The axioms, ordered from the assertions to the clash.
    pub axioms: Vec<Axiom>,
}

impl Explanation {
    pub(crate) fn all(found: &[abox_precompletion::Explanation], ontology: &Ontology) -> Vec<Self> {
        let statements = found.iter().flat_map(|explanation| &explanation.statements);
        let mut axioms = Axiom::all(statements.map(|it| (&it.axiom, it.origin)).collect(), ontology).into_iter();
        found.iter().map(|it| Self { axioms: axioms.by_ref().take(it.statements.len()).collect() }).collect()
    }
}
