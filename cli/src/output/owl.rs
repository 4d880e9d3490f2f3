//! Entailments as an ontology: in Turtle, N-Triples or the functional syntax.

use std::collections::BTreeSet;
use std::io::{self, Write};

use abox_kb::{Class, Id, Individual, NameTable, Names, Ontology};
use tracing::warn;

use super::order::{self, Kind, Order, Place, own};
use super::rows;
use super::terms::{MINTED, OWL, RDF, RDFS, STANDARD, Terms};
use super::{Format, no_such_form};
use crate::answer::{Answer, Disjoint, Types};
use crate::facts::{AllFacts, Batch};

pub fn write(format: Format, answer: &Answer, ontology: &Ontology, out: &mut (impl Write + Send)) -> io::Result<()> {
    let names = &ontology.names;
    let mut document = Document { syntax: Syntax { format, terms: Terms::new(format, ontology) }, out };
    document.open()?;
    match answer {
        Answer::Types(types) => document.types(types, ontology),
        Answer::Facts(facts) => document.facts(facts, ontology),
        Answer::Hierarchy { taxonomy, direct, stated } => {
            document.order(&Order::of_classes(taxonomy, stated, names), *direct)
        }
        Answer::PropertyHierarchy { taxonomy, direct, stated } => {
            let (object, data) = order::of_properties(taxonomy, stated, names);
            document.order(&object, *direct).and_then(|()| document.order(&data, *direct))
        }
        Answer::Disjoint(pairs) => document.disjoint(pairs, &names.classes),
        _ => Err(no_such_form(format)),
    }?;
    document.close()
}

/// A kind of axiom with a subject and an object, as the text around them in one syntax.
enum Verb {
    Predicate(String),
    /// What opens the axiom, and whether its object comes first.
    Keyword(String, bool),
}

struct Syntax<'a> {
    format: Format,
    terms: Terms<'a>,
}

impl Syntax<'_> {
    /// An axiom of the vocabulary, by its keyword in the functional syntax and its predicate in RDF.
    fn verb(&self, keyword: &str, predicate: [&str; 2]) -> Verb {
        match (self.format, predicate) {
            (Format::Functional, _) => Verb::Keyword(format!("{keyword}("), predicate == [RDF, "type"]),
            (Format::Turtle, [RDF, "type"]) => Verb::Predicate("a".into()),
            _ => Verb::Predicate(self.terms.name(&predicate.concat())),
        }
    }

    /// The assertion of each property, by its index.
    fn assertions<I: Id>(&self, keyword: &str, names: &NameTable<I>) -> Vec<Verb> {
        let verb = |property| match self.format {
            Format::Functional => Verb::Keyword(format!("{keyword}({property} "), false),
            _ => Verb::Predicate(property),
        };
        self.terms.table(names).into_iter().map(verb).collect()
    }

    /// Appends the axioms about one subject.
    fn about<'v>(&self, subject: &str, axioms: impl Iterator<Item = (&'v Verb, impl AsRef<str>)>, text: &mut String) {
        let mut open = None;
        for (verb, object) in axioms {
            let object = object.as_ref();
            match verb {
                Verb::Keyword(start, false) => text.extend([start, subject, " ", object, ")\n"]),
                Verb::Keyword(start, true) => text.extend([start, object, " ", subject, ")\n"]),
                Verb::Predicate(predicate) if self.format == Format::NTriples => {
                    text.extend([subject, " ", predicate, " ", object, " .\n"]);
                }
                Verb::Predicate(predicate) => match open.replace(predicate) {
                    None => text.extend([subject, " ", predicate, " ", object]),
                    Some(last) if last == predicate => text.extend([", ", object]),
                    Some(_) => text.extend([" ;\n    ", predicate, " ", object]),
                },
            }
        }
        text.extend(open.map(|_| " .\n"));
    }
}

struct Document<'a, W> {
    syntax: Syntax<'a>,
    out: &'a mut W,
}

