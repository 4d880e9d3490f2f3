//! What a triple means can depend on every file if its property is undeclared, and here each group of files is read apart.
//! So each group tells what it took its IRIs for, and whatever one process would have read otherwise is refused.

use std::collections::BTreeSet;

use abox_vocabulary::{Annotation, Axiom, ClassExpression, Id, NameTable, Names, Ontology, Slot};
use serde::{Deserialize, Serialize};

type Iris = BTreeSet<String>;

/// A property, and whether it is a data property.
type Kinded = (String, bool);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Reading {
    properties: BTreeSet<Kinded>,
    /// Those that an axiom is about.
    constrained: Iris,
    /// The same, in files that know them as just one kind.
    one_sided: BTreeSet<Kinded>,
    /// The properties whose kind is declared, or plain from the syntax.
    declared: Iris,
    undeclared: Iris,
    annotation_properties: Iris,
    /// The properties of the triples that were taken for annotations.
    annotating: Iris,
    /// The subjects and the properties of those that were so taken for their subject.
    annotated: BTreeSet<(String, String)>,
    /// The classes, properties and ontologies, which an undeclared property annotates.
    entities: Iris,
}

fn owned<'a>(iris: impl Iterator<Item = &'a str>) -> Iris {
    iris.map(Into::into).collect()
}

fn advice(property: &str, trouble: &str) -> String {
    format!("<{property}> {trouble}; declare it in the schema as one kind of property")
}

impl Reading {
    /// That of an ontology with all its annotations, without what `known` has.
    pub fn of(ontology: &Ontology, known: &Self) -> Self {
        let Ontology { names, declared, annotations, .. } = ontology;
        let kinds =
            names.properties.all().map(|it| (it, false)).chain(names.data_properties.all().map(|it| (it, true)));
        let mut this = Self { properties: kinds.map(|(iri, kind)| (iri.into(), kind)).collect(), ..Self::default() };
        this.undeclared = owned(declared.undeclared.iter().map(|iri| &**iri));
        let properties = || names.properties.all().chain(names.data_properties.all());
        this.declared = owned(properties().filter(|&iri| !this.undeclared.contains(iri)));
        this.annotation_properties = owned(declared.annotation_properties.iter().map(|iri| &**iri));
        this.annotation_properties.retain(|iri| !this.declared.contains(iri));
        for Annotation { subject, property, .. } in
            annotations.iter().filter(|it| !this.declared.contains(&*it.property))
        {
            if !this.annotating.contains(&**property) {
                this.annotating.insert(property.to_string());
            }
            let is_entity = || {
                names.classes.get(subject).is_some()
                    || names.is_property(subject)
                    || this.undeclared.contains(&**subject)
            };
            if !this.annotation_properties.contains(&**property) && is_entity() {
                this.annotated.insert((subject.to_string(), property.to_string()));
            }
        }
        let others = declared.ontologies.iter().chain(&declared.undeclared).map(|iri| &**iri);
        let entities = names.classes.all().chain(properties()).chain(others);
        this.entities = owned(entities.filter(|&iri| !known.entities.contains(iri)));
        ontology.axioms.iter().for_each(|statement| this.constrain(&statement.axiom, names));
        this.properties.retain(|property| !known.properties.contains(property));
        this.declared.retain(|property| !known.declared.contains(property));
        this
    }

    /// Takes up a class whose instances are asked for.
    pub fn ask(&mut self, class: &ClassExpression, names: &Names) {
        self.constrain(&Axiom::EquivalentClasses(vec![class.clone()]), names);
    }

    fn constrain(&mut self, axiom: &Axiom, names: &Names) {
        axiom.clone().visit(&mut |slot| {
            let (iri, is_data) = match slot {
                Slot::Role(role) => (names.properties.name(role.property()), false),
                Slot::Data(property) => (names.data_properties.name(*property), true),
                _ => return,
            };
            self.constrained.insert(iri.into());
            if !names.is_property_of_both_kinds(iri) {
                self.one_sided.insert((iri.into(), is_data));
            }
        });
    }

