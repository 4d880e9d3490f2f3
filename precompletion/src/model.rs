//! A precompletion, one worker's changes to it, and the view of the two together.

use abox_kb::{Concept, Form, Id, Individual, Role, TBox};
use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use crate::abox::Abox;
use crate::check::Watches;
use crate::fact::{Fact, Literal};
use crate::label::{Label, LabelBuf, LabelRef, Labels};
use crate::schema::Schema;
use crate::search::Worker;

/// The edges and equalities that were chosen. The lists keep a fact that was taken back, and `holds` tells.
#[derive(Clone, Debug, Default)]
pub struct Links {
    holds: HashMap<Fact, bool>,
    edges: HashMap<Individual, Vec<(Role, Individual)>>,
    /// The roles of those edges. They are few, so most walks over edges need not look at the lists.
    roles: Vec<Role>,
    same: HashMap<Individual, Vec<Individual>>,
}

/// Removes an entry from each of two lists, if both were the last to come.
fn pop_both<T: PartialEq>(lists: &mut HashMap<Individual, Vec<T>>, entries: [(Individual, T); 2]) -> bool {
    let last = entries[0].0 != entries[1].0
        && entries.iter().all(|(owner, entry)| lists.get(owner).and_then(|list| list.last()) == Some(entry));
    for (owner, _) in entries.iter().filter(|_| last) {
        lists.get_mut(owner).and_then(Vec::pop);
    }
    last
}

impl Links {
    /// A search takes its facts back in the reverse order, so this keeps the lists of a hub from filling with them.
    fn unlist(&mut self, fact: Fact) -> bool {
        match fact {
            Fact::Edge(subject, role, object) => {
                pop_both(&mut self.edges, [(subject, (role, object)), (object, (role.inverse(), subject))])
            }
            Fact::Same(first, second) => pop_both(&mut self.same, [(first, second), (second, first)]),
            Fact::Member(..) | Fact::Takes(..) => false,
        }
    }

    fn set(&mut self, fact: Fact, holds: bool, listed_elsewhere: bool) {
        if !holds && !listed_elsewhere && self.unlist(fact) {
            self.holds.remove(&fact);
            return;
        }
        if self.holds.insert(fact, holds).is_some() || listed_elsewhere {
            return;
        }
        match fact {
            Fact::Edge(subject, role, object) => {
                if !self.roles.contains(&role) {
                    self.roles.extend([role, role.inverse()]);
                }
                self.edges.entry(subject).or_default().push((role, object));
                self.edges.entry(object).or_default().push((role.inverse(), subject));
            }
            Fact::Same(first, second) => {
                self.same.entry(first).or_default().push(second);
                self.same.entry(second).or_default().push(first);
            }
            Fact::Member(..) | Fact::Takes(..) => {}
        }
    }
}

/// A label for each individual, and what else was chosen.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub label: Vec<Label>,
    pub links: Links,
    pub watches: Watches,
}

impl Model {
    /// Takes over a worker's changes.
    pub fn absorb(&mut self, labels: &mut Labels, Worker { overlay, watches, .. }: &mut Worker) {
        self.watches.absorb(std::mem::take(watches));
        for (individual, label) in &overlay.slots[..overlay.used] {
            self.label[individual.index()] = labels.intern(label.borrowed());
        }
        let mut changes: Vec<(Fact, bool)> = overlay.links.holds.iter().map(|(&fact, &holds)| (fact, holds)).collect();
        changes.sort_unstable();
        for (fact, holds) in changes {
            if holds || self.links.holds.contains_key(&fact) {
                self.links.set(fact, holds, false);
            }
        }
    }
}

/// What every worker reads and none changes.
#[derive(Clone, Copy)]
pub struct Base<'a> {
    pub schema: &'a Schema,
    pub abox: &'a Abox,
    pub labels: &'a Labels,
    /// The deterministic labels: what holds in every model.
    pub certain: &'a [Label],
    pub model: &'a Model,
}

