//! Interned IRIs, one table for each kind of entity.

use std::hash::BuildHasher;
use std::marker::PhantomData;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Class, DataProperty, Id, Individual, Property};

const OWL: &str = "http://www.w3.org/2002/07/owl#";

/// The names of one kind of entity. Ids follow the order of first mention.
#[derive(Clone, Debug)]
pub struct NameTable<I> {
    text: String,
    ends: Vec<usize>,
    index: HashTable<u32>,
    hasher: DefaultHashBuilder,
    kind: PhantomData<I>,
}

impl<I> Default for NameTable<I> {
    fn default() -> Self {
        let (text, ends, index, hasher) = Default::default();
        Self { text, ends, index, hasher, kind: PhantomData }
    }
}

fn slice<'a>(text: &'a str, ends: &[usize], index: usize) -> &'a str {
    &text[index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]]
}

impl<I: Id> NameTable<I> {
    /// The id of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> I {
        self.get(name).unwrap_or_else(|| {
            let Self { text, ends, index, hasher, .. } = self;
            text.push_str(name);
            ends.push(text.len());
            let id = ends.len() - 1;
            index.insert_unique(hasher.hash_one(name), id as u32, |&i| hasher.hash_one(slice(text, ends, i as usize)));
            I::from_index(id)
        })
    }

    /// The id of `name`, if it is known.
    pub fn get(&self, name: &str) -> Option<I> {
        let found = self.index.find(self.hasher.hash_one(name), |&i| slice(&self.text, &self.ends, i as usize) == name);
        found.map(|&i| I::from_index(i as usize))
    }

    /// The full IRI without brackets, a KRSS name as written, or `_:label` for an anonymous individual.
    pub fn name(&self, id: I) -> &str {
        slice(&self.text, &self.ends, id.index())
    }

    /// How many names there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Every id, in order.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = I> + use<I> {
        (0..self.len()).map(I::from_index)
    }
}

/// The signature of a knowledge base. One IRI may name entities of several kinds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Names {
    /// Classes, starting with `owl:Thing` and `owl:Nothing`.
    pub classes: NameTable<Class>,
    /// Object properties, starting with the top and bottom properties.
    pub properties: NameTable<Property>,
    /// Data properties, starting with the top and bottom properties.
    pub data_properties: NameTable<DataProperty>,
    /// Named and anonymous individuals.
    pub individuals: NameTable<Individual>,
}

impl Default for Names {
    fn default() -> Self {
        fn built_in<I: Id>(top: &str, bottom: &str) -> NameTable<I> {
            let mut table = NameTable::default();
            table.intern(&format!("{OWL}{top}"));
            table.intern(&format!("{OWL}{bottom}"));
            table
        }
        Self {
            classes: built_in("Thing", "Nothing"),
            properties: built_in("topObjectProperty", "bottomObjectProperty"),
            data_properties: built_in("topDataProperty", "bottomDataProperty"),
            individuals: NameTable::default(),
        }
    }
}

impl Names {
    /// Whether the individual is a blank node.
    pub fn is_anonymous(&self, individual: Individual) -> bool {
        self.individuals.name(individual).starts_with("_:")
    }
}
