//! One group of files, in *clumps*: the individuals that its own assertions tie together.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use abox_datatypes::Value;
use abox_vocabulary::{Axiom, Class, ClassExpression, DataProperty, Id, Individual, LiteralRef, Ontology, Origin};
use hashbrown::{HashMap, HashSet};

use crate::components::{Link, Weight};
use crate::piece::{Draft, Piece};
use crate::sets::Sets;
use crate::ties::Ties;

/// The same in every process of one version. Two things with one hash only share a part that they need not.
fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub struct Split<'a> {
    /// It has no axioms but assertions.
    ontology: &'a Ontology,
    group: u64,
    /// By object property.
    is_kept: Vec<bool>,
    /// Sorted. See [`Ties::tested`].
    tested: Vec<Individual>,
    /// By individual: its clump, which is the least hash of a member.
    clumps: Vec<u64>,
    /// The names and the values of keys that other groups may have too, each with an individual here.
    nodes: Vec<(u64, Individual)>,
}

impl<'a> Split<'a> {
    pub fn new(ontology: &'a Ontology, group: u64, ties: &Ties) -> Self {
        let (names, is_whole) = (&ontology.names, ties.whole.is_some());
        let is_kept = names.properties.ids().map(|it| is_whole || ties.kept.contains_key(names.properties.name(it)));
        let mut tested = Vec::from_iter(ties.tested.iter().filter_map(|nominal| names.individuals.get(nominal)));
        tested.sort_unstable();
        let mut this = Self {
            ontology,
            group,
            is_kept: is_kept.collect(),
            tested,
            clumps: vec![0; names.individuals.len()],
            nodes: Vec::new(),
        };
        if !is_whole {
            this.find_clumps(ties);
        }
        this
    }

