//! Turns the names and the texts of a change into axioms, at a cost that does not follow the size of the data.

use abox_kb::{Axiom, Cancel, Id, Individual, Literal, NameTable, Names, Ontology, Origin, Statement};
use abox_precompletion::{Edit, Item, Part};
use abox_syntax::{DocumentSyntax, LoadError, Loader, Resolver};
use abox_vocabulary::{Annotation, AnnotationValue, Declared};
use hashbrown::HashSet;

use super::replay::plain;
use super::{Change, Form};
use crate::answers::Exact;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::version::Version;

pub(super) struct Reader<'a> {
    pub version: &'a Version,
    pub options: &'a Options,
    pub cancel: &'a Cancel,
    /// Gives a number that no other document of a change has had.
    pub serial: &'a dyn Fn() -> u64,
}

/// Drops the items that stand for the second time.
fn drop_repeats(items: &mut Vec<Item>) {
    let mut seen = HashSet::new();
    if items.len() > 1 {
        items.retain(|item| seen.insert(plain(item)));
    }
}

/// Copies the names from the `known`th on.
fn copy_new<I: Id>(from: &NameTable<I>, known: usize, into: &mut NameTable<I>) {
    from.ids().skip(known).for_each(|id| _ = into.intern(from.name(id)));
}

impl Reader<'_> {
    pub fn edit(&self, change: &Change) -> Result<Edit> {
        let mut edit = Edit { tracks_types: change.tracks_types, ..Edit::default() };
        change.retracted.iter().try_for_each(|form| self.read(form, &mut edit.retracted, &mut Declared::default()))?;
        change.added.iter().try_for_each(|form| self.read(form, &mut edit.added, &mut edit.declared))?;
        if change.retracted.iter().any(|form| matches!(form, Form::Triples { .. })) {
            retract_annotations_too(&mut edit.retracted, &self.version.declarations().names);
        }
        drop_repeats(&mut edit.added.items);
        drop_repeats(&mut edit.retracted.items);
        Ok(edit)
    }

    fn read(&self, form: &Form, part: &mut Part, declared: &mut Declared) -> Result<()> {
        let (resolver, names) = (self.version.resolver(), &mut part.names);
        let property = |text, has_values| resolver.property_iri(text, has_values).map_err(|it| Error::resolving(&it));
        let axiom = match form {
            Form::Document { name, text } => return self.document(name, text, part, declared),
            Form::Triples { name, text } => {
                let start = self.version.declarations();
                return read_triples(name, text, start, self.options, self.cancel, part, declared);
            }
            Form::Stated(Exact(axiom, from)) => axiom.clone().rename(&from.names, names),
            Form::Individual(name) => {
                part.items.push(Item::Individual(individual(&resolver, name, names)?));
                return Ok(());
            }
            Form::Class { individual: name, class } => {
                let resolved = self.version.resolve(|names| names.class_expression(class), |_| {})?;
                let from = &resolved.widened.as_ref().unwrap_or(self.version.ontology()).names;
                Axiom::ClassAssertion(resolved.question.rename(from, names), individual(&resolver, name, names)?)
            }
            Form::Edge { subject, property: name, object, holds } => {
                let kind = if *holds { Axiom::ObjectPropertyAssertion } else { Axiom::NegativeObjectPropertyAssertion };
                let role = names.properties.intern(&property(name, false)?).role();
                kind(role, individual(&resolver, subject, names)?, individual(&resolver, object, names)?)
            }
            Form::Value { subject, property: name, value, holds } => {
                let kind = if *holds { Axiom::DataPropertyAssertion } else { Axiom::NegativeDataPropertyAssertion };
                let property = names.data_properties.intern(&property(name, true)?);
                kind(property, individual(&resolver, subject, names)?, normalised(value))
            }
            Form::Equality { members, .. } if members.len() < 2 => {
                return Err(Error::malformed("an equality or an inequality needs two individuals or more"));
            }
            Form::Equality { members, holds } => {
                let members = members.iter().map(|name| individual(&resolver, name, names)).collect::<Result<_>>()?;
                if *holds { Axiom::SameIndividual(members) } else { Axiom::DifferentIndividuals(members) }
            }
        };
        part.items.push(Item::Axiom(Statement::new(axiom, Origin::default())));
        Ok(())
    }

    /// The document, read into an ontology with declarations.
    fn load(&self, name: &str, text: &str, mut ontology: Ontology) -> std::result::Result<Ontology, LoadError> {
        let options = Options { syntax: None, ..self.options.clone() };
        options.apply(Loader::new().text(name, text), self.cancel).finish_into(&mut ontology).map(|()| ontology)
    }

    fn document(&self, name: &str, text: &str, part: &mut Part, declared: &mut Declared) -> Result<()> {
        let (start, mut annotations) = (self.version.declarations(), 0);
        let is_iri = |names: &Names, individual| names.individuals.name(individual).contains(':');
        // A quoted label, a keyword and a symbol of KRSS mean what they do only among all the names.
        let read = match self.load(name, text, start.clone()) {
            Ok(read) if read.names.individuals.ids().all(|individual| is_iri(&read.names, individual)) => read,
            _ => {
                let (whole, mut start) = (self.version.ontology(), start.clone());
                (start.names, start.annotations) = (whole.names.clone(), whole.annotations.clone());
                annotations = whole.annotations.len();
                self.load(name, text, start).map_err(|error| Error::reading(&error))?
            }
        };
        take_up(read, start, annotations, &format!("_:c{}.", (self.serial)()), part, declared);
        Ok(())
    }
}

