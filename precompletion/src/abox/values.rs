//! The values of the asserted literals. Each literal is read once, however often the graph is built or checked.

use std::borrow::Cow;
use std::hash::BuildHasher;

use abox_datatypes::{BadLiteral, Value};
use abox_kb::{Concept, DataProperty, Id, Individual, Ontology, TBox};
use abox_tbox::SafeRule;
use abox_vocabulary::{LiteralId, Literals, ValueAssertion, narrow};
use hashbrown::{DefaultHashBuilder, HashMap};
use rayon::prelude::*;

use crate::parallel;

/// How many assertions one task reads.
const PAGE: usize = 1 << 12;

/// What is kept of the values that the schema speaks of.
#[derive(Clone, Debug, Default)]
pub struct Values {
    /// The numbers, dates and the like, by task. A text is as quick to read again.
    pages: Vec<Vec<Value>>,
    /// By literal: its place in the pages, counted from 1, or else 0. The list may be short.
    places: Vec<u32>,
    hasher: DefaultHashBuilder,
    /// The digest of each value on a key property with its holder, sorted. A property that rules join on counts as one.
    keyed: Vec<(u64, Individual)>,
    /// Where each of as many equal ranges of digests starts in that list.
    starts: Vec<u32>,
    /// By digest: the holders that came later.
    later: HashMap<u64, Vec<Individual>>,
}

/// What one task found.
#[derive(Default)]
struct Page {
    literals: Vec<LiteralId>,
    values: Vec<Value>,
    keyed: Vec<(u64, Individual)>,
    bad: Vec<(ValueAssertion, BadLiteral)>,
}

/// By data property: whether it is below one of `wide`.
fn below(ontology: &Ontology, tbox: &TBox, wide: impl Iterator<Item = DataProperty>) -> Vec<bool> {
    let (properties, roles) = (&ontology.names.data_properties, tbox.data_roles());
    let mut listed = vec![false; properties.len()];
    wide.for_each(|property| listed[property.index()] = true);
    let is_listed = |property: &DataProperty| listed[property.index()] || listed[DataProperty::TOP.index()];
    properties.ids().map(|property| is_listed(&property) || roles.supers(property).iter().any(is_listed)).collect()
}

impl Values {
    /// Also returns the assertions whose literals have no value.
    pub fn new(ontology: &Ontology, tbox: &TBox) -> (Self, Vec<(ValueAssertion, BadLiteral)>) {
        let (mut values, mut bad, columns) = (Self::default(), Vec::new(), &ontology.assertions);
        if columns.values.is_empty() {
            return (values, bad);
        }
        // For a few literals it does not pay to go through a large schema.
        let concepts = (0..tbox.compiled().min(64 * columns.values.len())).map(Concept::from_index);
        let restricted = concepts.filter_map(|concept| Some(tbox.concepts().restriction(concept)?.property));
        let in_rules = tbox.safe_rules().iter().flat_map(|rule| &rule.body).filter_map(|atom| Some(atom.value()?.0));
        let is_restricted = below(ontology, tbox, restricted.chain(in_rules));
        let keyed = tbox.keys().iter().flat_map(|key| key.data.iter().copied());
        let is_keyed = below(ontology, tbox, keyed.chain(tbox.safe_rules().iter().flat_map(SafeRule::joined)));
        let read = |assertions: &[ValueAssertion]| {
            let mut page = Page::default();
            for &assertion in assertions {
                let (literal, property) = (columns.literals.get(assertion.literal), assertion.property.index());
                let value = match tbox.datatypes().point(literal) {
                    Ok(value) => value,
                    Err(error) => {
                        page.bad.push((assertion, error));
                        continue;
                    }
                };
                if is_keyed[property]
                    && let Some(value) = value.clone().or_else(|| Value::parse(literal).ok())
                {
                    page.keyed.push((values.digest(&value), assertion.subject));
                }
                if let Some(value) = value.filter(|_| is_restricted[property]) {
                    page.literals.push(assertion.literal);
                    page.values.push(value);
                }
            }
            page
        };
        for mut page in parallel::map_chunks(&columns.values, PAGE, read) {
            for (place, literal) in (values.pages.len() * PAGE + 1..).zip(page.literals) {
                values.places.resize(values.places.len().max(literal.index() + 1), 0);
                values.places[literal.index()] = narrow(place, "values");
            }
            values.pages.push(page.values);
            values.keyed.append(&mut page.keyed);
            bad.append(&mut page.bad);
        }
        values.keyed.par_sort_unstable();
        for place in 0..values.keyed.len() {
            values.starts.resize(values.range(values.keyed[place].0) + 1, narrow(place, "values"));
        }
        (values, bad)
    }

    /// The value of a literal, unless it is a bad one.
    #[inline]
    pub fn get(&self, literals: &Literals, literal: LiteralId) -> Option<Cow<'_, Value>> {
        match self.places.get(literal.index()).and_then(|&place| (place as usize).checked_sub(1)) {
            Some(place) => Some(Cow::Borrowed(&self.pages[place / PAGE][place % PAGE])),
            None => Value::parse(literals.get(literal)).ok().map(Cow::Owned),
        }
    }

    fn digest(&self, value: &Value) -> u64 {
        self.hasher.hash_one(value)
    }

    fn range(&self, digest: u64) -> usize {
        ((u128::from(digest) * self.keyed.len() as u128) >> 64) as usize
    }

    /// Individuals among whom are all that are asserted to have the value on a key property.
    pub fn holders(&self, value: &Value) -> impl Iterator<Item = Individual> + use<'_> {
        let digest = self.digest(value);
        let start = |range: usize| self.starts.get(range).map_or(self.keyed.len(), |&start| start as usize);
        let near = &self.keyed[start(self.range(digest))..start(self.range(digest) + 1)];
        let places = near.partition_point(|entry| entry.0 < digest)..near.partition_point(|entry| entry.0 <= digest);
        let later = self.later.get(&digest).map_or(&[][..], Vec::as_slice);
        near[places].iter().map(|entry| entry.1).chain(later.iter().copied())
    }

    pub fn add_holder(&mut self, value: &Value, holder: Individual) {
        self.later.entry(self.digest(value)).or_default().push(holder);
    }

    pub fn pop_holder(&mut self, value: &Value) {
        self.later.get_mut(&self.digest(value)).and_then(Vec::pop);
    }

    /// The holders of each value that has several.
    pub fn shared(&self) -> impl Iterator<Item = impl Iterator<Item = Individual> + Clone> {
        let groups = self.keyed.chunk_by(|first, second| first.0 == second.0).filter(|group| group.len() > 1);
        groups.map(|group| group.iter().map(|entry| entry.1))
    }
}
