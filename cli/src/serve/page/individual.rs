//! What is asserted of an individual, and what else is entailed.

use std::collections::HashSet;

use abox_kb::{Axiom, ClassExpression, Individual, Ontology, Property, Statement};
use abox_precompletion::{Error, Reasoner, StatedFacts};

use super::listing;
use super::naming::{self, Json, Kind, Namer, part, parts, spaced};
use crate::serve::asked::Asked;
use crate::serve::refusal::Refusal;
use crate::serve::reply::Reply;

/// How many members of a list of same or different individuals are named.
const MOST_MEMBERS: usize = 20;

/// Reads `individual`.
pub fn individual(asked: &Asked) -> Result<Reply, Refusal> {
    Ok(Reply::json(&Namer::new(asked).individual(asked.individual()?)))
}

/// Classes, equalities, values, the edges that leave the individual, those that reach it, and the rest.
fn rank(axiom: &Axiom, own: Individual) -> u8 {
    match *axiom {
        Axiom::ClassAssertion(..) => 0,
        Axiom::SameIndividual(_) => 1,
        Axiom::DataPropertyAssertion(..) => 2,
        Axiom::ObjectPropertyAssertion(_, subject, _) if subject == own => 3,
        Axiom::ObjectPropertyAssertion(..) => 4,
        _ => 5,
    }
}

fn assertions(own: Individual, ontology: &Ontology) -> Vec<Statement> {
    let columns = &ontology.assertions;
    let others = ontology.axioms.iter().filter(|statement| match statement.axiom {
        Axiom::ClassAssertion(_, a) | Axiom::NegativeDataPropertyAssertion(_, a, _) => a == own,
        Axiom::NegativeObjectPropertyAssertion(_, a, b) => a == own || b == own,
        Axiom::SameIndividual(ref all) | Axiom::DifferentIndividuals(ref all) => all.contains(&own),
        _ => false,
    });
    let mut all: Vec<_> = columns.classes.iter().filter(|it| it.individual == own).map(|it| it.statement()).collect();
    all.extend(columns.values.iter().filter(|it| it.subject == own).map(|it| it.statement(&columns.literals)));
    all.extend(columns.edges.iter().filter(|it| it.subject == own || it.object == own).map(|it| it.statement()));
    all.extend(others.cloned());
    all
}

/// The entailed assertions that are not among the stated ones.
fn entailed(own: Individual, stated: Vec<Statement>, reasoner: &Reasoner) -> Result<Vec<Axiom>, Error> {
    let (mut facts, mut values, mut known) = (reasoner.facts(own)?, Ontology::default(), HashSet::new());
    for Statement { axiom, origin, .. } in stated {
        match axiom {
            // Different literals may be one value.
            Axiom::DataPropertyAssertion(..) => values.add(axiom, origin),
            Axiom::SameIndividual(all) => known.extend(all.into_iter().map(|it| Axiom::SameIndividual(vec![own, it]))),
            _ => _ = known.insert(axiom),
        }
    }
    StatedFacts::new(&values).remove_from(own, &mut facts);
    let types = reasoner.types(own)?.into_iter().map(ClassExpression::Class);
    let mut all: Vec<_> = types.map(|class| Axiom::ClassAssertion(class, own)).collect();
    all.extend(facts.same_as.into_iter().map(|other| Axiom::SameIndividual(vec![own, other])));
    all.extend(facts.values.into_iter().map(|(property, value)| Axiom::DataPropertyAssertion(property, own, value)));
    all.extend(facts.related.into_iter().map(|(by, other)| Axiom::ObjectPropertyAssertion(by.role(), own, other)));
    for property in reasoner.ontology().names.properties.ids().filter(|&property| property > Property::BOTTOM) {
        let subjects = reasoner.related(own, property.role().inverse())?.into_iter().filter(|&other| other != own);
        all.extend(subjects.map(|other| Axiom::ObjectPropertyAssertion(property.role(), other, own)));
    }
    all.retain(|axiom| !known.contains(axiom));
    Ok(all)
}