    fn find_clumps(&mut self, ties: &Ties) {
        let Ontology { names, axioms, assertions, .. } = self.ontology;
        let (mut sets, mut holders) = (Sets::new(names.individuals.len()), HashMap::new());
        for edge in assertions.edges.iter().filter(|edge| self.is_kept[edge.property.index()]) {
            sets.join([edge.subject, edge.object].map(Id::index));
        }
        let is_keyed = Vec::from_iter(
            names.data_properties.ids().map(|it| ties.keyed.contains_key(names.data_properties.name(it))),
        );
        let mut share = |property: DataProperty, subject: Individual, literal: LiteralRef<'_>, sets: &mut Sets| {
            if is_keyed[property.index()] {
                let value = hash(Value::parse(literal).map_err(|_| literal.lexical));
                sets.join([subject, *holders.entry(value).or_insert(subject)].map(Id::index));
            }
        };
        for value in &assertions.values {
            share(value.property, value.subject, assertions.literals.get(value.literal), &mut sets);
        }
        for statement in axioms {
            match statement.axiom {
                Axiom::DifferentIndividuals(_) => {}
                Axiom::DataPropertyAssertion(property, subject, ref literal) => {
                    share(property, subject, literal.borrowed(), &mut sets);
                }
                ref axiom => sets.join(axiom.clone().into_individuals().into_iter().map(Id::index)),
            }
        }
        self.nodes.extend(holders);
        self.clumps.fill(u64::MAX);
        for individual in names.individuals.ids() {
            let (own, root) = (hash(self.name(names.individuals.name(individual))), sets.find(individual.index()));
            self.nodes.extend((!names.is_anonymous(individual)).then_some((own, individual)));
            self.clumps[root] = own.min(self.clumps[root]);
        }
        (0..self.clumps.len()).for_each(|index| self.clumps[index] = self.clumps[sets.find(index)]);
    }

    /// A blank node gets a name that no other group has. Group 0 is the schema's, whose axioms may have its blank nodes too.
    fn name<'n>(&self, name: &'n str) -> Cow<'n, str> {
        let label = name.strip_prefix("_:").filter(|_| self.group > 0);
        label.map_or(name.into(), |label| format!("_:g{}.{label}", self.group).into())
    }

    /// Shows each assertion with an individual whose part it belongs to.
    fn assertions(&self, mut show: impl FnMut(Individual, Axiom, Origin)) {
        let mut ends = HashSet::new();
        for statement in self.ontology.statements() {
            match statement.axiom {
                // An edge that is cut leaves each end with some neighbour, which is all that it tells unless that is a nominal.
                Axiom::ObjectPropertyAssertion(role, subject, object)
                    if !self.is_kept[role.property().index()]
                        && self.clumps[subject.index()] != self.clumps[object.index()] =>
                {
                    for (end, role, other) in [(subject, role, object), (object, role.inverse(), subject)] {
                        if self.tested.binary_search(&other).is_ok() {
                            show(end, statement.axiom.clone(), statement.origin);
                        } else if ends.insert((end, role)) {
                            let some = ClassExpression::Some(role, ClassExpression::Class(Class::THING).into());
                            show(end, Axiom::ClassAssertion(some, end), statement.origin);
                        }
                    }
                }
                Axiom::DifferentIndividuals(_) => {}
                Axiom::ClassAssertion(_, subject)
                | Axiom::ObjectPropertyAssertion(_, subject, _)
                | Axiom::DataPropertyAssertion(_, subject, _) => show(subject, statement.axiom, statement.origin),
                axiom => axiom
                    .clone()
                    .into_individuals()
                    .first()
                    .into_iter()
                    .for_each(|&it| show(it, axiom.clone(), statement.origin)),
            }
        }
    }

    /// Each name and each value of a key, with its clump.
    pub fn nodes(&self) -> impl Iterator<Item = Link> {
        self.nodes.iter().map(|&(node, individual)| [node, self.clumps[individual.index()]])
    }

    /// Each clump with the number of its assertions. An individual counts as one too.
    pub fn weights(&self) -> impl Iterator<Item = Weight> {
        let (mut each, mut sizes) = (vec![1; self.clumps.len()], HashMap::<u64, u64>::new());
        self.assertions(|owner, _, _| each[owner.index()] += 1);
        self.clumps.iter().zip(each).for_each(|(&clump, size)| *sizes.entry(clump).or_default() += size);
        sizes.into_iter().map(|(clump, size)| [clump, clump, self.group, size])
    }

    /// The properties of its edges and values.
    pub fn properties(&self) -> Vec<String> {
        let Ontology { names, assertions, .. } = self.ontology;
        let roles = BTreeSet::from_iter(assertions.edges.iter().map(|edge| edge.property));
        let data = BTreeSet::from_iter(assertions.values.iter().map(|value| value.property));
        let roles = roles.into_iter().map(|role| names.properties.name(role));
        roles.chain(data.into_iter().map(|it| names.data_properties.name(it))).map(Into::into).collect()
    }

    /// The assertions, by where their clumps go. Nothing if one has nowhere to go.
    pub fn pieces<B: Copy + Ord>(&self, route: impl Fn(u64) -> Option<B>) -> Option<BTreeMap<B, Piece>> {
        let (names, mut drafts) = (&self.ontology.names, BTreeMap::<B, Draft>::new());
        let bins = self.clumps.iter().map(|&clump| route(clump)).collect::<Option<Vec<B>>>()?;
        for individual in names.individuals.ids() {
            let draft = drafts.entry(bins[individual.index()]).or_default();
            draft.names.individuals.intern(&self.name(names.individuals.name(individual)));
        }
        drafts.values_mut().for_each(Draft::own_all);
        let mut send = |owner: Individual, axiom: Axiom, origin| {
            let draft = drafts.entry(bins[owner.index()]).or_default();
            let axiom = axiom.rename_with(names, &mut draft.names, |name| self.name(name));
            draft.push(axiom, self.ontology.place(origin));
        };
        self.assertions(&mut send);
        // The individuals of two parts differ in the union of their models anyway.
        for statement in &self.ontology.axioms {
            let Axiom::DifferentIndividuals(members) = &statement.axiom else { continue };
            let mut members = members.clone();
            members.sort_by_key(|member| bins[member.index()]);
            for together in members.chunk_by(|a, b| bins[a.index()] == bins[b.index()]).filter(|it| it.len() > 1) {
                send(together[0], Axiom::DifferentIndividuals(together.into()), statement.origin);
            }
        }
        Some(drafts.into_iter().map(|(bin, draft)| (bin, draft.finish())).collect())
    }
}
