//! What the IRIs of the entailed graph stand for.

use abox_kb::{Axiom, Class, DataProperty, DataRange, Id, Ontology, Property};
use abox_vocabulary::AnnotationValue;
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexMap;
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNode, NamedNodeRef};
use tracing::warn;

use crate::error::Reasoned;
use crate::mentions::Mentions;
use crate::question::{Characteristic, Question};
use crate::reserved;
use crate::table::{Pair, Table, sorted};
use crate::terms::{Term, Terms};

/// Where the triples of a predicate come from.
pub enum Relation {
    Type,
    SameAs,
    DifferentFrom,
    Entailed(Question),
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
    pub classes: HashMap<Term, Class>,
    pub named_individual: Term,
    /// The object and data properties that a variable ranges over, sorted.
    pub properties: Vec<Term>,
    /// The top and the bottom properties.
    built_ins: [Term; 4],
    /// Sorted.
    pub datatypes: Vec<Term>,
    /// The type of each class and property.
    pub declarations: Table,
    /// The types of entities.
    kinds: [Term; 5],
}

impl Vocabulary {
    /// The triples that each take a test of entailment are in the graph only if the query names their vocabulary.
    pub fn new(ontology: &Ontology, terms: &Terms<'_>, mentions: &Mentions) -> Self {
        let (names, owl) = (&ontology.names, |name: &str| terms.iri(reserved::iri(&format!("owl:{name}")).as_str()));
        let mut predicates = IndexMap::<_, Vec<_>, _>::default();
        let mut add = |predicate, relation| predicates.entry(predicate).or_default().push(relation);
        add(terms.iri(rdf::TYPE.as_str()), Relation::Type);
        add(owl("sameAs"), Relation::SameAs);
        add(terms.iri(rdfs::SUB_CLASS_OF.as_str()), Relation::Inclusion(Entities::Classes, Way::Up));
        add(owl("equivalentClass"), Relation::Inclusion(Entities::Classes, Way::Both));
        // The hierarchies leave out the top and the bottom properties.
        let built_ins = ["topObjectProperty", "bottomObjectProperty", "topDataProperty", "bottomDataProperty"].map(owl);
        let wanted: Vec<_> = mentions.wanted().map(|name| terms.iri(reserved::iri(name).as_str())).collect();
        let inclusion = |way, question| match built_ins.iter().any(|term| wanted.contains(term)) {
            true => Relation::Entailed(question),
            false => Relation::Inclusion(Entities::Properties, way),
        };
        add(terms.iri(rdfs::SUB_PROPERTY_OF.as_str()), inclusion(Way::Up, Question::SubProperty));
        add(owl("equivalentProperty"), inclusion(Way::Both, Question::EquivalentProperty));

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

        let datatypes = datatypes(ontology, terms, mentions);
        for (name, &term) in mentions.wanted().zip(&wanted) {
            match (name, Question::of(name), Characteristic::of(name)) {
                ("rdfs:subClassOf" | "owl:equivalentClass" | "rdfs:subPropertyOf" | "owl:equivalentProperty", ..) => {}
                (_, Some(question), _) => add(term, Relation::Entailed(question)),
                (.., Some(it)) => add(terms.iri(rdf::TYPE.as_str()), Relation::Entailed(Question::Is(it, term))),
                ("owl:differentFrom", ..) => add(term, Relation::DifferentFrom),
                ("owl:topObjectProperty", ..) => add(term, Relation::Object(Property::TOP)),
                ("owl:topDataProperty", ..) => add(term, Relation::Data(DataProperty::TOP)),
                ("rdfs:Datatype", ..) => declarations.extend(datatypes.iter().map(|&datatype| (datatype, term))),
                _ => {}
            }
        }

        for (term, kind) in built_ins.into_iter().zip([object, object, data, data]) {
            declarations.extend(wanted.contains(&term).then_some((term, kind)));
        }
        let properties = sorted(declarations.iter().filter(|pair| [object, data].contains(&pair.1)).map(|pair| pair.0));
        let classes = class_terms.iter().copied().zip(names.classes.ids()).collect();
        let (declarations, kinds) =
            (declarations.into_iter().collect(), [class, object, data, annotation, named_individual]);
        Self {
            predicates,
            class_terms,
            classes,
            named_individual,
            properties,
            built_ins,
            datatypes,
            declarations,
            kinds,
        }
    }