/// Reads N-Triples with the declarations in `start`. The labels of its blank nodes are those of the knowledge base.
pub(super) fn read_triples(
    name: &str,
    text: &str,
    start: &Ontology,
    options: &Options,
    cancel: &Cancel,
    part: &mut Part,
    declared: &mut Declared,
) -> Result<()> {
    if !text.is_empty() {
        let (loader, mut read) = (options.sealed(name, text, DocumentSyntax::NTriples, cancel), start.clone());
        loader.finish_into(&mut read).map_err(|error| Error::reading(&error))?;
        take_up(read, start, 0, "_:", part, declared);
    }
    Ok(())
}

/// The annotation that RDF writes as it does this assertion.
pub(super) fn twin(item: &Item, names: &Names) -> Option<Annotation> {
    let Item::Axiom(Statement { axiom, .. }) = item else { return None };
    let (subject, property, value) = match *axiom {
        Axiom::ObjectPropertyAssertion(role, subject, object) if !role.is_inverse() => {
            let value = AnnotationValue::Name(names.individuals.name(object).into());
            (subject, names.properties.name(role.property()), value)
        }
        Axiom::DataPropertyAssertion(property, subject, ref literal) => {
            (subject, names.data_properties.name(property), AnnotationValue::Literal(literal.clone()))
        }
        _ => return None,
    };
    Some(Annotation { subject: names.individuals.name(subject).into(), property: property.into(), value })
}

/// A triple of an undeclared property reads as an assertion on its own, though its file may have meant an annotation.
pub(super) fn retract_annotations_too(part: &mut Part, known: &Names) {
    let may_be_there = |Annotation { subject, property, .. }: &Annotation| {
        !known.is_property(property) || known.is_property(subject) || known.classes.get(subject).is_some()
    };
    let twins = Vec::from_iter(part.items.iter().filter_map(|item| twin(item, &part.names)).filter(may_be_there));
    part.items.extend(twins.into_iter().map(Item::Annotation));
}

/// Moves what a document has added to `start` into a part, but for the first `annotations`. `prefix` goes before the labels of its
/// blank nodes.
fn take_up(
    mut read: Ontology,
    start: &Ontology,
    annotations: usize,
    prefix: &str,
    part: &mut Part,
    declared: &mut Declared,
) {
    let given = format!("_:f{}.", start.sources.count() + 1);
    let call = |name: &str| name.strip_prefix(&given).map_or_else(|| name.into(), |label| [prefix, label].concat());
    let mut statements = Vec::from_iter(read.statements());
    statements.sort_by_key(|statement| statement.origin);
    let origins = &mut statements.iter().map(|statement| statement.origin);
    let place_of = part.sources.absorb(&read.sources, origins);
    for Statement { axiom, origin, .. } in statements {
        let axiom = axiom.rename_with(&read.names, &mut part.names, |name| call(name).into());
        part.items.push(Item::Axiom(Statement::new(axiom, place_of(origin))));
    }
    for individual in read.declared.individuals() {
        part.items
            .push(Item::Individual(part.names.individuals.intern(&call(read.names.individuals.name(individual)))));
    }
    for mut annotation in read.annotations.drain(annotations..) {
        annotation.subject = call(&annotation.subject).into();
        if let AnnotationValue::Name(name) = &mut annotation.value {
            *name = call(name).into();
        }
        part.items.push(Item::Annotation(annotation));
    }
    copy_new(&read.names.classes, start.names.classes.len(), &mut part.names.classes);
    copy_new(&read.names.properties, start.names.properties.len(), &mut part.names.properties);
    copy_new(&read.names.data_properties, start.names.data_properties.len(), &mut part.names.data_properties);
    let (old, new) = (&start.declared, &read.declared);
    let lists = [
        (&old.annotation_properties, &new.annotation_properties, &mut declared.annotation_properties),
        (&old.datatypes, &new.datatypes, &mut declared.datatypes),
    ];
    for (old, new, list) in lists.into_iter().filter(|lists| lists.0 != lists.1) {
        list.extend(new.iter().filter(|iri| !old.contains(iri)).cloned());
    }
}

fn individual(resolver: &Resolver<'_>, text: &str, names: &mut Names) -> Result<Individual> {
    Ok(names.individuals.intern(&resolver.individual_iri(text).map_err(|error| Error::resolving(&error))?))
}

/// The literal as a reader would give it.
fn normalised(literal: &Literal) -> Literal {
    let language = literal.language.as_deref().unwrap_or_default();
    abox_syntax::with_literal(&literal.lexical, &literal.datatype, language, |literal| literal.into())
}
