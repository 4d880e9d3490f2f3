//! Interned IRIs, one table for each kind of entity.

use std::hash::BuildHasher;
use std::marker::PhantomData;
use std::sync::LazyLock;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Class, DataProperty, Id, Individual, Property};

const OWL: &str = "http://www.w3.org/2002/07/owl#";

/// Shared by all tables, so that a name's hash stays good when one table absorbs another.
static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);

/// The names of one kind of entity. Ids follow the order of first mention.
#[derive(Clone, Debug)]
pub struct NameTable<I> {
    text: String,
    ends: Vec<usize>,
    hashes: Vec<u32>,
    index: HashTable<u32>,
    kind: PhantomData<I>,
}

impl<I> Default for NameTable<I> {
    fn default() -> Self {
        let (text, ends, hashes, index) = Default::default();
        Self { text, ends, hashes, index, kind: PhantomData }
    }
}

#[inline]
fn slice<'a>(text: &'a str, ends: &[usize], index: usize) -> &'a str {
    &text[index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]]
}

#[inline]
fn hash(name: &str) -> u32 {
    let hash = HASHER.hash_one(name);
    (hash >> 32) as u32 ^ hash as u32
}

/// The table takes its slot from the low bits and its tag from the high ones.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<I: Id> NameTable<I> {
    /// The id of `name`, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, name: &str) -> I {
        let hash = hash(name);
        self.find(name, hash).unwrap_or_else(|| self.push(name, hash))
    }

    /// The id of `name`, if it is known.
    pub fn get(&self, name: &str) -> Option<I> {
        self.find(name, hash(name))
    }

    /// Interns every name of `other`, in order. The result holds the id here at the index of the id there.
    pub fn absorb(&mut self, other: &Self) -> Vec<I> {
        let names = other.ids().map(|id| other.name(id)).zip(&other.hashes);
        names.map(|(name, &hash)| self.find(name, hash).unwrap_or_else(|| self.push(name, hash))).collect()
    }

    #[inline]
    fn find(&self, name: &str, hash: u32) -> Option<I> {
        let found = self.index.find(widen(hash), |&i| slice(&self.text, &self.ends, i as usize) == name);
        found.map(|&i| I::from_index(i as usize))
    }

    fn push(&mut self, name: &str, hash: u32) -> I {
        let Self { text, ends, hashes, index, .. } = self;
        let id = ends.len();
        text.push_str(name);
        ends.push(text.len());
        hashes.push(hash);
        index.insert_unique(widen(hash), id as u32, |&i| widen(hashes[i as usize]));
        I::from_index(id)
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
