//! The class tree, one level at a time. The unsatisfiable classes are the children of `owl:Nothing`.

use abox_kb::{Class, ClassExpression, Id};
use abox_precompletion::Taxonomy;
use rayon::prelude::*;

use super::naming::{Namer, text};
use crate::output::json::Value;
use crate::serve::asked::Asked;
use crate::serve::refusal::Refusal;
use crate::serve::reply::Reply;

/// The classes that a class stands under.
pub fn parents(class: Class, taxonomy: &Taxonomy) -> Vec<Class> {
    if class <= Class::NOTHING {
        return Vec::new();
    }
    if !taxonomy.is_satisfiable(class) {
        return vec![Class::NOTHING];
    }
    let (mut parents, equivalents) = (taxonomy.direct_superclasses(class), taxonomy.equivalents(class));
    parents.retain(|parent| equivalents.binary_search(parent).is_err());
    if parents.is_empty() { vec![Class::THING] } else { parents }
}

pub struct Level {
    /// By their captions.
    pub classes: Vec<Class>,
    /// By class, for every class.
    has_children: Vec<bool>,
}

impl Level {
    /// The children of a class, or else the roots.
    pub fn new(parent: Option<Class>, taxonomy: &Taxonomy, namer: &Namer) -> Self {
        let names = &namer.ontology.names.classes;
        let (mut classes, mut has_children) = (Vec::new(), vec![false; names.len()]);
        for class in names.ids() {
            for above in parents(class, taxonomy) {
                has_children[above.index()] = true;
                classes.extend((Some(above) == parent).then_some(class));
            }
        }
        classes.sort_by_cached_key(|&class| namer.caption(names.name(class)).to_lowercase());
        if parent.is_none() {
            classes.push(Class::THING);
            classes.extend(has_children[Class::NOTHING.index()].then_some(Class::NOTHING));
        }
        Self { classes, has_children }
    }
}

/// The class whose IRI a parameter has.
fn named(asked: &Asked, parameter: &str) -> Result<Option<Class>, Refusal> {
    let find = |iri| {
        asked.ontology().names.classes.get(iri).ok_or_else(|| Refusal::request(format_args!("<{iri}> is no class")))
    };
    asked.parameters.get(parameter).map(find).transpose()
}

fn asked_level(asked: &Asked, namer: &Namer) -> Result<Level, Refusal> {
    Ok(Level::new(named(asked, "parent")?, asked.reason(|_| asked.version.taxonomy())?, namer))
}

/// Some children of `parent`: from `offset` on, or the page that has the class `around`.
pub fn level(asked: &Asked) -> Result<Reply, Refusal> {
    let namer = Namer::new(asked);
    let Level { classes, has_children } = asked_level(asked, &namer)?;
    let limit = asked.parameters.number("limit")?.unwrap_or(classes.len()).max(1);
    let offset = match named(asked, "around")? {
        Some(wanted) => classes.iter().position(|&class| class == wanted).map_or(0, |place| place - place % limit),
        None => asked.parameters.number("offset")?.unwrap_or(0),
    };
    let items = Value::array(classes.iter().skip(offset).take(limit), |&class| {
        Value::object([("entity", namer.class(class)), ("hasChildren", Value::Bool(has_children[class.index()]))])
    });
    let (total, offset) = (Value::Number(classes.len()), Value::Number(offset));
    Ok(Reply::json(&Value::object([("total", total), ("offset", offset), ("items", items)])))
}

/// How many instances those children have. This may take far longer than the level does.
pub fn counts(asked: &Asked) -> Result<Reply, Refusal> {
    let level = asked_level(asked, &Namer::new(asked))?;
    let (classes, names) = (asked.parameters.window(&level.classes)?, &asked.ontology().names.classes);
    let counts: Vec<usize> = asked.reason(|reasoner| {
        classes.par_iter().map(|&class| Ok(reasoner.instances(&ClassExpression::Class(class))?.len())).collect()
    })?;
    Ok(Reply::json(&Value::array(classes.iter().zip(counts), |(&class, count)| {
        Value::Array(vec![text(names.name(class)), Value::Number(count)])
    })))
}

/// The IRIs on one way from a root down to the class `to`.
pub fn path(asked: &Asked) -> Result<Reply, Refusal> {
    let taxonomy = asked.reason(|_| asked.version.taxonomy())?;
    let upward = std::iter::successors(named(asked, "to")?, |&class| parents(class, taxonomy).first().copied());
    let (upward, names) = (Vec::from_iter(upward), &asked.ontology().names.classes);
    Ok(Reply::json(&Value::array(upward.into_iter().rev(), |class| text(names.name(class)))))
}