/// An assertion as it reads under the individual's name.
fn sentence(axiom: &Axiom, own: Individual, namer: &Namer) -> Vec<Json> {
    let (names, keyword) = (&namer.ontology.names, |word: &str| vec![part("keyword", word)]);
    let others = |all: &[Individual]| {
        let others = all.iter().filter(|&&other| other != own).take(MOST_MEMBERS);
        let mut parts: Vec<_> = others.flat_map(|&it| [part("other", ", "), namer.individual(it)]).skip(1).collect();
        let more = all.len().saturating_sub(MOST_MEMBERS + 1);
        parts.extend((more > 0).then(|| part("other", format!(" and {more} more"))));
        parts
    };
    match *axiom {
        Axiom::ClassAssertion(ClassExpression::Class(class), _) => spaced([keyword("type"), vec![namer.class(class)]]),
        Axiom::ClassAssertion(ref class, _) => spaced([keyword("type"), parts(&namer.writer.class_expression(class))]),
        Axiom::SameIndividual(ref all) => spaced([keyword("same as"), others(all)]),
        Axiom::DifferentIndividuals(ref all) => spaced([keyword("different from"), others(all)]),
        Axiom::DataPropertyAssertion(property, _, ref value) => {
            let property = namer.entity(Kind::DataProperty, names.data_properties.name(property));
            spaced([vec![property], parts(&namer.writer.literal(value))])
        }
        Axiom::ObjectPropertyAssertion(role, subject, object) => {
            let property = vec![namer.entity(Kind::Property, names.properties.name(role.property()))];
            if subject == own {
                return spaced([property, vec![namer.individual(object)]]);
            }
            let own = part("self", namer.caption(names.individuals.name(own)));
            spaced([vec![namer.individual(subject)], property, vec![own]])
        }
        _ => parts(&namer.writer.axiom(axiom)),
    }
}

pub fn asserted(asked: &Asked) -> Result<Reply, Refusal> {
    let (namer, own) = (Namer::new(asked), asked.individual()?);
    let mut all = assertions(own, namer.ontology);
    all.sort_by_key(|statement| rank(&statement.axiom, own));
    listing(asked, &all, |statement| namer.asserted(sentence(&statement.axiom, own, &namer), statement.origin))
}

/// A blank node in an axiom would stand for any element, so what holds of this one is asked as its membership in a class.
fn why(axiom: &Axiom, own: Individual, namer: &Namer) -> Json {
    let class = match *axiom {
        Axiom::ClassAssertion(ClassExpression::Class(class), _) => {
            return namer.why_instance(own, namer.term(namer.ontology.names.classes.name(class)));
        }
        _ if !namer.ontology.names.is_anonymous(own) => return namer.why(axiom),
        Axiom::ObjectPropertyAssertion(role, subject, object) if subject == own => {
            ClassExpression::HasValue(role, object)
        }
        Axiom::ObjectPropertyAssertion(role, subject, _) => ClassExpression::HasValue(role.inverse(), subject),
        Axiom::DataPropertyAssertion(property, _, ref value) => {
            ClassExpression::DataHasValue(property, Box::new(value.clone()))
        }
        Axiom::SameIndividual(ref both) => ClassExpression::OneOf(both[1..].into()),
        _ => return namer.why(axiom),
    };
    namer.why_instance(own, naming::text(namer.writer.class_expression(&class).to_string()))
}

pub fn inferred(asked: &Asked) -> Result<Reply, Refusal> {
    let (namer, own) = (Namer::new(asked), asked.individual()?);
    let all = asked.reason(|reasoner| entailed(own, assertions(own, namer.ontology), reasoner))?;
    listing(asked, &all, |axiom| naming::inferred(sentence(axiom, own, &namer), why(axiom, own, &namer)))
}
