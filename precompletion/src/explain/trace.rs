//! Rebuilds, from the history of the labels, the assertions that a clash is likely to rest on.
//!
//! What an individual has by some time came from its own assertions, from the domain of an edge, over one edge from a neighbour's
//! earlier label, or from a forced fact. One reason of each kind is enough, so a hub brings in only a few of its edges. Nothing
//! relies on the result: it is tested, and widened if it is consistent.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use abox_kb::{Axiom, Concept, Individual, Role, TBox};
use hashbrown::{HashMap, HashSet};

use super::catalogue::{Catalogue, Item};
use crate::abox::Rows;
use crate::fact::Fact;
use crate::label::{Label, Labels};
use crate::record::{Record, Site, Time, ends};

/// A [`Record`], indexed by individual.
pub struct Trace {
    tbox: Arc<TBox>,
    labels: Labels,
    history: Rows<(Time, Label)>,
    forced: Vec<(Fact, Time, Site)>,
    /// The places in `forced` of the facts about each individual.
    forced_at: Rows<usize>,
    pub clashes: Vec<Site>,
    pub is_searched: bool,
}

impl Trace {
    pub fn new(
        Record { history, forced, mut clashes, is_searched, .. }: Record,
        tbox: Arc<TBox>,
        labels: Labels,
        count: usize,
    ) -> Self {
        let forced_at = forced.iter().enumerate().flat_map(|(place, entry)| ends(entry.0).map(|end| (end, place)));
        let (history, forced_at) = (Rows::new(count, history.iter().copied()), Rows::new(count, forced_at));
        let mut seen = HashSet::new();
        clashes.retain(|site| seen.insert(site.clone()));
        Self { tbox, labels, history, forced, forced_at, clashes, is_searched }
    }

    /// The assertions behind a clash, the nearest first, among those that are `usable`.
    pub fn support(&self, catalogue: &Catalogue, clash: &Site, usable: &dyn Fn(Item) -> bool) -> Vec<Item> {
        let (items, due, traced, followed) = Default::default();
        let mut walk = Walk { trace: self, catalogue, usable, items, due, traced, followed };
        walk.site(clash, Time::MAX);
        while let Some((individual, before)) = walk.due.pop_front() {
            let traced = walk.traced.entry(individual).or_default();
            if *traced < before {
                *traced = before;
                walk.assertions(individual, before);
                walk.forced(individual, before);
            }
        }
        let mut seen = HashSet::new();
        walk.items.retain(|&item| seen.insert(item));
        walk.items
    }

    fn had(&self, individual: Individual, concept: Concept, by: Time) -> bool {
        let history = self.history.row(individual);
        history.iter().rfind(|entry| entry.0 <= by).is_some_and(|entry| self.labels.get(entry.1).contains(concept))
    }

    /// What a label sends over an edge.
    fn sent(&self, label: Label, role: Role) -> impl Iterator<Item = Concept> {
        let steps = self.labels.get(label).iter().flat_map(|concept| self.tbox.concepts().transitions(concept));
        steps.filter(move |step| self.tbox.roles().is_sub(role, step.0)).map(|step| step.1)
    }
}

struct Walk<'a> {
    trace: &'a Trace,
    catalogue: &'a Catalogue,
    usable: &'a dyn Fn(Item) -> bool,
    items: Vec<Item>,
    /// The individuals whose labels before some time are still to be accounted for.
    due: VecDeque<(Individual, Time)>,
    traced: HashMap<Individual, Time>,
    followed: HashSet<usize>,
}

impl<'a> Walk<'a> {
    /// The usable edges of an individual, each with its role from there and its other end.
    fn edges(&self, individual: Individual) -> impl Iterator<Item = (Item, Role, Individual)> + use<'a> {
        let (catalogue, usable) = (self.catalogue, self.usable);
        catalogue.about(individual).iter().filter(move |&&item| usable(item)).filter_map(move |&item| {
            let edge = catalogue.edge(item)?;
            let role = edge.property.role();
            Some(if edge.subject == individual {
                (item, role, edge.object)
            } else {
                (item, role.inverse(), edge.subject)
            })
        })
    }

    /// A clause leaves out the asserted edges that it rests on. They are between its individuals, or else parallel and disjoint.
    fn site(&mut self, site: &Site, before: Time) {
        let (members, roles): (HashSet<Individual>, _) = (site.iter().copied().collect(), self.trace.tbox.roles());
        let hub = site.iter().copied().max_by_key(|&member| self.catalogue.about(member).len());
        for &member in site {
            self.due.push_back((member, before));
            if Some(member) != hub {
                self.items.extend(self.edges(member).filter(|edge| members.contains(&edge.2)).map(|edge| edge.0));
            }
        }
        let mut parallel: HashMap<Individual, Vec<(Item, Role)>> = HashMap::new();
        for (item, role, other) in self.edges(site[0]).filter(|edge| roles.has_disjoint(edge.1)) {
            let earlier = parallel.entry(other).or_default();
            if let Some(&(first, _)) = earlier.iter().find(|edge| roles.are_disjoint(edge.1, role)) {
                return self.items.extend([first, item]);
            }
            earlier.push((item, role));
        }
    }

    fn assertions(&mut self, individual: Individual, before: Time) {
        let (trace, catalogue) = (self.trace, self.catalogue);
        for &item in catalogue.about(individual).iter().filter(|&&item| catalogue.edge(item).is_none()) {
            if (self.usable)(item) {
                self.items.push(item);
                if let Some(Axiom::SameIndividual(members)) = catalogue.told(item) {
                    self.due.extend(members.iter().map(|&member| (member, before)));
                }
            }
        }
        let (mut roles, mut kinds, mut senders) = (HashSet::new(), HashSet::new(), BTreeMap::new());
        for (item, role, other) in self.edges(individual) {
            if roles.insert(role) || other == individual {
                self.items.push(item);
            }
            for &(time, label) in trace.history.row(other).iter().take_while(|entry| entry.0 < before) {
                if kinds.insert((role, time, label)) {
                    for concept in trace.sent(label, role.inverse()) {
                        let earliest = senders.entry(concept).or_insert((time, item, other));
                        *earliest = (time, item, other).min(*earliest);
                    }
                }
            }
        }
        for (concept, (time, item, sender)) in senders {
            if !trace.had(individual, concept, time) {
                self.items.push(item);
                self.due.push_back((sender, time + 1));
            }
        }
    }

    fn forced(&mut self, individual: Individual, before: Time) {
        let trace = self.trace;
        for &place in trace.forced_at.row(individual) {
            let (fact, time, ref site) = trace.forced[place];
            if time < before && self.followed.insert(place) {
                self.site(site, time + 1);
                self.due.extend(ends(fact).map(|end| (end, before)));
            }
        }
    }
}
