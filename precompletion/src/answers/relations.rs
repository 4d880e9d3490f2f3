//! The entailed edges and equalities of one individual.
//!
//! A walk over the asserted graph gives certain answers, and one over the model gives candidates. To decide a candidate, a marker
//! is put on all that the individual is related to, and a repair tries to keep it off the candidate.

use std::sync::OnceLock;

use abox_kb::{Concept, Id, Individual, Property, Role};
use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use super::automaton::Automaton;
use crate::error::Result;
use crate::fact::{Fact, Literal};
use crate::modal::Modal;
use crate::model::Overlay;
use crate::precomplete::Precompletion;

/// What the walks for one role need.
struct Paths {
    automaton: Automaton,
    /// The individuals at which a path may leave the named part of the model, to come back there or elsewhere.
    detours: FixedBitSet,
}

/// Tables for the questions about one precompletion.
pub struct Relations {
    named: FixedBitSet,
    /// By representative: the other named individuals that it stands for.
    aliases: HashMap<Individual, Vec<Individual>>,
    /// By role, from the first question about it on.
    paths: Vec<OnceLock<Paths>>,
}

impl Relations {
    pub fn new(precompletion: &Precompletion) -> Self {
        let abox = &precompletion.abox;
        let named = (0..abox.count()).map(Individual::from_index).filter(|&individual| abox.is_named(individual));
        let merged =
            named.clone().map(|individual| (abox.find(individual), individual)).filter(|pair| pair.0 != pair.1);
        let mut aliases: HashMap<_, Vec<_>> = HashMap::new();
        merged.for_each(|(representative, alias)| aliases.entry(representative).or_default().push(alias));
        Self {
            named: named.map(Id::index).collect(),
            aliases,
            paths: precompletion.schema.tbox.roles().all().map(|_| OnceLock::new()).collect(),
        }
    }

    /// The named individuals that some sorted representatives stand for, sorted.
    fn names(&self, mut found: Vec<Individual>) -> Vec<Individual> {
        found.retain(|individual| self.named.contains(individual.index()));
        let count = found.len();
        (0..count).for_each(|place| found.extend(self.aliases.get(&found[place]).into_iter().flatten()));
        if found.len() > count {
            found.sort_unstable();
        }
        found
    }

    /// The other named individuals that equal this one in every model, sorted.
    pub fn same_as(&self, precompletion: &Precompletion, individual: Individual) -> Result<Vec<Individual>> {
        let (subject, empty) = (precompletion.abox.find(individual), Overlay::default());
        let mut found: Vec<_> = precompletion.base().view(&empty).equals(subject).members().skip(1).collect();
        if !found.is_empty() {
            found = precompletion.always_marked(Fact::Member(subject, precompletion.marker()).head(), &[subject])?;
        }
        found.push(subject);
        found.sort_unstable();
        Ok(self.names(found).into_iter().filter(|&other| other != individual).collect())
    }

    /// The named individuals that this one is related to in every model, sorted.
    pub fn related(
        &self,
        precompletion: &Precompletion,
        individual: Individual,
        role: Role,
    ) -> Result<Vec<Individual>> {
        if role.property() == Property::TOP {
            return Ok(self.named.ones().map(Individual::from_index).collect());
        }
        let slot = &self.paths[role.index()];
        let Paths { automaton, detours } = match slot.get() {
            Some(known) => known,
            None => precompletion.paths(role).map(|made| slot.get_or_init(|| made))?,
        };
        let (base, empty) = (precompletion.base(), Overlay::default());
        let (subject, view, mut detour) = (base.abox.find(individual), base.view(&empty), false);
        let mut found = automaton.walk(subject, |from, role, ends| {
            detour |= detours.contains(from.index());
            base.abox.neighbours(base.tbox(), from, role).for_each(|end| ends.push(end));
        });
        let more_in_model = !detour
            && view.has_links()
            && found
                != automaton.walk(subject, |from, role, ends| {
                    for member in view.equals(from).members() {
                        detour |= detours.contains(member.index());
                        view.edges_under(member, role, |edge| ends.extend(view.equals(edge.target).members()));
                    }
                });
        if detour || more_in_model {
            found.extend(precompletion.always_marked(Fact::Member(subject, automaton.universal).head(), &found)?);
            found.sort_unstable();
        }
        Ok(self.names(found))
    }
}

impl Precompletion {
    fn marker(&self) -> Concept {
        self.schema.tbox.concepts().marker(1)
    }

    fn paths(&self, role: Role) -> Result<Paths> {
        let automaton = Automaton::new(&self.schema.tbox, role, self.marker());
        let is_simple = self.schema.tbox.roles().is_simple(role);
        let detours = if is_simple { FixedBitSet::new() } else { self.detours(&automaton)? };
        Ok(Paths { automaton, detours })
    }

    /// A path that enters an individual's anonymous successors must come back by the inverse edge, or go on to a nominal. One that
    /// starts at a nominal may also enter the successors of any individual that touch it.
    fn detours(&self, automaton: &Automaton) -> Result<FixedBitSet> {
        let (base, steps) = (self.base(), automaton.roles().collect::<HashSet<_>>());
        let is_step = |role: Role| base.tbox().roles().supers(role).any(|wide| steps.contains(&wide));
        let (mut detours, watches) = (FixedBitSet::with_capacity(base.abox.count()), &base.model.watches);
        let (mut worker, mut by_label) = (self.worker(), vec![None; base.labels.len()]);
        for individual in base.abox.individuals() {
            let label = base.model.label[individual.index()];
            if by_label[label.index()].is_none() {
                let subsets = worker.verifier.split(base.schema, &Modal::of(base.schema, base.labels.get(label)))?;
                by_label[label.index()] = Some(subsets.iter().any(|subset| {
                    subset.roles.iter().any(|&role| is_step(role))
                        && (subset.meets_nominals || subset.roles.iter().any(|role| is_step(role.inverse())))
                }));
            }
            detours.set(individual.index(), by_label[label.index()] == Some(true));
        }
        let touched = watches.contacts.iter().flat_map(|entry| &entry.0.named);
        let entered = touched.filter(|contact| contact.roles.iter().any(|&role| is_step(role)));
        detours.extend(entered.flat_map(|contact| &contact.names).map(|&name| base.abox.find(name).index()));
        detours.extend(watches.in_joint_models().map(|individual| individual.index()));
        Ok(detours)
    }

    /// The named representatives that have the marker in every model of the assumption, but for the sorted `known` ones.
    fn always_marked(&self, assumed: Literal, known: &[Individual]) -> Result<Vec<Individual>> {
        let (marker, mut worker) = (self.marker(), self.worker());
        let marked = |individual| Fact::Member(individual, marker);
        let (mut certain, mut candidates) = (Vec::new(), Vec::new());
        self.with_model(&mut worker, &[assumed], |model| {
            let gained = model.flips().filter(|flip| *flip == marked(flip.fact.subject()).head());
            let new = gained.map(|flip| flip.fact.subject()).filter(|other| known.binary_search(other).is_err());
            (certain, candidates) = new
                .filter(|&other| self.abox.is_named(other))
                .partition(|&other| model.follows(marked(other), assumed));
            false
        })?;
        while let Some(candidate) = candidates.pop() {
            let refuted = self.with_model(&mut worker, &[assumed, marked(candidate).premise()], |model| {
                candidates.retain(|&other| model.view().holds(marked(other)));
                false
            })?;
            certain.extend((!refuted).then_some(candidate));
        }
        Ok(certain)
    }
}
