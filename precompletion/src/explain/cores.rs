//! Minimises assertions in one precompletion, as the assumptions of its searches.
//!
//! The searches share what they learn. A refutation names the assumptions that it used, and all others go at once, so the later
//! tests stay close to the first proof. A model is kept, and the next search only repairs it. This is the extraction of a minimal
//! unsatisfiable set by deletion, with clause-set refinement and redundancy removal.

use abox_kb::Axiom;

use super::catalogue::Item;
use crate::abox::as_membership;
use crate::error::Result;
use crate::fact::{Fact, Literal};
use crate::precomplete::Precompletion;
use crate::search::{Outcome, Search};

/// Whether an assertion is one fact.
pub fn can_be_assumed(axiom: &Axiom) -> bool {
    as_membership(axiom).is_some()
}

fn assumption(precompletion: &Precompletion, axiom: &Axiom) -> Option<Literal> {
    let find = |individual| precompletion.abox.find(individual);
    let (individual, class) = as_membership(axiom)?;
    let concept = precompletion.schema.tbox.concept(&class).ok()?;
    Some(match *axiom {
        Axiom::ObjectPropertyAssertion(role, _, object) => Fact::edge(find(individual), role, find(object)).head(),
        _ => Fact::Member(find(individual), concept).head(),
    })
}

/// A minimal part of the assertions that clashes with the precompletion's knowledge base, if they all can be assumed and do clash.
pub fn minimal_core(precompletion: &Precompletion, assertions: &[(Item, Axiom)]) -> Result<Option<Vec<Item>>> {
    let assumed = assertions.iter().map(|(item, axiom)| Some((*item, assumption(precompletion, axiom)?)));
    let Some(mut assumed) = assumed.collect::<Option<Vec<_>>>() else { return Ok(None) };
    let mut worker = precompletion.worker();
    let mut refute = |assumptions: Vec<Literal>| -> Result<_> {
        let mut search = Search::new(precompletion.base(), &mut worker);
        if search.run(&assumptions, &[])? == Outcome::Model {
            search.commit();
            return Ok(None);
        }
        let core = search.core(&assumptions);
        search.roll_back();
        Ok(Some(core))
    };
    let Some(core) = refute(assumed.iter().map(|entry| entry.1).collect())? else { return Ok(None) };
    assumed.retain(|entry| core.contains(&entry.1));
    let mut needed: Vec<(Item, Literal)> = Vec::new();
    while let Some(last) = assumed.pop() {
        // The others clash with this one, so any model of them lacks it.
        let (others, denial) = (needed.iter().chain(&assumed).map(|entry| entry.1), last.1.fact.premise());
        match refute(others.chain([denial]).collect())? {
            None => needed.push(last),
            Some(core) if core.contains(&denial) => {}
            Some(core) => assumed.retain(|entry| core.contains(&entry.1)),
        }
    }
    Ok(Some(needed.iter().rev().map(|entry| entry.0).collect()))
}
