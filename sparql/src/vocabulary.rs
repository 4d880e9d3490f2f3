//! What the IRIs of the entailed graph stand for.

use abox_kb::{Class, DataProperty, Id, Ontology, Property};
use abox_vocabulary::AnnotationValue;
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexMap;
use oxrdf::NamedNodeRef;
use oxrdf::vocab::{rdf, rdfs};
use tracing::warn;

use crate::table::{Pair, Table};
use crate::terms::{Term, Terms};

const OWL: &str = "http://www.w3.org/2002/07/owl#";
const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";

/// Where the triples of a predicate come from.
pub enum Relation {
    Type,
    SameAs,
    Inclusion(Entities, Way),
    Object(Property),
    Data(DataProperty),
    Annotation(Table),
}

pub struct Vocabulary {
    /// An IRI has several relations only if it names properties of several kinds.
    pub predicates: IndexMap<Term, Vec<Relation>, DefaultHashBuilder>,
    /// By class.
    pub class_terms: Vec<Term>,
    /// The class whose instances have a term as their type.
    pub classes: HashMap<Term, Class>,
    pub named_individual: Term,
    /// The type of each class and property.
    pub declarations: Table,
}

impl Vocabulary {
    pub fn new(ontology: &Ontology, terms: &Terms<'_>) -> Self {
        let (names, owl) = (&ontology.names, |name: &str| terms.iri(&format!("{OWL}{name}")));
        let mut predicates = IndexMap::<_, Vec<_>, _>::default();
        let mut add = |predicate, relation| predicates.entry(predicate).or_default().push(relation);
        add(terms.iri(rdf::TYPE.as_str()), Relation::Type);
        add(owl("sameAs"), Relation::SameAs);
        add(terms.iri(rdfs::SUB_CLASS_OF.as_str()), Relation::Inclusion(Entities::Classes, Way::Up));
        add(owl("equivalentClass"), Relation::Inclusion(Entities::Classes, Way::Both));
        add(terms.iri(rdfs::SUB_PROPERTY_OF.as_str()), Relation::Inclusion(Entities::Properties, Way::Up));
        add(owl("equivalentProperty"), Relation::Inclusion(Entities::Properties, Way::Both));

        let class_terms: Vec<_> = names.classes.ids().map(|class| terms.iri(names.classes.name(class))).collect();
        let [class, object, data, annotation, named_individual] =
            ["Class", "ObjectProperty", "DatatypeProperty", "AnnotationProperty", "NamedIndividual"].map(owl);
        let mut declarations: Vec<Pair> = class_terms.iter().map(|&term| (term, class)).collect();
        let mut declare = |iri, kind, relation| {
            let predicate = terms.iri(iri);
            declarations.push((predicate, kind));
            add(predicate, relation);
        };
        for property in names.properties.ids().filter(|&property| property > Property::BOTTOM) {
            declare(names.properties.name(property), object, Relation::Object(property));
        }
        for property in names.data_properties.ids().filter(|&property| property > DataProperty::BOTTOM) {
            declare(names.data_properties.name(property), data, Relation::Data(property));
        }
        for (iri, pairs) in annotations(ontology, terms) {
            declare(iri, annotation, Relation::Annotation(pairs.into_iter().collect()));
        }

        let mut classes: HashMap<_, _> = class_terms.iter().copied().zip(names.classes.ids()).collect();
        classes.insert(named_individual, Class::THING);
        Self { predicates, class_terms, classes, named_individual, declarations: declarations.into_iter().collect() }
    }

    pub fn class_term(&self, class: Class) -> Term {
        self.class_terms[class.index()]
    }

    pub fn warn_if_unknown(&self, terms: &Terms<'_>, iri: NamedNodeRef<'_>) {
        let term = terms.iri(iri.as_str());
        let has = |table: &Table| table.pairs().iter().any(|pair| pair.0 == term || pair.1 == term);
        let annotates = |relation: &Relation| matches!(relation, Relation::Annotation(table) if has(table));
        if terms.individual(term).is_some()
            || self.predicates.contains_key(&term)
            || self.classes.contains_key(&term)
            || has(&self.declarations)
            || self.predicates.values().flatten().any(annotates)
        {
            return;
        }
        if [OWL, RDF, RDFS].iter().any(|namespace| iri.as_str().starts_with(namespace)) {
            warn!("{iri} matches nothing: a query sees types, property values, equality, hierarchies and annotations");
        } else {
            warn!("{iri} is not in the knowledge base, so it matches nothing");
        }
    }
}

/// The annotations without anonymous individuals, by property.
fn annotations<'a>(ontology: &'a Ontology, terms: &Terms<'_>) -> IndexMap<&'a str, Vec<Pair>, DefaultHashBuilder> {
    let mut found = IndexMap::<_, Vec<_>, _>::default();
    let named = |name: &str| (!name.starts_with("_:")).then(|| terms.iri(name));
    for annotation in &ontology.annotations {
        let object = match &annotation.value {
            AnnotationValue::Name(name) => named(name),
            AnnotationValue::Literal(literal) => Some(terms.literal(literal.clone())),
        };
        found.entry(&*annotation.property).or_default().extend(named(&annotation.subject).zip(object));
    }
    found
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entities {
    Classes,
    Properties,
}

/// Where the relatives of an entity lie.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Way {
    Up,
    Down,
    /// These are its equivalents.
    Both,
}

impl Way {
    pub fn reversed(self) -> Self {
        match self {
            Self::Up => Self::Down,
            Self::Down => Self::Up,
            Self::Both => Self::Both,
        }
    }
}