    pub fn merge(&mut self, other: Self) {
        self.properties.extend(other.properties);
        self.constrained.extend(other.constrained);
        self.one_sided.extend(other.one_sided);
        self.declared.extend(other.declared);
        self.undeclared.extend(other.undeclared);
        self.annotation_properties.extend(other.annotation_properties);
        self.annotating.extend(other.annotating);
        self.annotated.extend(other.annotated);
        self.entities.extend(other.entities);
    }

    /// Of the reading of all files: what each group has yet to be checked against. The error says what to declare.
    pub fn settle(mut self) -> Result<Doubts, String> {
        let is = |iri: &String, is_data| self.properties.contains(&(iri.clone(), is_data));
        let overturned = self.one_sided.iter().filter(|(iri, is_data)| is(iri, !is_data)).map(|it| &it.0);
        let narrowed = self.undeclared.intersection(&self.declared).filter(|iri| is(iri, false) && is(iri, true));
        if let Some(iri) = overturned.chain(narrowed).next() {
            return Err(advice(iri, "is an object property in one file and a data property in another"));
        }
        if let Some(iri) = self.annotating.union(&self.annotation_properties).find(|&iri| self.declared.contains(iri)) {
            return Err(advice(iri, "makes annotations in one file and assertions in another"));
        }
        // Any file may show its range to be a class.
        if let Some(iri) =
            self.annotation_properties.intersection(&self.undeclared).find(|&it| self.annotating.contains(it))
        {
            return Err(advice(iri, "is an annotation property only by its place in a hierarchy"));
        }
        let used = BTreeSet::from_iter(self.properties.iter().map(|(iri, _)| iri));
        self.undeclared.retain(|iri| !self.declared.contains(iri) && used.contains(iri));
        self.annotated.retain(|(_, property)| self.constrained.contains(property));
        let entities = if self.undeclared.is_empty() { Iris::new() } else { self.entities };
        Ok(Doubts { undeclared: self.undeclared, entities, annotated: self.annotated })
    }
}

/// What only the individuals of a group can show to be misread. It is empty if all properties are declared.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Doubts {
    undeclared: Iris,
    entities: Iris,
    annotated: BTreeSet<(String, String)>,
}

impl Doubts {
    /// Fails if one process might take an assertion of the group for an annotation, or an annotation for an assertion.
    pub fn check(&self, group: &Ontology) -> Result<(), String> {
        let Ontology { names, assertions, .. } = group;
        let refuse = |subject: &str, property: &str| {
            Err(advice(property, &format!("may make an assertion or an annotation about <{subject}>")))
        };
        if let Some((subject, property)) = self.annotated.iter().find(|it| names.individuals.get(&it.0).is_some()) {
            return refuse(subject, property);
        }
        let unknown = self.entities.iter().filter(|iri| names.classes.get(iri).is_none() && !names.is_property(iri));
        let mistaken = BTreeSet::from_iter(unknown.filter_map(|iri| names.individuals.get(iri)));
        let edges = assertions.edges.iter().map(|it| (it.subject, names.properties.name(it.property)));
        let values = assertions.values.iter().map(|it| (it.subject, names.data_properties.name(it.property)));
        match edges.chain(values).find(|it| mistaken.contains(&it.0) && self.undeclared.contains(it.1)) {
            Some((subject, property)) => refuse(names.individuals.name(subject), property),
            None => Ok(()),
        }
    }
}

/// Takes out of `start` what the schema does not declare, so that a group is read without the schema's guesses.
pub fn without_undeclared(start: &mut Ontology, schema: &Ontology) {
    fn keep<I: Id>(table: &mut NameTable<I>, undeclared: &BTreeSet<&str>) {
        let mut kept = NameTable::default();
        table.all().filter(|iri| !undeclared.contains(iri)).for_each(|iri| _ = kept.intern(iri));
        *table = kept;
    }
    let undeclared = BTreeSet::from_iter(schema.declared.undeclared.iter().map(|iri| &**iri));
    keep(&mut start.names.properties, &undeclared);
    keep(&mut start.names.data_properties, &undeclared);
    start.declared.guessed.clear();
}