impl<'a> Base<'a> {
    #[inline]
    pub fn tbox(self) -> &'a TBox {
        &self.schema.tbox
    }

    #[inline]
    pub fn certain(self, individual: Individual) -> LabelRef<'a> {
        self.labels.get(self.certain[individual.index()])
    }

    /// The value that the fact has in every model, if that is known without a search.
    #[inline]
    pub fn fixed(self, fact: Fact) -> Option<bool> {
        match fact {
            Fact::Member(individual, concept) => {
                let label = self.certain(individual);
                if label.contains(concept) { Some(true) } else { label.contains(!concept).then_some(false) }
            }
            Fact::Edge(subject, role, object) => self.abox.has_edge(self.tbox(), subject, role, object).then_some(true),
            Fact::Same(first, second) if first == second => Some(true),
            Fact::Same(first, second) => self.abox.differ(first, second).then_some(false),
            Fact::Takes(..) => None,
        }
    }

    /// The edge and the membership that `Takes` stands for.
    pub fn taken(self, subject: Individual, existential: Concept, witness: Individual) -> SmallVec<[Fact; 2]> {
        match *self.tbox().form(existential) {
            Form::AtLeast(_, role, filler) => {
                smallvec![Fact::edge(subject, role, witness), Fact::Member(witness, filler)]
            }
            _ => SmallVec::new(),
        }
    }

    pub fn view(self, overlay: &'a Overlay) -> View<'a> {
        View { base: self, overlay }
    }
}

/// One worker's changes to a model. Its cost follows the individuals that changed.
#[derive(Debug, Default)]
pub struct Overlay {
    /// By individual: one more than the place of its changed label, or 0.
    places: Vec<u32>,
    slots: Vec<(Individual, LabelBuf)>,
    used: usize,
    links: Links,
}

impl Overlay {
    pub fn size(&self) -> usize {
        self.used + self.links.holds.len()
    }

    pub fn clear(&mut self) {
        self.slots[..self.used].iter().for_each(|slot| self.places[slot.0.index()] = 0);
        self.used = 0;
        self.links = Links::default();
    }

    /// Makes a fact hold or not, and says whether that changed anything.
    #[inline]
    pub fn set(&mut self, base: Base<'_>, fact: Fact, holds: bool) -> bool {
        if base.view(self).holds(fact) == holds {
            return false;
        }
        match fact {
            Fact::Member(individual, concept) => drop(self.label_mut(base, individual).set(concept, holds)),
            Fact::Edge(..) | Fact::Same(..) => self.links.set(fact, holds, base.model.links.holds.contains_key(&fact)),
            Fact::Takes(..) => {}
        }
        true
    }

    #[inline]
    fn label_mut(&mut self, base: Base<'_>, individual: Individual) -> &mut LabelBuf {
        if self.places.len() < base.certain.len() {
            self.places = vec![0; base.certain.len()];
        }
        if self.places[individual.index()] == 0 {
            let label = base.labels.get(base.model.label[individual.index()]);
            match self.slots.get_mut(self.used) {
                Some(slot) => {
                    slot.0 = individual;
                    slot.1.copy_from(label);
                }
                None => self.slots.push((individual, label.to_owned())),
            }
            self.used += 1;
            self.places[individual.index()] = self.used as u32;
        }
        &mut self.slots[self.places[individual.index()] as usize - 1].1
    }
}

/// One edge of an individual.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub source: Individual,
    pub role: Role,
    pub target: Individual,
    pub chosen: bool,
}

impl Edge {
    /// The premise that a clause needs for resting on this edge. An asserted edge needs none.
    #[inline]
    pub fn premise(self) -> Option<Literal> {
        self.chosen.then(|| Fact::edge(self.source, self.role, self.target).premise())
    }
}

/// Individuals that are equal by choice, as a spanning tree: each but the first has the place of an earlier one that it equals.
#[derive(Clone, Debug)]
pub struct Equals(SmallVec<[(Individual, usize); 2]>);

impl Equals {
    pub fn members(&self) -> impl Iterator<Item = Individual> {
        self.0.iter().map(|member| member.0)
    }

    pub fn contains(&self, individual: Individual) -> bool {
        self.members().any(|member| member == individual)
    }

    /// The equalities that lead from the first member to `member`, as premises.
    pub fn path(&self, member: Individual) -> impl Iterator<Item = Literal> {
        let mut place = self.members().position(|other| other == member).unwrap_or(0);
        std::iter::from_fn(move || {
            let (child, parent) = self.0[place];
            (std::mem::replace(&mut place, parent) != 0).then(|| Fact::same(child, self.0[parent].0).premise())
        })
    }

    /// The equalities that hold the whole class together, as premises.
    pub fn premises(&self) -> impl Iterator<Item = Literal> {
        self.0[1..].iter().map(|&(child, parent)| Fact::same(child, self.0[parent].0).premise())
    }
}

/// A model as one worker sees it.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub base: Base<'a>,
    overlay: &'a Overlay,
}

