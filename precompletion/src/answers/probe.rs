//! Questions to the engine alone, for a schema that is nearly Horn.
//!
//! The few disjunctions among the consequences of a question are mostly independent. So a harmless alternative is guessed for
//! each, and all are tried at once. One whose own consequences clash is false, which makes more consequences. The engine
//! searches only for what is left, and a model that meets no nominal can stand beside any model of the ABox.

use abox_kb::{Concept, Consequences, Form, Role, TBox, Witnessed};

use crate::error::Result;
use crate::schema::Schema;

/// How often the guesses are revised before the engine's search takes over.
const ROUNDS: usize = 8;

/// What the engine alone can say of a question.
pub enum Verdict {
    /// The sorted label of an instance, in a model that meets no nominal.
    Model(Vec<Concept>),
    Refuted,
    /// It is for the ABox to say.
    Unknown,
}

/// A question, with what has been found to follow from it.
pub struct Probe<'a> {
    schema: &'a Schema,
    /// The question, and the complements of the alternatives that have failed.
    pub known: Vec<Concept>,
    /// The consequences of those, sorted.
    pub told: Vec<Concept>,
}

pub fn member_of(sorted: &[Concept]) -> impl Fn(Concept) -> bool {
    |concept| sorted.binary_search(&concept).is_ok()
}

fn is_refuted(consequences: &Consequences) -> bool {
    member_of(&consequences.concepts)(Concept::BOTTOM)
}

/// The roles of the existentials in a label.
pub fn successor_roles(tbox: &TBox, label: &[Concept]) -> Vec<Role> {
    let role_of = |&concept: &Concept| match *tbox.form(concept) {
        Form::AtLeast(_, role, _) => Some(role),
        _ => None,
    };
    let mut roles: Vec<Role> = label.iter().filter_map(role_of).collect();
    roles.sort_unstable();
    roles.dedup();
    roles
}

/// How much a concept is likely to disturb an element whose successors have these roles.
pub fn disturbance(tbox: &TBox, roles: &[Role], concept: Concept) -> u8 {
    let is_used = |wide| roles.iter().any(|&role| tbox.roles().is_sub(role, wide));
    match *tbox.form(concept) {
        Form::NotName(_) | Form::NotOnward(..) | Form::NotNominal(_) => 0,
        Form::All(..) if !tbox.concepts().transitions(concept).iter().any(|step| is_used(step.0)) => 1,
        Form::AtMost(_, role, _) if !is_used(role) => 1,
        Form::AtLeast(..) => 2,
        Form::Name(_) => 4,
        Form::Nominal(_) => 5,
        _ => 3,
    }
}

impl<'a> Probe<'a> {
    pub fn new(schema: &'a Schema, question: Vec<Concept>) -> Self {
        Self { schema, known: question, told: Vec::new() }
    }

    pub fn decide(&mut self) -> Result<Verdict> {
        for _ in 0..ROUNDS {
            let Some(told) = self.consequences(&[])? else { return Ok(Verdict::Unknown) };
            if is_refuted(&told) {
                return Ok(Verdict::Refuted);
            }
            self.told = told.concepts;
            if told.complete {
                return Ok(Verdict::Model(self.told.clone()));
            }
            let guesses = self.guesses();
            let Some(guessed) = (if guesses.is_empty() { None } else { self.consequences(&guesses)? }) else { break };
            if guessed.complete {
                return Ok(Verdict::Model(guessed.concepts));
            }
            if !is_refuted(&guessed) {
                match self.search(&guessed.concepts)? {
                    Some(verdict) => return Ok(verdict),
                    None => break,
                }
            }
            let failed = self.failed(&guesses)?;
            if failed.is_empty() {
                break;
            }
            self.known.extend(failed.into_iter().map(|guess| !guess));
        }
        Ok(self.search(&self.known)?.unwrap_or(Verdict::Refuted))
    }

    fn consequences(&self, guesses: &[Concept]) -> Result<Option<Consequences>> {
        Ok(self.schema.engine.consequences(&[&self.known, guesses].concat(), &self.schema.settings.cancel)?)
    }

    /// An alternative for each disjunction that does not hold as the label stands.
    fn guesses(&self) -> Vec<Concept> {
        let (tbox, has) = (&*self.schema.tbox, member_of(&self.told));
        let roles = successor_roles(tbox, &self.told);
        let guess = |&concept: &Concept| {
            let Form::Or(parts) = tbox.form(concept) else { return None };
            let open = parts.iter().filter(|&&part| !has(!part));
            let (rank, best) =
                open.map(|&part| (if has(part) { 0 } else { disturbance(tbox, &roles, part) }, part)).min()?;
            (rank > 0).then_some(best)
        };
        let mut guesses: Vec<Concept> = self.told.iter().filter_map(guess).collect();
        guesses.sort_unstable();
        guesses.dedup();
        guesses
    }

    /// Those of the guesses that clash on their own. Together they do.
    fn failed(&self, guesses: &[Concept]) -> Result<Vec<Concept>> {
        if guesses.len() == 1 {
            return Ok(guesses.to_vec());
        }
        let mut failed = Vec::new();
        for part in guesses.chunks(guesses.len().div_ceil(4)) {
            if self.consequences(part)?.is_some_and(|found| is_refuted(&found)) {
                failed.extend(self.failed(part)?);
            }
        }
        Ok(failed)
    }

    /// Has the engine look for a model of a label that has all that is known. There is no verdict if a guess may be at fault.
    fn search(&self, label: &[Concept]) -> Result<Option<Verdict>> {
        let schema = self.schema;
        schema.admit(label)?;
        let is_nominal = |&concept: &Concept| matches!(schema.tbox.form(concept), Form::Nominal(_));
        Ok(match schema.engine.witness(label, &schema.settings.cancel)? {
            Witnessed::Unsatisfiable(core) => core.into_iter().all(member_of(&self.told)).then_some(Verdict::Refuted),
            Witnessed::Satisfiable(Some(mut graph))
                if !graph.is_empty() && !graph.iter().any(|element| element.label.iter().any(is_nominal)) =>
            {
                let mut label = graph.swap_remove(0).label;
                label.sort_unstable();
                Some(Verdict::Model(label))
            }
            Witnessed::Satisfiable(_) => Some(Verdict::Unknown),
        })
    }
}
