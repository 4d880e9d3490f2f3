//! Reachability analysis, after Ding and Haarslev, "Tableau Caching for Description Logics with Inverse and Transitive Roles":
//! which concepts can appear below an element, and which of them can come back up to it.

use hashbrown::{HashMap, HashSet};

use super::{Concept, Form, TBox};
use abox_vocabulary::{Individual, Role};

/// A superset of the concepts that expanding some seeds can put into any label. It takes every disjunct, and does not
/// tell one element from another.
#[derive(Debug)]
pub struct Reach<'a> {
    tbox: &'a TBox,
    concepts: Vec<Concept>,
    seen: HashSet<Concept>,
    expanded: usize,
    /// The roles that some edge can have.
    live: HashSet<Role>,
    /// The concepts that an edge with this role would pass on.
    waiting: HashMap<Role, Vec<Concept>>,
}

impl<'a> Reach<'a> {
    /// What the global concepts reach.
    pub fn new(tbox: &'a TBox) -> Self {
        let (concepts, seen, live, waiting) = Default::default();
        let mut reach = Self { tbox, concepts, seen, expanded: 0, live, waiting };
        reach.extend(tbox.global().iter().copied());
        reach
    }

    /// Adds what `seeds` reach.
    pub fn extend(&mut self, seeds: impl IntoIterator<Item = Concept>) {
        seeds.into_iter().for_each(|seed| self.add(seed));
        while let Some(&concept) = self.concepts.get(self.expanded) {
            self.expanded += 1;
            self.expand(concept);
        }
    }

    /// Adds what an edge with this role reaches, at both of its ends.
    pub fn extend_by_edge(&mut self, role: Role) {
        self.edge(role);
        self.extend([]);
    }

    /// The concepts reached.
    pub fn concepts(&self) -> &[Concept] {
        &self.concepts
    }

    /// The individuals that an element can turn out to be.
    pub fn nominals(&self) -> impl Iterator<Item = Individual> {
        self.concepts.iter().filter_map(|&concept| match *self.tbox.form(concept) {
            Form::Nominal(individual) => Some(individual),
            _ => None,
        })
    }

    /// The roles that some edge can have, closed under super-roles and inverses.
    pub fn roles(&self) -> impl Iterator<Item = Role> {
        self.live.iter().copied()
    }

    /// The roles that an edge made with `roles` can end up with, and the concepts that its target can ask of its source.
    ///
    /// The target passes on the fillers of its universals. If it counts the source, it also needs to know the qualifier
    /// there, and the source may have to serve as the witness of the target's own existentials, which adds their roles.
    pub fn returns(&self, roles: &[Role]) -> (Vec<Role>, Vec<Concept>) {
        let (tbox, rbox) = (self.tbox, self.tbox.roles());
        let (mut roles, mut back) = (roles.to_vec(), Vec::new());
        let mut next = 0;
        while let Some(up) = roles.get(next).map(|role| role.inverse()) {
            next += 1;
            for &concept in &self.concepts {
                match *tbox.form(concept) {
                    Form::All(..) | Form::Onward(..) => {
                        let steps = tbox.concepts().transitions(concept).iter();
                        back.extend(steps.filter(|step| rbox.is_sub(up, step.0)).map(|step| step.1));
                    }
                    Form::AtMost(_, counted, qualifier) if rbox.is_sub(up, counted) => {
                        back.extend((qualifier != Concept::TOP).then_some(!qualifier));
                        for (role, filler) in self.existentials_under(counted) {
                            back.push(filler);
                            if !roles.contains(&role.inverse()) {
                                roles.push(role.inverse());
                                back.extend(tbox.domain(role.inverse()));
                            }
                        }
                    }
                    _ => {}
                }
            }
        }
        back.retain(|&concept| concept != Concept::TOP && concept != Concept::BOTTOM);
        back.sort_unstable();
        back.dedup();
        (roles, back)
    }

    fn existentials_under(&self, counted: Role) -> impl Iterator<Item = (Role, Concept)> {
        self.concepts.iter().filter_map(move |&concept| match *self.tbox.form(concept) {
            Form::AtLeast(_, role, filler) if self.tbox.roles().is_sub(role, counted) => Some((role, filler)),
            _ => None,
        })
    }

    fn add(&mut self, concept: Concept) {
        if self.seen.insert(concept) {
            self.concepts.push(concept);
        }
    }

    fn add_all(&mut self, concepts: &[Concept]) {
        concepts.iter().for_each(|&concept| self.add(concept));
    }

    fn pass(&mut self, role: Role, concept: Concept) {
        if self.live.contains(&role) { self.add(concept) } else { self.waiting.entry(role).or_default().push(concept) }
    }

    fn edge(&mut self, role: Role) {
        let tbox = self.tbox;
        for direction in [role, role.inverse()] {
            if !self.live.contains(&direction) {
                self.add_all(tbox.domain(direction));
                for sup in tbox.roles().supers(direction) {
                    self.live.insert(sup);
                    let released = self.waiting.remove(&sup).unwrap_or_default();
                    self.add_all(&released);
                }
            }
        }
    }

    fn expand(&mut self, concept: Concept) {
        let tbox = self.tbox;
        self.add_all(tbox.unfolding(concept));
        for rule in tbox.joins(concept) {
            if rule.body.iter().all(|premise| self.seen.contains(premise)) {
                self.add(rule.head);
            }
        }
        match *tbox.form(concept) {
            Form::And(ref parts) | Form::Or(ref parts) => self.add_all(parts),
            Form::All(..) | Form::Onward(..) => {
                tbox.concepts().transitions(concept).iter().for_each(|&(role, filler)| self.pass(role, filler));
            }
            Form::AtLeast(_, role, filler) => {
                self.edge(role);
                self.add(filler);
            }
            Form::AtMost(_, role, qualifier) if qualifier != Concept::TOP => {
                self.pass(role, qualifier);
                self.pass(role, !qualifier);
            }
            Form::SelfLoop(role) => self.edge(role),
            Form::DataAtLeast(_, property, _) => self.add_all(tbox.data_domain(property)),
            Form::At(individual, inner) => self.add_all(&[tbox.concepts().nominal(individual), inner]),
            _ => {}
        }
    }
}
