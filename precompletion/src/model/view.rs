//! Reads a model through an overlay.

use abox_kb::{Concept, Id, Individual, Role};
use smallvec::{SmallVec, smallvec};

use super::links::{Identity, Layers, Links};
use super::{Base, Overlay};
use crate::fact::{Fact, Literal};
use crate::label::{LabelRef, satisfies};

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
    pub(super) overlay: &'a Overlay,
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
        Layers(self.layers()).holds(fact)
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
        self.chosen_edges_where(source, |_, _| true)
    }

    /// Asking `wanted` is cheaper than finding out whether a listed edge still holds.
    #[inline]
    fn chosen_edges_where(
        self,
        source: Individual,
        wanted: impl Fn(Role, Individual) -> bool,
    ) -> impl Iterator<Item = Edge> {
        let listed = self.layers().into_iter().filter_map(move |links| links.edges.get(&source)).flatten();
        let held =
            listed.filter(move |&&(role, target)| wanted(role, target) && self.holds(Fact::edge(source, role, target)));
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
            self.chosen_edges_where(source, |role, _| wanted(role)).for_each(visit);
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
        let fits = |sub, target| target == object && tbox.roles().is_sub(sub, role);
        self.base.abox.has_edge(tbox, subject, role, object) || self.chosen_edges_where(subject, fits).next().is_some()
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
        Layers(self.layers()).partners(individual)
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

    /// The first of those that equal the individual. Its cost follows their number.
    pub fn representative(self, individual: Individual) -> Individual {
        if self.has_equalities() { self.equals(individual).members().min().unwrap_or(individual) } else { individual }
    }

    #[inline]
    pub fn identity(self, individual: Individual) -> Identity {
        Layers(self.layers()).identity(individual)
    }

    #[inline]
    pub fn are_equal(self, first: Individual, second: Individual) -> bool {
        self.identity(first) == self.identity(second)
    }

    /// The smaller side of the last merge or split, if that changed who is equal.
    pub fn moved(self) -> &'a [Individual] {
        &self.overlay.links.moved
    }

    /// The equalities that make any two of the individuals equal, as premises.
    pub fn equalities_among(self, individuals: &[Individual]) -> Vec<Literal> {
        let mut sorted: SmallVec<[_; 4]> = individuals.iter().map(|&member| (self.identity(member), member)).collect();
        sorted.sort_unstable();
        sorted.dedup();
        let mut premises = Vec::new();
        for class in sorted.chunk_by(|first, second| first.0 == second.0).filter(|class| class.len() > 1) {
            let (first, equals) = (class[0].1, std::cell::LazyCell::new(|| self.equals(class[0].1)));
            for &(_, other) in &class[1..] {
                match Fact::same(first, other) {
                    direct if self.holds(direct) => premises.push(direct.premise()),
                    _ => premises.extend(equals.path(other)),
                }
            }
        }
        premises
    }

    /// Whether the concept is in the label, or is the complement of a name that is not.
    #[inline]
    pub fn satisfies(self, individual: Individual, concept: Concept) -> bool {
        satisfies(self.base.tbox(), self.label(individual), concept)
    }
}
