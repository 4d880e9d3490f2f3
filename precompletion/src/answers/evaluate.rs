//! Reads a concept off the labels and edges, for all individuals at once. Both readings are sound and incomplete.

use abox_kb::{Concept, Form, Id, Individual, Role};
use abox_vocabulary::deep;
use fixedbitset::{Block, FixedBitSet};
use hashbrown::HashMap;

use crate::error::Result;
use crate::label::{Label, LabelRef};
use crate::modal::{Modal, Verifier};
use crate::model::{Base, Overlay, View};
use crate::parallel;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// Who is an instance in every model, by the deterministic labels and the asserted edges.
    Certain,
    /// Who is an instance in the model that the precompletion describes.
    Model,
}

pub struct Evaluation<'a> {
    view: View<'a>,
    reading: Reading,
    verifier: &'a mut Verifier,
    label: &'a [Label],
    known: HashMap<Concept, FixedBitSet>,
    /// By role: who may have a neighbour that its own edges do not show.
    unseen: HashMap<Role, FixedBitSet>,
}

impl<'a> Evaluation<'a> {
    /// The overlay must be empty.
    pub fn new(base: Base<'a>, overlay: &'a Overlay, verifier: &'a mut Verifier, reading: Reading) -> Self {
        let label = if reading == Reading::Model { &base.model.label } else { base.certain };
        Self { view: base.view(overlay), reading, verifier, label, known: HashMap::new(), unseen: HashMap::new() }
    }

    fn select(&self, test: impl Fn(Individual) -> bool + Sync) -> FixedBitSet {
        parallel::select(self.label.len(), |index| test(Individual::from_index(index)))
    }

