//! What the files say of an entity of any kind.

use abox_kb::{Axiom, Statement};
use abox_vocabulary::{AnnotationValue, Slot};

use super::listing;
use super::naming::{Kind, Namer, part, parts, text};
use crate::output::json::Value;
use crate::serve::asked::Asked;
use crate::serve::refusal::Refusal;
use crate::serve::reply::Reply;

/// The entity that `name` stands for, or null.
pub fn entity(asked: &Asked) -> Result<Reply, Refusal> {
    let (namer, name) = (Namer::new(asked), asked.parameters.text("name")?);
    let (resolver, names) = (namer.writer.resolver(), &namer.ontology.names);
    let spelt_out = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    let find = |kind: Kind| {
        let iri = match (spelt_out, kind) {
            (Some(iri), _) => iri.into(),
            (_, Kind::Class) => names.classes.name(resolver.class_expression(name).ok()?.as_class()?).into(),
            (_, Kind::Property | Kind::DataProperty) => resolver.property_iri(name, kind == Kind::DataProperty).ok()?,
            (_, Kind::Individual) => names.individuals.name(resolver.individual(name).ok()?).into(),
        };
        kind.has(&iri, namer.ontology).then(|| namer.entity(kind, &iri))
    };
    Ok(Reply::json(&Kind::wanted(asked).into_iter().find_map(find).unwrap_or(Value::Null)))
}

/// The annotations of `iri`.
pub fn annotations(asked: &Asked) -> Result<Reply, Refusal> {
    let (namer, iri) = (Namer::new(asked), asked.parameters.text("iri")?);
    let own: Vec<_> = namer.ontology.annotations.iter().filter(|annotation| *annotation.subject == *iri).collect();
    listing(asked, &own, |annotation| {
        let (value, language) = match &annotation.value {
            AnnotationValue::Name(name) => (part("name", format!("<{name}>")), None),
            AnnotationValue::Literal(literal) => (part("other", &*literal.lexical), literal.language.as_deref()),
        };
        let (property, language) = (text(namer.caption(&annotation.property)), language.map_or(Value::Null, text));
        Value::object([("property", property), ("value", value), ("language", language)])
    })
}

/// The axioms of the schema that mention `iri` as a class or a property.
pub fn axioms(asked: &Asked) -> Result<Reply, Refusal> {
    let (namer, iri) = (Namer::new(asked), asked.parameters.text("iri")?);
    let names = &namer.ontology.names;
    let (class, property, data) = (names.classes.get(iri), names.properties.get(iri), names.data_properties.get(iri));
    let mentions = |axiom: &Axiom| {
        let mut is_found = false;
        axiom.clone().visit(&mut |slot| {
            is_found |= match slot {
                Slot::Class(it) => Some(*it) == class,
                Slot::Role(it) => Some(it.property()) == property,
                Slot::Data(it) => Some(*it) == data,
                Slot::Individual(_) => false,
            }
        });
        is_found
    };
    let schema = namer.ontology.axioms.iter().filter(|statement| !statement.axiom.is_assertion());
    let mut own: Vec<&Statement> = schema.filter(|statement| mentions(&statement.axiom)).collect();
    // Those that define it come first.
    own.sort_by_key(|it| it.axiom.expressions().next().is_some_and(|first| first.as_class() != class));
    listing(asked, &own, |it| namer.asserted(parts(&namer.writer.axiom(&it.axiom)), it.origin))
}
