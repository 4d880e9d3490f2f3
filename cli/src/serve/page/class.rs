//! A class expression, its instances, and the named classes next to it.

use std::collections::HashMap;

use abox_kb::{Axiom, Class, ClassExpression, Individual, Ontology, Origin};

use super::listing;
use super::naming::{Namer, inferred, part, parts, spaced, text};
use super::tree::{Level, parents};
use crate::output::json::Value;
use crate::serve::asked::Asked;
use crate::serve::refusal::Refusal;
use crate::serve::reply::Reply;

/// Reads `class`, without reasoning.
pub fn class(asked: &Asked) -> Result<Reply, Refusal> {
    let (namer, class) = (Namer::new(asked), asked.class()?);
    Ok(Reply::json(&Value::object([
        ("entity", class.as_class().map_or(Value::Null, |named| namer.class(named))),
        ("parts", Value::Array(parts(&namer.writer.class_expression(&class)))),
    ])))
}

/// Where those of the sorted individuals that are asserted to be in the class are.
fn asserted_among(among: &[Individual], class: &ClassExpression, ontology: &Ontology) -> HashMap<Individual, Origin> {
    let named = class.as_class();
    let plain = ontology.assertions.classes.iter().filter(|it| Some(it.class) == named);
    let others = ontology.axioms.iter().filter_map(|statement| match &statement.axiom {
        Axiom::ClassAssertion(of, individual) if of == class => Some((*individual, statement.origin)),
        _ => None,
    });
    plain.map(|it| (it.individual, it.origin)).chain(others).filter(|it| among.binary_search(&it.0).is_ok()).collect()
}

pub fn instances(asked: &Asked) -> Result<Reply, Refusal> {
    let (namer, class, written) = (Namer::new(asked), asked.class()?, asked.parameters.text("class")?);
    let all = asked.reason(|reasoner| reasoner.instances(&class))?;
    let asserted = asserted_among(asked.parameters.window(&all)?, &class, namer.ontology);
    listing(asked, &all, |&individual| {
        let parts = vec![namer.individual(individual)];
        match asserted.get(&individual) {
            Some(&origin) => namer.asserted(parts, origin),
            None => inferred(parts, namer.why_instance(individual, text(written))),
        }
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Equivalent,
    Above,
    Below,
}

/// The named classes that an axiom puts next to the class.
fn stated(class: &ClassExpression, ontology: &Ontology) -> HashMap<(Side, Class), Origin> {
    let mut stated = HashMap::new();
    for statement in &ontology.axioms {
        let (side, others) = match &statement.axiom {
            Axiom::SubClassOf(sub, sup) if sub == class => (Side::Above, std::slice::from_ref(sup)),
            Axiom::SubClassOf(sub, sup) if sup == class => (Side::Below, std::slice::from_ref(sub)),
            Axiom::EquivalentClasses(members) if members.contains(class) => (Side::Equivalent, &members[..]),
            _ => continue,
        };
        stated.extend(others.iter().filter_map(|other| Some(((side, other.as_class()?), statement.origin))));
    }
    stated
}

fn sides(asked: &Asked, class: &ClassExpression, namer: &Namer) -> Result<[Vec<Class>; 3], Refusal> {
    if !asked.reason(|reasoner| reasoner.is_satisfiable(class))? && class.as_class() != Some(Class::NOTHING) {
        return Ok([vec![Class::NOTHING], Vec::new(), Vec::new()]);
    }
    let Some(named) = class.as_class() else {
        let position = asked.reason(|reasoner| reasoner.position(class, true))?;
        return Ok([position.equivalent, position.above, position.below]);
    };
    let taxonomy = asked.reason(|_| asked.version.taxonomy())?;
    let (equivalent, mut above) = (taxonomy.equivalents(named), parents(named, taxonomy));
    above.retain(|&parent| parent != Class::THING);
    let below = if named == Class::THING { Vec::new() } else { Level::new(Some(named), taxonomy, namer).classes };
    Ok([equivalent, above, below])
}

/// The equivalents, the parents and the children. An unsatisfiable class just equals `owl:Nothing`.
pub fn neighbours(asked: &Asked) -> Result<Reply, Refusal> {
    let (namer, class, written) = (Namer::new(asked), asked.class()?, asked.parameters.text("class")?);
    let sides = [Side::Equivalent, Side::Above, Side::Below].into_iter().zip(sides(asked, &class, &namer)?);
    let all: Vec<_> = sides.flat_map(|(side, others)| others.into_iter().map(move |other| (side, other))).collect();
    let stated = stated(&class, namer.ontology);
    listing(asked, &all, |&(side, named)| {
        let (own, other) = (class.clone(), ClassExpression::Class(named));
        let (words, why) = match side {
            Side::Equivalent if named == Class::NOTHING => {
                ("unsatisfiable, so equivalent to", Value::object([("class", text(written))]))
            }
            Side::Equivalent => ("equivalent to", namer.why(&Axiom::EquivalentClasses(vec![own, other]))),
            Side::Above => ("subclass of", namer.why(&Axiom::SubClassOf(own, other))),
            Side::Below => ("superclass of", namer.why(&Axiom::SubClassOf(other, own))),
        };
        let parts = spaced([vec![part("keyword", words)], vec![namer.class(named)]]);
        match stated.get(&(side, named)) {
            Some(&origin) => namer.asserted(parts, origin),
            None => inferred(parts, why),
        }
    })
}