    /// Whether [`Vocabulary::new`] adds anything for a query that has this reserved name.
    pub fn grows_with(name: &str) -> bool {
        let is_always_there = matches!(name, "rdf:type" | "owl:sameAs" | "owl:Thing" | "owl:NamedIndividual")
            || matches!(name, "owl:Class" | "rdfs:subClassOf");
        !is_always_there && !reserved::is_annotation(name)
    }

    pub fn class_term(&self, class: Class) -> Term {
        self.class_terms[class.index()]
    }

    /// Whether a term can stand in a triple of the graph.
    pub fn knows(&self, terms: &Terms<'_>, term: Term) -> bool {
        let has = |table: &Table| table.pairs().iter().any(|pair| pair.0 == term || pair.1 == term);
        let mentions = |relation: &Relation| match *relation {
            Relation::Annotation(ref table) => has(table),
            Relation::Entailed(Question::Is(_, characteristic)) => characteristic == term,
            _ => false,
        };
        terms.individual(term).is_some()
            || self.predicates.contains_key(&term)
            || self.classes.contains_key(&term)
            || [&self.kinds[..], &self.built_ins, &self.datatypes].iter().any(|list| list.contains(&term))
            || has(&self.declarations)
            || self.predicates.values().flatten().any(mentions)
    }

    /// Refuses a reserved predicate that stands for no axiom.
    pub fn require_predicate(&self, terms: &Terms<'_>, iri: &NamedNode) -> Reasoned<()> {
        let (name, term) = (reserved::name(iri.as_str()), terms.iri(iri.as_str()));
        let is_answered = self.predicates.contains_key(&term) || self.built_ins.contains(&term);
        if is_answered || name.is_empty() || reserved::is_annotation(&name) {
            Ok(())
        } else {
            Err(reserved::misplaced(&name))
        }
    }

    /// Refuses a reserved name that stands in no triple of the graph.
    pub fn require_name(&self, terms: &Terms<'_>, iri: &NamedNode) -> Reasoned<()> {
        let name = reserved::name(iri.as_str());
        let is_answered =
            name.is_empty() || reserved::is_annotation(&name) || self.knows(terms, terms.iri(iri.as_str()));
        if is_answered { Ok(()) } else { Err(reserved::misplaced(&name)) }
    }

    pub fn warn_if_unknown(&self, terms: &Terms<'_>, iri: NamedNodeRef<'_>) {
        if !self.knows(terms, terms.iri(iri.as_str())) {
            warn!("{iri} is not in the knowledge base, so it matches nothing");
        }
    }
}

/// Those of OWL 2, those that are defined or are a range, and those of XML Schema that the query names.
fn datatypes(ontology: &Ontology, terms: &Terms<'_>, mentions: &Mentions) -> Vec<Term> {
    let built_in = reserved::DATATYPES.split(' ').chain(mentions.wanted().filter(|name| reserved::is_datatype(name)));
    let own = ontology.axioms.iter().filter_map(|statement| match &statement.axiom {
        Axiom::DatatypeDefinition(name, _) | Axiom::DataPropertyRange(_, DataRange::Datatype(name)) => {
            Some(terms.iri(name))
        }
        _ => None,
    });
    sorted(built_in.map(|name| terms.iri(reserved::iri(name).as_str())).chain(own))
}

/// The annotations, by property.
fn annotations<'a>(ontology: &'a Ontology, terms: &Terms<'_>) -> IndexMap<&'a str, Vec<Pair>, DefaultHashBuilder> {
    let mut found = IndexMap::<_, Vec<_>, _>::default();
    for annotation in &ontology.annotations {
        let object = match &annotation.value {
            AnnotationValue::Name(name) => terms.name(name),
            AnnotationValue::Literal(literal) => terms.literal(literal.clone()),
        };
        found.entry(&*annotation.property).or_default().push((terms.name(&annotation.subject), object));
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