impl<W: Write + Send> Document<'_, W> {
    fn open(&mut self) -> io::Result<()> {
        let prefixes = &self.syntax.terms.prefixes;
        let text: String = match self.syntax.format {
            Format::Functional => {
                let declared = prefixes.iter().skip(STANDARD.len());
                declared
                    .map(|(prefix, iri)| format!("Prefix({prefix}:=<{iri}>)\n"))
                    .chain(["Ontology(\n".into()])
                    .collect()
            }
            _ => prefixes.iter().map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> .\n")).collect(),
        };
        self.out.write_all(text.as_bytes())
    }

    fn close(self) -> io::Result<()> {
        if self.syntax.terms.has_minted() {
            warn!("some names are no absolute IRIs; they are written percent-encoded after `{MINTED}`");
        }
        if self.syntax.format == Format::Functional { writeln!(self.out, ")") } else { Ok(()) }
    }

    /// OWL 2 DL wants every class, property and datatype declared, but no individual.
    fn declare(&mut self, keyword: &str, class: [&str; 2], names: &[&str]) -> io::Result<()> {
        let syntax = &self.syntax;
        let (is_a, class) = (syntax.verb("", [RDF, "type"]), syntax.terms.name(&class.concat()));
        rows::write(self.out, names.len(), |index, text| {
            let entity = syntax.terms.name(names[index]);
            match syntax.format {
                Format::Functional => text.extend(["Declaration(", keyword, "(", &entity, "))\n"]),
                _ => syntax.about(&entity, [(&is_a, &class)].into_iter(), text),
            }
        })
    }

    fn declare_all<I: Id>(&mut self, kind: Kind, names: &NameTable<I>) -> io::Result<()> {
        let (keyword, class) = match kind {
            Kind::Class => ("Class", "Class"),
            Kind::ObjectProperty => ("ObjectProperty", "ObjectProperty"),
            Kind::DataProperty => ("DataProperty", "DatatypeProperty"),
        };
        self.declare(keyword, [OWL, class], &own(names).into_iter().map(|id| names.name(id)).collect::<Vec<_>>())
    }

    fn types(&mut self, types: &Types, Ontology { names, .. }: &Ontology) -> io::Result<()> {
        self.declare_all(Kind::Class, &names.classes)?;
        let syntax = &self.syntax;
        let (is_a, classes) = (syntax.verb("ClassAssertion", [RDF, "type"]), syntax.terms.table(&names.classes));
        rows::write(self.out, names.individuals.len(), |index, text| {
            let individual = Individual::from_index(index);
            let types = types.of(individual);
            if !types.is_empty() {
                let subject = syntax.terms.name(names.individuals.name(individual));
                syntax.about(&subject, types.iter().map(|class| (&is_a, &classes[class.index()])), text);
            }
        })
    }

    fn facts(&mut self, all: &AllFacts, ontology: &Ontology) -> io::Result<()> {
        let names = &ontology.names;
        self.declare_all(Kind::ObjectProperty, &names.properties)?;
        self.declare_all(Kind::DataProperty, &names.data_properties)?;
        let mut declared = BTreeSet::new();
        all.write(|batch| {
            let used = batch.iter().flat_map(|(_, facts)| &facts.values).map(|(_, literal)| &*literal.datatype);
            let custom = used.filter(|datatype| !STANDARD.iter().any(|standard| datatype.starts_with(standard.1)));
            let mut custom = Vec::from_iter(BTreeSet::from_iter(custom));
            custom.retain(|&datatype| declared.insert(datatype.to_owned()));
            self.declare("Datatype", [RDFS, "Datatype"], &custom).and_then(|()| self.batch(batch, names))
        })
    }

    fn batch(&mut self, facts: &Batch, names: &Names) -> io::Result<()> {
        let syntax = &self.syntax;
        let relates = syntax.assertions("ObjectPropertyAssertion", &names.properties);
        let has_value = syntax.assertions("DataPropertyAssertion", &names.data_properties);
        let is_same = syntax.verb("SameIndividual", [OWL, "sameAs"]);
        let term = |individual| syntax.terms.name(names.individuals.name(individual));
        rows::write(self.out, facts.len(), |index, text| {
            let (subject, facts) = &facts[index];
            let related = facts.related.iter().map(|&(property, other)| (&relates[property.index()], term(other)));
            let values = facts
                .values
                .iter()
                .map(|(property, value)| (&has_value[property.index()], syntax.terms.literal(value)));
            let same = facts.same_as.iter().map(|&other| (&is_same, term(other)));
            syntax.about(&term(*subject), related.chain(values).chain(same), text);
        })
    }

    /// Each pair stands once.
    fn disjoint(&mut self, pairs: &Disjoint, classes: &NameTable<Class>) -> io::Result<()> {
        self.declare_all(Kind::Class, classes)?;
        let syntax = &self.syntax;
        let (verb, terms) = (syntax.verb("DisjointClasses", [OWL, "disjointWith"]), syntax.terms.table(classes));
        rows::write(self.out, classes.len(), |index, text| {
            let later = pairs.of(Class::from_index(index)).into_iter().filter(|other| other.index() > index);
            syntax.about(&terms[index], later.map(|other| (&verb, &terms[other.index()])), text);
        })
    }

    fn order<I: Id>(&mut self, order: &Order<I>, direct: bool) -> io::Result<()> {
        self.declare_all(order.kind, order.names)?;
        let syntax = &self.syntax;
        let (sub, equivalent) = match order.kind {
            Kind::Class => ("SubClassOf", "EquivalentClasses"),
            Kind::ObjectProperty => ("SubObjectPropertyOf", "EquivalentObjectProperties"),
            Kind::DataProperty => ("SubDataPropertyOf", "EquivalentDataProperties"),
        };
        let predicates = match order.kind {
            Kind::Class => ("subClassOf", "equivalentClass"),
            _ => ("subPropertyOf", "equivalentProperty"),
        };
        let (sub, equivalent) = (syntax.verb(sub, [RDFS, predicates.0]), syntax.verb(equivalent, [OWL, predicates.1]));
        let (entities, terms) = (own(order.names), syntax.terms.table(order.names));
        rows::write(self.out, entities.len(), |index, text| {
            let entity = entities[index];
            let empty = || Place { equivalents: Vec::new(), above: order.including(entity, direct) };
            let Place { equivalents, above } = order.place(entity, direct).unwrap_or_else(empty);
            // Each pair of equivalents stands once.
            let equivalents = equivalents.iter().filter(|&&other| other < entity).map(|other| (&equivalent, other));
            let axioms = equivalents.chain(above.iter().map(|other| (&sub, other)));
            syntax.about(&terms[entity.index()], axioms.map(|(verb, other)| (verb, &terms[other.index()])), text);
        })
    }
}
