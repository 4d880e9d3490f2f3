//! Puts every kind of question to the reasoner, and restates each answer as an entailment that holds or fails.

use abox_kb::{Axiom, Class, ClassExpression, Settings};
use abox_precompletion::{Error, Reasoner, Verdict};
use abox_tests::Loaded;

use crate::support::{patiently, reasoner};

#[derive(Debug, PartialEq)]
pub struct Claim {
    pub method: &'static str,
    pub axiom: Axiom,
    pub entailed: bool,
}

/// What a new reasoner says about the case.
pub fn claims(case: &Loaded, settings: &Settings) -> Result<Vec<Claim>, Error> {
    patiently(&settings.cancel, || claims_of(&reasoner(&case.ontology, settings)?, &case.questions))
}

pub fn claims_of(reasoner: &Reasoner, questions: &[Axiom]) -> Result<Vec<Claim>, Error> {
    let mut claims = Vec::new();
    let mut claim = |method, axiom, entailed| claims.push(Claim { method, axiom, entailed });
    let named = ClassExpression::Class;
    let empty = |class| Axiom::SubClassOf(class, named(Class::NOTHING));
    let names = &reasoner.ontology().names;
    let classes = || names.classes.ids().filter(|class| ![Class::THING, Class::NOTHING].contains(class));

    let consistent = reasoner.is_consistent();
    claim("is_consistent", empty(named(Class::THING)), !consistent);
    if !consistent {
        assert!(matches!(reasoner.realize(), Err(Error::Inconsistent { .. })));
        return Ok(claims);
    }

    let realization = reasoner.realize()?;
    for individual in names.individuals.ids() {
        for class in classes() {
            let entailed = realization.types(individual).contains(&class);
            claim("realize", Axiom::ClassAssertion(named(class), individual), entailed);
        }
    }

    let taxonomy = reasoner.classify()?;
    for sub in classes() {
        claim("classify", empty(named(sub)), !taxonomy.is_satisfiable(sub));
        for sup in classes().filter(|&sup| sup != sub && taxonomy.is_satisfiable(sub)) {
            claim("classify", Axiom::SubClassOf(named(sub), named(sup)), taxonomy.superclasses(sub).contains(&sup));
        }
    }

    for question in questions {
        let Axiom::ClassAssertion(class, asked) = question else {
            claim("entails", question.clone(), reasoner.entails(question)?);
            continue;
        };
        let instances = reasoner.instances(class)?;
        for individual in names.individuals.ids() {
            claim("instances", Axiom::ClassAssertion(class.clone(), individual), instances.contains(&individual));
        }
        let (verdict, complement) = (reasoner.ask(*asked, class)?, ClassExpression::Not(Box::new(class.clone())));
        claim("ask", question.clone(), verdict == Verdict::Yes);
        claim("ask", Axiom::ClassAssertion(complement, *asked), verdict == Verdict::No);
        claim("is_satisfiable", empty(class.clone()), !reasoner.is_satisfiable(class)?);
    }
    Ok(claims)
}