impl<'a> View<'a> {
    #[inline(always)]
    pub fn label(self, individual: Individual) -> LabelRef<'a> {
        match self.overlay.places.get(individual.index()) {
            Some(&place) if place > 0 => self.overlay.slots[place as usize - 1].1.borrowed(),
            _ => self.base.labels.get(self.base.model.label[individual.index()]),
        }
    }

    #[inline]
    fn layers(self) -> [&'a Links; 2] {
        [&self.overlay.links, &self.base.model.links]
    }

    /// Whether a label has the concept, or the edge or equality was chosen.
    #[inline(always)]
    pub fn holds(self, fact: Fact) -> bool {
        match fact {
            Fact::Member(individual, concept) => self.label(individual).contains(concept),
            _ => self.is_linked(fact),
        }
    }

    fn is_linked(self, fact: Fact) -> bool {
        self.layers().iter().find_map(|links| links.holds.get(&fact)) == Some(&true)
    }

    #[inline]
    pub fn has_links(self) -> bool {
        self.layers().iter().any(|links| !links.holds.is_empty())
    }

    #[inline]
    pub fn has_equalities(self) -> bool {
        self.layers().iter().any(|links| !links.same.is_empty())
    }

    pub fn chosen_edges(self, source: Individual) -> impl Iterator<Item = Edge> {
        let listed = self.layers().into_iter().filter_map(move |links| links.edges.get(&source)).flatten();
        let held = listed.filter(move |&&(role, target)| self.holds(Fact::edge(source, role, target)));
        held.map(move |&(role, target)| Edge { source, role, target, chosen: true })
    }

    /// Visits the individual's own edges whose role `wanted` takes, not those of its equals.
    #[inline]
    pub fn edges(self, source: Individual, wanted: impl Fn(Role) -> bool, mut visit: impl FnMut(Edge)) {
        for (role, run) in self.base.abox.runs(source) {
            if wanted(role) {
                run.iter().for_each(|&(_, target)| visit(Edge { source, role, target, chosen: false }));
            }
        }
        if self.layers().iter().any(|links| links.roles.iter().any(|&role| wanted(role))) {
            self.chosen_edges(source).filter(|edge| wanted(edge.role)).for_each(visit);
        }
    }

    /// Visits the individual's own edges with a sub-role of `role`.
    #[inline]
    pub fn edges_under(self, source: Individual, role: Role, visit: impl FnMut(Edge)) {
        let roles = self.base.tbox().roles();
        self.edges(source, |sub| roles.is_sub(sub, role), visit);
    }

    /// Whether there is an edge with a sub-role of `role` between the two.
    pub fn has_edge(self, subject: Individual, role: Role, object: Individual) -> bool {
        let tbox = self.base.tbox();
        self.base.abox.has_edge(tbox, subject, role, object)
            || self.chosen_edges(subject).any(|edge| edge.target == object && tbox.roles().is_sub(edge.role, role))
    }

    /// The same, between individuals that equal the two.
    pub fn are_related(self, subject: Individual, role: Role, object: Individual) -> bool {
        let objects = self.equals(object);
        self.equals(subject)
            .members()
            .any(|subject| objects.members().any(|object| self.has_edge(subject, role, object)))
    }

    /// The individuals that were chosen to equal this one directly.
    pub fn partners(self, individual: Individual) -> impl Iterator<Item = Individual> {
        let listed = self.layers().into_iter().filter_map(move |links| links.same.get(&individual)).flatten();
        listed.copied().filter(move |&other| self.holds(Fact::same(individual, other)))
    }

    #[inline]
    pub fn has_partner(self, individual: Individual) -> bool {
        self.has_equalities() && self.partners(individual).next().is_some()
    }

    /// The individual and all that equal it.
    pub fn equals(self, individual: Individual) -> Equals {
        let mut tree: SmallVec<_> = smallvec![(individual, 0)];
        if self.has_partner(individual) {
            let (mut seen, mut next) = (hashbrown::HashSet::<Individual>::from([individual]), 0);
            while let Some(&(member, _)) = tree.get(next) {
                tree.extend(self.partners(member).filter(|&other| seen.insert(other)).map(|other| (other, next)));
                next += 1;
            }
        }
        Equals(tree)
    }

    /// The same individual for all that are equal.
    #[inline]
    pub fn identity(self, individual: Individual) -> Individual {
        if self.has_equalities() { self.equals(individual).members().min().unwrap_or(individual) } else { individual }
    }

    /// Whether the concept is in the label, or is the complement of a name that is not.
    #[inline]
    pub fn satisfies(self, individual: Individual, concept: Concept) -> bool {
        satisfies(self.base.tbox(), self.label(individual), concept)
    }
}

/// Whether the concept is in the label, or is the complement of a name that is not.
#[inline]
pub fn satisfies(tbox: &TBox, label: LabelRef<'_>, concept: Concept) -> bool {
    label.contains(concept) || (matches!(tbox.form(concept), Form::NotName(_)) && !label.contains(!concept))
}
