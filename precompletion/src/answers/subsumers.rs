//! The named subsumers of one class. They lie between two bounds: the consequences that the engine lists, and the names in a
//! model. What is between the two is tested, many candidates at a time.
//!
//! Where the engine alone cannot say, the class is classified as an individual is realized: the spare is assumed to be an
//! instance, and the precompletion is repaired.

use abox_kb::{Class, Concept, Form, TBox};
use abox_vocabulary::deep;
use hashbrown::{HashMap, HashSet};

use super::instances::outside;
use super::probe::{Probe, Verdict, disturbance, member_of, successor_roles};
use super::realize::class_of;
use crate::error::Result;
use crate::fact::Fact;
use crate::precomplete::Precompletion;
use crate::search::Worker;

/// A class, with what an instance must be found to satisfy.
pub type Candidate = (Class, Concept);

/// Whether a concept is false of an element with just these names, whatever its neighbours.
fn excluded(tbox: &TBox, concept: Concept, has: &impl Fn(Concept) -> bool, known: &mut HashMap<Concept, bool>) -> bool {
    let (all, parts) = match tbox.form(concept) {
        Form::Name(_) => return !has(concept),
        Form::And(parts) => (false, parts),
        Form::Or(parts) => (true, parts),
        _ => return has(!concept),
    };
    if !all && parts.iter().any(|&part| matches!(tbox.form(part), Form::Name(_)) && !has(part)) {
        return true;
    }
    if let Some(&excluded) = known.get(&concept) {
        return excluded;
    }
    let excluded = has(!concept) || deep(|| parts.iter().any(|&part| excluded(tbox, part, has, known) != all) != all);
    known.insert(concept, excluded);
    excluded
}

fn conjuncts<'a>(tbox: &'a TBox, concept: &'a Concept) -> &'a [Concept] {
    match tbox.form(*concept) {
        Form::And(parts) => parts,
        _ => std::slice::from_ref(concept),
    }
}

/// What is known so far of the subsumers of a concept.
struct Bounds<'a> {
    precompletion: &'a Precompletion,
    worker: &'a mut Worker,
    concept: Concept,
    /// The concept, with what the engine has found to follow.
    probe: Probe<'a>,
    /// No model so far has met a nominal.
    is_apart: bool,
    /// What follows, beside what the probe tells.
    proved: HashSet<Concept>,
    /// The classes that no model has ruled out.
    candidates: Vec<Candidate>,
}

impl Precompletion {
    /// The named subsumers of a concept, or nothing if it is unsatisfiable. `defined` has the classes that no label shows.
    pub(super) fn subsumers(
        &self,
        worker: &mut Worker,
        concept: Concept,
        defined: &[Candidate],
    ) -> Result<Option<Vec<Class>>> {
        let (tbox, mut probe) = (&*self.schema.tbox, Probe::new(&self.schema, vec![concept]));
        let verdict = probe.decide()?;
        let (proved, candidates) = (HashSet::new(), defined.to_vec());
        let mut bounds = Bounds { precompletion: self, worker, concept, probe, is_apart: true, proved, candidates };
        let Some(label) = bounds.model(verdict, &[])? else { return Ok(None) };
        bounds.rule_out(&label);
        bounds.candidates.extend(label.iter().filter_map(|&name| Some((class_of(tbox, name)?, name))));
        bounds.test().map(Some)
    }
}

impl Bounds<'_> {
    /// Drops the candidates that an element with this label is not in.
    fn rule_out(&mut self, label: &[Concept]) {
        let (tbox, has, mut known) = (&self.precompletion.schema.tbox, member_of(label), HashMap::new());
        self.candidates.retain(|&(_, goal)| !excluded(tbox, goal, &has, &mut known));
    }

    fn follows(&self, concept: Concept) -> bool {
        member_of(&self.probe.told)(concept) || self.proved.contains(&concept)
    }

    /// The candidates that are subsumers. Each test denies one conjunct of each of the last few. It takes more of them after a
    /// model, and fewer after a refutation, which proves something only if there was one.
    fn test(mut self) -> Result<Vec<Class>> {
        let (tbox, mut certain) = (&*self.precompletion.schema.tbox, Vec::new());
        let (mut width, mut roles) = (self.candidates.len(), None);
        loop {
            let mut doubts = Vec::new();
            let mut tested = Vec::new();
            while tested.len() < width
                && let Some((class, goal)) = self.candidates.pop()
            {
                let open = conjuncts(tbox, &goal).iter().filter(|&&part| !self.follows(part) && !self.follows(goal));
                let rank = |&part: &Concept| {
                    disturbance(tbox, roles.get_or_insert_with(|| successor_roles(tbox, &self.probe.told)), !part)
                };
                match open.copied().min_by_key(rank) {
                    Some(doubt) => {
                        doubts.push(doubt);
                        tested.push((class, goal));
                    }
                    None => certain.push(class),
                }
            }
            doubts.sort_unstable();
            doubts.dedup();
            if doubts.is_empty() {
                return Ok(certain);
            }
            if let Some(label) = self.counterexample(&doubts)? {
                self.rule_out(&label);
                width = 2 * tested.len();
                continue;
            }
            if let [doubt] = doubts[..] {
                self.prove(doubt)?;
            }
            width = tested.len().div_ceil(4);
            self.candidates.extend(tested.into_iter().rev());
        }
    }

    /// Notes a concept that follows, and its consequences with it.
    fn prove(&mut self, concept: Concept) -> Result<()> {
        let schema = &self.precompletion.schema;
        self.proved.insert(concept);
        if let Some(class) = class_of(&schema.tbox, concept) {
            let consequences = schema.engine.consequences(&[schema.class(class)], &schema.settings.cancel)?;
            let all = consequences.into_iter().flat_map(|consequences| consequences.concepts);
            self.proved.extend(all.filter(|&name| class_of(&schema.tbox, name).is_some()));
        }
        Ok(())
    }

    /// The label of an instance that satisfies none of the doubts.
    fn counterexample(&mut self, doubts: &[Concept]) -> Result<Option<Vec<Concept>>> {
        let question = self.probe.known.iter().copied().chain(doubts.iter().map(|&doubt| !doubt));
        let mut probe = Probe::new(&self.precompletion.schema, question.collect());
        let verdict = if self.is_apart { probe.decide()? } else { Verdict::Unknown };
        self.model(verdict, doubts)
    }

    /// The label that the verdict has, or else that of the spare in a model where it is an instance and satisfies no doubt.
    fn model(&mut self, verdict: Verdict, doubts: &[Concept]) -> Result<Option<Vec<Concept>>> {
        match verdict {
            Verdict::Model(label) => return Ok(Some(label)),
            Verdict::Refuted => return Ok(None),
            Verdict::Unknown => self.is_apart = false,
        }
        let Precompletion { schema, abox, .. } = self.precompletion;
        let (spare, mut found) = (abox.find(abox.spare()), None);
        let assumed = Fact::Member(spare, self.concept).head();
        let denials = doubts.iter().map(|&doubt| outside(&schema.tbox, spare, doubt));
        let assumptions: Vec<_> = [assumed].into_iter().chain(denials).collect();
        self.precompletion.with_model(self.worker, &assumptions, |model| {
            let label: &Vec<Concept> = found.insert(model.view().label(spare).iter().collect());
            self.proved.extend(label.iter().filter(|&&concept| model.follows(Fact::Member(spare, concept), assumed)));
            false
        })?;
        Ok(found)
    }
}
