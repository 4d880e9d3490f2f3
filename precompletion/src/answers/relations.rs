//! The entailed edges and equalities of one individual.
//!
//! A walk over the asserted graph gives certain answers, and one over the model gives candidates. To decide a candidate, a marker
//! is put on all that the individual is related to, and a repair tries to keep it off the candidate.

use std::sync::{Arc, OnceLock};

use abox_kb::{Concept, Id, Individual, Property, Role};
use hashbrown::HashSet;

use crate::automaton::Automaton;
use crate::error::Result;
use crate::fact::{Fact, Literal};
use crate::modal::Modal;
use crate::model::Overlay;
use crate::precomplete::Precompletion;
use crate::subset::Subset;

/// What the walks for one role need.
struct Paths {
    automaton: Automaton,
    /// The roles of its steps, if it is not simple. Only then can a path leave the named part of the model, to come back there
    /// or elsewhere.
    steps: HashSet<Role>,
    /// The individuals at which it may do so whatever their labels.
    entered: HashSet<Individual>,
    /// By label: it may do so at an individual with the label.
    detours: Vec<OnceLock<bool>>,
}

/// Tables for the questions about one precompletion.
pub struct Relations {
    /// By role, from the first question about it on.
    paths: Vec<OnceLock<Paths>>,
}

impl Relations {
    pub fn new(precompletion: &Precompletion) -> Self {
        Self { paths: precompletion.schema.tbox.roles().all().map(|_| OnceLock::new()).collect() }
    }

    /// The other listed individuals that equal this one in every model, sorted.
    pub fn same_as(
        &self,
        precompletion: &Precompletion,
        individual: Individual,
        with_anonymous: bool,
    ) -> Result<Vec<Individual>> {
        let (subject, empty) = (precompletion.abox.find(individual), Overlay::default());
        let mut found: Vec<_> = precompletion.base().view(&empty).equals(subject).members().skip(1).collect();
        if !found.is_empty() {
            found = precompletion.always_marked(
                Fact::Member(subject, precompletion.marker()).head(),
                &[subject],
                with_anonymous,
            )?;
        }
        found.push(subject);
        found.sort_unstable();
        Ok(precompletion.names(found, with_anonymous).into_iter().filter(|&other| other != individual).collect())
    }

    /// The listed individuals that this one is related to in every model, sorted.
    pub fn related(
        &self,
        precompletion: &Precompletion,
        individual: Individual,
        role: Role,
        with_anonymous: bool,
    ) -> Result<Vec<Individual>> {
        if role.property() == Property::TOP {
            let all = precompletion.abox.ontology.names.individuals.ids();
            return Ok(all.filter(|&other| precompletion.is_listed(other, with_anonymous)).collect());
        }
        let paths = self.paths[role.index()].get_or_init(|| precompletion.paths(role));
        let (automaton, is_detour) = (&paths.automaton, |individual| precompletion.is_detour(paths, individual));
        let (base, empty) = (precompletion.base(), Overlay::default());
        let (subject, view, mut detour) = (base.abox.find(individual), base.view(&empty), false);
        let mut found = automaton.walk(subject, |from, role, ends| {
            detour |= is_detour(from);
            base.abox.neighbours(base.tbox(), from, role).for_each(|end| ends.push(end));
        });
        let more_in_model = !detour
            && view.has_links()
            && found
                != automaton.walk(subject, |from, role, ends| {
                    for member in view.equals(from).members() {
                        detour |= is_detour(member);
                        view.edges_under(member, role, |edge| ends.extend(view.equals(edge.target).members()));
                    }
                });
        if detour || more_in_model {
            let assumed = Fact::Member(subject, automaton.universal).head();
            found.extend(precompletion.always_marked(assumed, &found, with_anonymous)?);
            found.sort_unstable();
        }
        Ok(precompletion.names(found, with_anonymous))
    }
}

impl Precompletion {
    fn marker(&self) -> Concept {
        self.schema.tbox.concepts().marker(1)
    }

    /// The listed individuals that some sorted representatives stand for, sorted.
    fn names(&self, mut found: Vec<Individual>, with_anonymous: bool) -> Vec<Individual> {
        let is_listed = |individual: &Individual| self.is_listed(*individual, with_anonymous);
        found.retain(is_listed);
        let count = found.len();
        (0..count).for_each(|place| found.extend(self.abox.aliases(found[place]).iter().copied().filter(is_listed)));
        if found.len() > count {
            found.sort_unstable();
        }
        found
    }

    /// A path that starts at a nominal may enter the successors of any individual that touch it.
    fn paths(&self, role: Role) -> Paths {
        let (tbox, watches) = (&self.schema.tbox, &self.model.watches);
        let (automaton, (steps, entered, detours)) = (Automaton::new(tbox, role, self.marker()), Default::default());
        let mut paths = Paths { automaton, steps, entered, detours };
        if !tbox.roles().is_simple(role) {
            paths.steps = paths.automaton.roles().collect();
            let touched = watches.contacts.iter().flat_map(|entry| &entry.0.named);
            let entered = touched.filter(|contact| contact.roles.iter().any(|&role| self.is_step(&paths, role)));
            let entered = entered.flat_map(|contact| &contact.names).map(|&name| self.abox.find(name));
            paths.entered = entered.chain(watches.in_joint_models().copied()).collect();
            paths.detours = vec![OnceLock::new(); self.labels.len()];
        }
        paths
    }

    fn is_step(&self, paths: &Paths, role: Role) -> bool {
        self.schema.tbox.roles().supers(role).any(|wide| paths.steps.contains(&wide))
    }

    /// A path that enters an individual's anonymous successors must come back by the inverse edge, or go on to a nominal. Where
    /// the analysis is cancelled, the search that a detour calls for says so.
    fn is_detour(&self, paths: &Paths, individual: Individual) -> bool {
        let label = self.model.label[individual.index()];
        let Some(known) = paths.detours.get(label.index()) else { return false };
        let leaves = |subset: &Arc<Subset>| {
            subset.roles.iter().any(|&role| self.is_step(paths, role))
                && (subset.meets_nominals || subset.roles.iter().any(|role| self.is_step(paths, role.inverse())))
        };
        let analyse = || {
            let subsets = self.worker().verifier.split(&self.schema, &Modal::of(&self.schema, self.labels.get(label)));
            subsets.map_or(true, |subsets| *known.get_or_init(|| subsets.iter().any(leaves)))
        };
        known.get().copied().unwrap_or_else(analyse) || paths.entered.contains(&individual)
    }

    /// The listed representatives that have the marker in every model of the assumption, but for the sorted `known` ones.
    fn always_marked(&self, assumed: Literal, known: &[Individual], with_anonymous: bool) -> Result<Vec<Individual>> {
        let (marker, mut worker) = (self.marker(), self.worker());
        let marked = |individual| Fact::Member(individual, marker);
        let (mut certain, mut candidates) = (Vec::new(), Vec::new());
        self.with_model(&mut worker, &[assumed], |model| {
            let gained = model.flips().filter(|flip| *flip == marked(flip.fact.subject()).head());
            let new = gained.map(|flip| flip.fact.subject()).filter(|other| known.binary_search(other).is_err());
            (certain, candidates) = new
                .filter(|&other| self.is_listed(other, with_anonymous))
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