    fn by_label(&self, mut test: impl FnMut(LabelRef<'a>) -> Result<bool>) -> Result<FixedBitSet> {
        let labels = self.view.base.labels;
        let (mut set, mut known) = (FixedBitSet::with_capacity(self.label.len()), vec![None; labels.len()]);
        for (block, own) in set.as_mut_slice().iter_mut().zip(self.label.chunks(Block::BITS as usize)) {
            for (bit, &label) in own.iter().enumerate() {
                let passes = match known[label.index()] {
                    Some(passes) => passes,
                    None => *known[label.index()].insert(test(labels.get(label))?),
                };
                *block |= Block::from(passes) << bit;
            }
        }
        Ok(set)
    }

    fn neighbours(&self, individual: Individual, role: Role, mut visit: impl FnMut(Individual)) {
        match self.reading {
            Reading::Model => self.view.edges_under(individual, role, |edge| visit(edge.target)),
            Reading::Certain => self.view.base.abox.neighbours(self.view.base.tbox(), individual, role).for_each(visit),
        }
    }

    /// The representatives that surely satisfy the concept, by index.
    pub fn instances(&mut self, concept: Concept) -> Result<FixedBitSet> {
        if let Some(known) = self.known.get(&concept) {
            return Ok(known.clone());
        }
        self.view.base.schema.settings.cancel.check()?;
        let mut set = deep(|| self.by_structure(concept))?;
        set.union_with(&self.by_label(|label| Ok(label.contains(concept)))?);
        self.known.insert(concept, set.clone());
        Ok(set)
    }

    fn by_structure(&mut self, concept: Concept) -> Result<FixedBitSet> {
        let (base, closed) = (self.view.base, self.reading == Reading::Model);
        let (tbox, mut set) = (base.tbox(), FixedBitSet::with_capacity(self.label.len()));
        match *tbox.form(concept) {
            Form::NotName(_) if closed => set = self.by_label(|label| Ok(!label.contains(!concept)))?,
            Form::And(ref parts) => {
                set.insert_range(..);
                parts.iter().try_for_each(|&part| self.instances(part).map(|part| set.intersect_with(&part)))?;
            }
            Form::Or(ref parts) => {
                for &part in parts {
                    match *tbox.form(part) {
                        // An enumeration can be as long as the ABox.
                        Form::Nominal(name) => set.insert(base.abox.find(name).index()),
                        _ => set.union_with(&self.instances(part)?),
                    }
                }
            }
            Form::Nominal(name) => set.insert(base.abox.find(name).index()),
            Form::NotNominal(name) if closed => {
                set.insert_range(..);
                self.view.equals(base.abox.find(name)).members().for_each(|member| set.remove(member.index()));
            }
            Form::AtLeast(1, ..) => set = self.violators(!concept, true)?,
            Form::All(..) if closed => {
                set = self.violators(concept, false)?;
                set.toggle_range(..);
            }
            Form::AtLeast(wanted, role, filler) if closed => {
                let fillers = self.instances(filler)?;
                set = self.select(|individual| {
                    self.count(individual, role, |other| fillers[other.index()]) >= wanted as usize
                });
            }
            Form::AtMost(limit, role, qualifier) if closed => {
                let others = self.instances(!qualifier)?;
                set = self.select(|individual| {
                    self.count(individual, role, |other| !others[other.index()]) <= limit as usize
                });
                set.difference_with(&self.unseen(role)?);
            }
            Form::DataAtLeast(..) | Form::DataAtMost(..) => set = self.by_values(concept)?,
            _ => {}
        }
        Ok(set)
    }

    fn count(&self, individual: Individual, role: Role, counts: impl Fn(Individual) -> bool) -> usize {
        let mut counted = smallvec::SmallVec::<[_; 16]>::new();
        self.neighbours(individual, role, |other| counted.extend(counts(other).then(|| self.view.identity(other))));
        counted.sort_unstable();
        counted.dedup();
        counted.len()
    }

    fn by_values(&self, concept: Concept) -> Result<FixedBitSet> {
        let (base, tbox) = (self.view.base, self.view.base.tbox());
        let (Form::DataAtLeast(bound, wide, range) | Form::DataAtMost(bound, wide, range)) = *tbox.form(concept) else {
            return Ok(self.select(|_| false));
        };
        let (set, is_least) = (tbox.concepts().values(range), matches!(tbox.form(concept), Form::DataAtLeast(..)));
        // The fewest values in any reading of the unknown datatypes, or else the most.
        let below: Vec<bool> =
            base.abox.ontology.names.data_properties.ids().map(|it| tbox.data_roles().is_sub(it, wide)).collect();
        let count = |individual| {
            let values = base.abox.values(individual, |property| below[property.index()]).map(|value| value.1);
            let mut values = values.filter(|value| if is_least { set.contains(value) } else { set.may_contain(value) });
            if bound == u32::from(is_least) {
                return values.next().is_some().into();
            }
            let mut values: smallvec::SmallVec<[_; 2]> = values.collect();
            values.sort_unstable();
            values.dedup();
            let apart = values.iter().filter(|value| !is_least || value.is_known()).count();
            apart.max(values.len().min(1)) as u32
        };
        if is_least {
            return Ok(self.select(|individual| count(individual) >= bound));
        }
        let is_below = |property| tbox.data_roles().is_sub(property, wide);
        let asks = |concept| matches!(*tbox.form(concept), Form::DataAtLeast(_, property, _) if is_below(property));
        let fixed = self.by_label(|label| Ok(self.reading == Reading::Model && !label.iter().any(asks)))?;
        Ok(self.select(|individual| {
            fixed[individual.index()] && !self.view.has_partner(individual) && count(individual) <= bound
        }))
    }

    fn unseen(&mut self, wide: Role) -> Result<FixedBitSet> {
        if let Some(known) = self.unseen.get(&wide) {
            return Ok(known.clone());
        }
        let (base, mut verifier) = (self.view.base, std::mem::take(self.verifier));
        let anonymous = self.by_label(|label| {
            let subsets = verifier.split(base.schema, &Modal::of(base.schema, label))?;
            Ok(subsets.iter().any(|subset| {
                subset.meets_nominals || subset.roles.iter().any(|&role| base.tbox().roles().is_sub(role, wide))
            }))
        });
        *self.verifier = verifier;
        let (mut set, watches) = (anonymous?, &base.model.watches);
        set.extend(watches.in_contact().map(Individual::index));
        if self.view.has_equalities() {
            set.union_with(&self.select(|individual| self.view.has_partner(individual)));
        }
        self.unseen.insert(wide, set.clone());
        Ok(set)
    }

    /// Who violates a universal `surely`, or else who may. A violation travels backwards along the edges, from state to state of
    /// the role's automaton.
    fn violators(&mut self, universal: Concept, surely: bool) -> Result<FixedBitSet> {
        let tbox = self.view.base.tbox();
        let (mut states, mut steps) = (vec![universal], Vec::new());
        // The states of a non-simple role come back to themselves, so they cannot be evaluated one after the other.
        let final_filler = match *tbox.form(universal) {
            Form::All(_, filler) => filler,
            _ => Concept::TOP,
        };
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            let successors: Vec<(Option<Role>, Concept)> = match tbox.form(state) {
                _ if state == final_filler && next > 0 => Vec::new(),
                Form::And(parts) => parts.iter().map(|&part| (None, part)).collect(),
                _ => tbox.concepts().transitions(state).iter().map(|&(role, to)| (Some(role), to)).collect(),
            };
            for (role, to) in successors {
                let place = states.iter().position(|&known| known == to).unwrap_or(states.len());
                states.extend((place == states.len()).then_some(to));
                steps.push((next, role, place));
            }
            next += 1;
        }
        let mut sets = Vec::new();
        for (place, &state) in states.iter().enumerate() {
            let is_leaf = steps.iter().all(|step| step.0 != place);
            let mut set = match (is_leaf, surely) {
                (true, true) => self.instances(!state)?,
                (true, false) => self.instances(state)?,
                (false, true) => {
                    self.by_label(|label| Ok(label.contains(!state) && matches!(tbox.form(state), Form::All(..))))?
                }
                (false, false) => FixedBitSet::with_capacity(self.label.len()),
            };
            if is_leaf && !surely {
                set.toggle_range(..);
            }
            for role in steps.iter().filter(|step| step.0 == place && !surely).filter_map(|step| step.1) {
                set.union_with(&self.unseen(role)?);
            }
            sets.push(set);
        }
        let mut queue: Vec<(usize, usize)> = (0..states.len())
            .filter(|&place| steps.iter().any(|step| step.2 == place))
            .flat_map(|place| sets[place].ones().map(move |index| (place, index)))
            .collect();
        while let Some((to, index)) = queue.pop() {
            for &(from, role, _) in steps.iter().filter(|step| step.2 == to) {
                let mut reach =
                    |other: Individual| queue.extend((!sets[from].put(other.index())).then_some((from, other.index())));
                match role {
                    Some(role) => self.neighbours(Individual::from_index(index), role.inverse(), reach),
                    None => reach(Individual::from_index(index)),
                }
            }
        }
        Ok(sets.swap_remove(0))
    }
}
